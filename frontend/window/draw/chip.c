/* The inside of the chip: its settings, its key latch and its buzzer timer, above its RAM. */
#include "frontend/window/draw/widgets.h"
#include "sim/base/text.h"

enum {
    READOUTS = 5
};

typedef struct readout {
    const char *name;
    int share; /* of the row's width, in per cent */
    segsim_colour hue;
    char value[256];
} readout;

#define SHOW(each, ...) segsim_append((each).value, sizeof(each).value, __VA_ARGS__)

static void read_buzzer(const segsim_module *module, const segsim_registers *chip,
                        readout *buzzer) {
    const double hz = segsim_module_oscillator_hz(module);
    if (!segsim_module_board(module)->chip->has_buzzer) {
        SHOW(*buzzer, "none");
    } else if (!chip->buzzer_limit) {
        SHOW(*buzzer, "clear");
    } else {
        SHOW(*buzzer, "%.2f of %.2f s", chip->buzzer_timer / hz, chip->buzzer_limit / hz);
        buzzer->hue = segsim_module_buzzing(module) ? SEGSIM_HUE_AMBER : SEGSIM_SHADE_TEXT;
    }
}

static void fill_readouts(const segsim_module *module, readout readouts[READOUTS]) {
    const segsim_board *board = segsim_module_board(module);
    const segsim_registers chip = segsim_module_registers(module);
    const double frame_hz = segsim_module_frame_hz(module);
    readouts[0] = (readout){"Mode", 15, SEGSIM_SHADE_TEXT, ""};
    SHOW(readouts[0], "%u × %d", chip.grids,
         __builtin_popcount(segsim_spec_segs_in_mode(board->chip, chip.grids)));
    readouts[1] =
        (readout){"Duty", 18, chip.display_on ? SEGSIM_SHADE_TEXT : SEGSIM_SHADE_FAINT, ""};
    SHOW(readouts[1], "%g/16%s", segsim_pulse_sixteenths(board->chip, chip.brightness),
         chip.display_on ? "" : ", off");
    readouts[2] =
        (readout){"Frame rate", 19, frame_hz > 0 ? SEGSIM_SHADE_TEXT : SEGSIM_SHADE_FAINT, ""};
    SHOW(readouts[2], "%.1f Hz", frame_hz);
    readouts[3] = (readout){"Buzzer timer", 24, SEGSIM_SHADE_FAINT, ""};
    read_buzzer(module, &chip, &readouts[3]);
    readouts[4] =
        (readout){"Latched keys", 24, chip.keys ? SEGSIM_HUE_VIOLET : SEGSIM_SHADE_FAINT, ""};
    SHOW(readouts[4], "%s", chip.keys ? "" : "none");
    segsim_board_append_keys(board, chip.keys, readouts[4].value, sizeof readouts[4].value);
}

static void paint_readouts(const segsim_paint_context *context, segsim_rect row) {
    readout readouts[READOUTS];
    fill_readouts(segsim_app_module(context->app), readouts);
    const int width = row.width;
    for (size_t i = 0; i < READOUTS; i++) {
        segsim_rect value = segsim_cut_left(&row, width * readouts[i].share / 100);
        segsim_rect name = segsim_cut_top(&value, segsim_pixels(context, 16));
        segsim_put_left(context, segsim_small_pen(context, SEGSIM_SHADE_QUIET), &name,
                        readouts[i].name);
        segsim_put_left(
            context, segsim_pen_of(context, SEGSIM_FACE_SANS, SEGSIM_TYPE_LABEL, readouts[i].hue),
            &value, readouts[i].value);
    }
}

static void paint_engine(const segsim_paint_context *context, segsim_rect header) {
    segsim_engine_factory *engine = context->app->session.source.options.engine;
    segsim_error absent;
    const char *text = !engine || engine == segsim_model_engine ? "C model" : "RTL";
    segsim_colour hue = SEGSIM_SHADE_FAINT;
    if (engine && engine != segsim_model_engine && engine == segsim_find_engine("both", &absent)) {
        const bool differs = segsim_module_mismatch(segsim_app_module(context->app), NULL);
        text = differs ? "The RTL differs from the C model" : "The RTL agrees with the C model";
        hue = differs ? SEGSIM_HUE_RED : SEGSIM_HUE_GREEN;
    }
    segsim_put_right(context, segsim_body_pen(context, hue), header, text);
}

void segsim_paint_chip(const segsim_paint_context *context) {
    const segsim_spec *spec = segsim_app_board(context->app)->chip;
    paint_engine(context, segsim_paint_module_frame(context, SEGSIM_PANE_CHIP, spec->name));
    paint_readouts(context, context->panes->readouts);
    segsim_paint_ram(context);
}
