/* The display RAM by bytes and by bits, and any registers that only the chip's family has. */
#include "frontend/window/app/views/ram_view.h"
#include "frontend/window/draw/widgets.h"

/* A value in a box, under its label. */
static void paint_cell(const segsim_paint_context *context, segsim_rect column, const char *label,
                       const char *value, segsim_colour fill, segsim_colour text_colour) {
    const segsim_ram_cell cell = segsim_split_ram_cell(context->panes, column);
    segsim_put_centred(context, segsim_pen_of(context, SEGSIM_FACE_MONO, 10, SEGSIM_SHADE_FAINT),
                       cell.address, label);
    segsim_fill_rounded(&context->canvas, cell.value, (float)segsim_pixels(context, 4), fill);
    segsim_put_centred(context,
                       segsim_pen_of(context, SEGSIM_FACE_MONO, SEGSIM_TYPE_LABEL, text_colour),
                       cell.value, value);
}

static segsim_colour dimmed_if_zero(segsim_colour colour, uint8_t value) {
    return value ? colour : segsim_mix(SEGSIM_SHADE_PANE, colour, 0.55F);
}

static bool is_written(const segsim_paint_context *context, unsigned address) {
    return segsim_module_written_ram(segsim_app_module(context->app)) >> address & 1;
}

static void paint_byte(const segsim_paint_context *context, segsim_rect column, unsigned address,
                       uint8_t byte) {
    const bool marked = segsim_session_history(&context->app->session)->last_write >> address & 1;
    char label[4];
    char value[4];
    snprintf(label, sizeof label, "%02X", (uint8_t)address);
    snprintf(value, sizeof value, "%02X", byte);
    if (is_written(context, address)) {
        paint_cell(context, column, label, value,
                   marked ? segsim_mix(SEGSIM_SHADE_PANE, SEGSIM_HUE_BLUE, 0.2F)
                          : SEGSIM_SHADE_CARD,
                   dimmed_if_zero(marked ? SEGSIM_HUE_BLUE : SEGSIM_SHADE_TEXT, byte));
    } else {
        paint_cell(context, column, label, "··", SEGSIM_SHADE_WELL, SEGSIM_SHADE_FAINT);
    }
}

/* A set bit has the panel's colour if it reaches an LED, and is grey if not. */
static void paint_bits(const segsim_paint_context *context, const segsim_registers *chip) {
    const segsim_board *board = segsim_app_board(context->app);
    const int thickness = segsim_pixels(context, 1);
    uint16_t fitted[SEGSIM_MAX_GRIDS];
    segsim_board_fitted_leds(board, fitted);
    for (unsigned n = 0; n < 8 * segsim_spec_ram_size(board->chip); n++) {
        const segsim_wiring wiring = segsim_wiring_of_bit(board->chip, n / 8, n % 8);
        const bool has_led = fitted[wiring.grid] >> wiring.seg & 1;
        const segsim_colour off = has_led ? SEGSIM_SHADE_RULE : SEGSIM_SHADE_BAR;
        const segsim_colour on =
            has_led ? segsim_mix(board->colour, SEGSIM_SHADE_TEXT, 0.15F) : SEGSIM_SHADE_QUIET;
        const float strength = is_written(context, n / 8) ? 0.7F : 0.2F;
        segsim_rect box = segsim_ram_bit(context->panes, board->chip, wiring);
        box.width -= thickness;
        box.height -= thickness;
        segsim_fill(&context->canvas, box,
                    (chip->ram[n / 8] >> n % 8 & 1) ? segsim_mix(off, on, strength) : off);
    }
}

static void outline_bit(const segsim_paint_context *context, segsim_wiring wiring,
                        segsim_colour colour) {
    const int thickness = segsim_pixels(context, 1);
    segsim_rect box = segsim_ram_bit(context->panes, segsim_app_board(context->app)->chip, wiring);
    box.width -= thickness;
    box.height -= thickness;
    segsim_stroke_rounded(&context->canvas, segsim_rect_inset(box, -2 * thickness),
                          2 * (float)thickness, 2 * (float)thickness, colour);
}

static void paint_own_registers(const segsim_paint_context *context, segsim_rect row,
                                const segsim_registers *chip) {
    const segsim_family *family = segsim_family_of(segsim_app_board(context->app)->chip);
    const int count = __builtin_popcount(family->shown_registers);
    const int width = count ? row.width / count : 0;
    for (unsigned rest = family->shown_registers; rest; rest &= rest - 1) {
        const int index = __builtin_ctz(rest);
        char value[4];
        snprintf(value, sizeof value, "%X", chip->own[index]);
        paint_cell(context, segsim_cut_left(&row, width), family->own_registers[index], value,
                   SEGSIM_SHADE_CARD, dimmed_if_zero(SEGSIM_SHADE_TEXT, chip->own[index]));
    }
}

void segsim_paint_ram(const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    const segsim_spec *spec = segsim_app_board(app)->chip;
    const segsim_registers chip = segsim_module_registers(segsim_app_module(app));
    const unsigned size = segsim_spec_ram_size(spec);
    segsim_rect rest = context->panes->ram;
    segsim_ram_cell titles = segsim_split_ram_cell(context->panes, rest);
    titles.bits.x = titles.value.x = rest.x;
    segsim_put_left(context, segsim_small_pen(context, SEGSIM_SHADE_QUIET), &titles.value, "RAM");
    segsim_put_left(context, segsim_small_pen(context, SEGSIM_SHADE_FAINT), &titles.bits, "bits");
    for (unsigned address = 0; address < size; address++) {
        paint_byte(context, segsim_ram_column(context->panes, spec, address), address,
                   chip.ram[address]);
    }
    paint_bits(context, &chip);
    segsim_cut_left(&rest, segsim_ram_column(context->panes, spec, size).x - rest.x +
                               segsim_pixels(context, SEGSIM_MARGIN));
    paint_own_registers(context, rest, &chip);

    segsim_wiring picked;
    if (segsim_part_wiring(segsim_app_board(app), app->teaching.picked, &picked)) {
        outline_bit(context, picked, SEGSIM_HUE_AMBER);
    }
    if (segsim_points_at_bit(app, app->session.selected)) {
        outline_bit(context, app->pointer.target.wiring, SEGSIM_SHADE_TEXT);
    }
}
