#include "frontend/window/draw/traces.h"

#include <inttypes.h>
#include <math.h>

#include "frontend/window/app/views/ram_view.h"
#include "sim/base/text.h"

enum {
    MOST_SPELT_BYTES = 32
};

static const segsim_colour hues[SEGSIM_LANE_GROUPS] = {
    SEGSIM_HUE_BLUE, SEGSIM_HUE_GREEN, SEGSIM_HUE_RED, SEGSIM_HUE_VIOLET, SEGSIM_HUE_AMBER,
};

/* A lane while it is being drawn. */
typedef struct lane {
    unsigned bit;
    segsim_colour hue;
    segsim_colour fill; /* under the trace while the pin is active */
    segsim_colour blur; /* of edges too close to tell apart */
    bool active_high;
    int top, bottom; /* the rows of the two levels */
    int since;       /* the column from which the trace is yet to be drawn */
} lane;

typedef struct lane_set {
    lane lanes[SEGSIM_MAX_PINS];
    size_t count;
    segsim_pin_levels pins;
    uint8_t by_bit[64];
    segsim_canvas canvas;
    int thickness; /* of a trace */
} lane_set;

int segsim_column_of(const segsim_paint_context *context, segsim_ns time) {
    const double position = segsim_waveform_view_position_of(&context->app->waveform, time);
    return context->panes->plot.x +
           (int)floor(fmin(fmax(position, -1), 2) * context->panes->plot.width);
}

static void paint_name(const segsim_paint_context *context, segsim_rect row, const char *name,
                       segsim_colour hue) {
    segsim_pen pen = segsim_pen_of(context, SEGSIM_FACE_MONO, SEGSIM_TYPE_SMALL, hue);
    pen.size = pen.size < row.height ? pen.size : row.height;
    row.x = context->panes->of[SEGSIM_PANE_WAVEFORM].x + segsim_pixels(context, SEGSIM_MARGIN);
    segsim_put_left(context, pen, &row, name);
}

/* The two pins of the LED or the RAM bit that the pointer is on. */
static segsim_pin_levels pointed_pins(const segsim_app *app) {
    const segsim_spec *chip = segsim_app_board(app)->chip;
    const segsim_wiring wiring = app->pointer.target.wiring;
    return segsim_points_at_bit(app, app->session.selected) && segsim_bit_has_pins(chip, wiring)
               ? segsim_pin_mask(segsim_grid_pin(chip, wiring.grid)) |
                     segsim_pin_mask(segsim_seg_pin(chip, wiring.seg))
               : 0;
}

static void start_lanes(const segsim_paint_context *context, lane_set *set) {
    const segsim_lanes *lanes = &context->app->lanes;
    const segsim_pin_levels pointed = pointed_pins(context->app);
    for (size_t i = 0; i < lanes->count; i++) {
        const segsim_lane *placed = &lanes->list[i];
        const segsim_rect row = placed->trace;
        const segsim_colour hue = hues[placed->group];
        const bool stands_out = (pointed & segsim_pin_mask(placed->pin)) ||
                                segsim_points_at(context->app, SEGSIM_ON_LANE_NAME, i);
        set->by_bit[placed->pin.bit] = (uint8_t)i;
        set->lanes[i] = (lane){
            .bit = placed->pin.bit,
            .hue = hue,
            .fill = segsim_mix(SEGSIM_SHADE_PANE, hue,
                               placed->group == SEGSIM_LANES_BUS ? 0.1F
                               : stands_out                      ? 0.5F
                                                                 : 0.25F),
            .blur = segsim_mix(SEGSIM_SHADE_PANE, hue, 0.55F),
            .active_high = placed->active_high,
            .top = row.y + row.height / 6 + 1,
            .bottom = row.y + row.height - row.height / 6 - set->thickness,
        };
        if (stands_out) {
            segsim_fill(&context->canvas,
                        (segsim_rect){placed->name.x + set->thickness, row.y,
                                      placed->name.width + row.width, row.height},
                        SEGSIM_SHADE_BUTTON);
        }
        paint_name(context, row, placed->pin.name,
                   stands_out ? SEGSIM_SHADE_TEXT : segsim_mix(SEGSIM_SHADE_QUIET, hue, 0.6F));
    }
}

/* Draws a lane's steady stretch up to a column. */
static void paint_level(const lane_set *set, lane *each, segsim_pin_levels levels, int column) {
    const bool high = levels >> each->bit & 1;
    const int width = column - each->since;
    if (width > 0 && high == each->active_high) {
        segsim_fill(
            &set->canvas,
            (segsim_rect){each->since, each->top, width, each->bottom - each->top + set->thickness},
            each->fill);
    }
    if (width > 0) {
        segsim_fill(
            &set->canvas,
            (segsim_rect){each->since, high ? each->top : each->bottom, width, set->thickness},
            each->hue);
    }
}

static void paint_edges(lane_set *set, segsim_pin_levels before, segsim_pin_levels changed,
                        int column) {
    for (changed &= set->pins; changed; changed &= changed - 1) {
        lane *each = &set->lanes[set->by_bit[__builtin_ctzll(changed)]];
        const segsim_rect edge = {column, each->top, set->thickness,
                                  each->bottom - each->top + set->thickness};
        const bool crowded = column <= each->since;
        paint_level(set, each, before, column);
        segsim_fill(&set->canvas, edge, crowded ? each->blur : each->hue);
        each->since = column + set->thickness;
    }
}

/* Changes are gathered a column at a time, so a wide view draws no more than a narrow one. */
static void paint_levels(const segsim_paint_context *context, lane_set *set) {
    const segsim_history *history = segsim_session_history(&context->app->session);
    const segsim_waveform_view *waveform = &context->app->waveform;
    const segsim_rect plot = context->panes->plot;
    uint64_t n = segsim_ring_current(&history->changes, waveform->start);
    const uint64_t end = segsim_ring_after(&history->changes, waveform->start + waveform->span);
    segsim_pin_levels levels = segsim_history_change(history, n)->levels;
    for (size_t i = 0; i < set->count; i++) {
        set->lanes[i].since = segsim_column_of(context, segsim_history_change(history, n)->time);
    }
    for (n++; n < end;) {
        const int column = segsim_column_of(context, segsim_history_change(history, n)->time);
        const segsim_ns column_end =
            segsim_waveform_view_time_at(waveform, (column + 1.0 - plot.x) / plot.width);
        const segsim_pin_levels before = levels;
        segsim_pin_levels changed = 0;
        do {
            changed |= levels ^ segsim_history_change(history, n)->levels;
            levels = segsim_history_change(history, n++)->levels;
        } while (n < end && segsim_history_change(history, n)->time < column_end);
        paint_edges(set, before, changed, column);
    }
    const int last = segsim_column_of(context, segsim_history_end(history));
    for (size_t i = 0; i < set->count; i++) {
        paint_level(set, &set->lanes[i], levels, last + set->thickness);
    }
}

static void paint_chunk(const segsim_paint_context *context, segsim_rect box, segsim_colour hue,
                        const char *text) {
    const segsim_pen pen = segsim_pen_of(context, SEGSIM_FACE_MONO, SEGSIM_TYPE_SMALL, hue);
    segsim_fill_rounded(&context->canvas, box, (float)segsim_pixels(context, 3),
                        segsim_mix(SEGSIM_SHADE_PANE, hue, 0.24F));
    if (box.width >= 2 * segsim_text_width(&pen, "0")) {
        segsim_put_centred(context, pen, box, text);
    }
}

/* Bytes too narrow to label join the one before them. Returns the number after the last. */
static uint64_t end_of_chunk(const segsim_paint_context *context, uint64_t first, uint64_t end) {
    const segsim_ring *bytes = &segsim_session_history(&context->app->session)->bytes;
    const segsim_ns narrowest = context->app->waveform.span * (unsigned)segsim_pixels(context, 17) /
                                (unsigned)context->panes->plot.width;
    uint64_t n = first + 1;
    for (; n < end; n++) {
        const segsim_bus_byte *before = segsim_ring_at(bytes, n - 1);
        const segsim_bus_byte *byte = segsim_ring_at(bytes, n);
        if (before->end - before->start >= narrowest || byte->start > before->end + narrowest / 2) {
            break;
        }
    }
    return n;
}

static void label_chunk(const segsim_ring *bytes, uint64_t first, uint64_t end,
                        char text[3 * MOST_SPELT_BYTES]) {
    uint8_t values[MOST_SPELT_BYTES];
    if (end - first > MOST_SPELT_BYTES) {
        snprintf(text, 3 * sizeof values, "%" PRIu64 " bytes", end - first);
        return;
    }
    for (uint64_t n = first; n < end; n++) {
        values[n - first] = ((const segsim_bus_byte *)segsim_ring_at(bytes, n))->value;
    }
    segsim_format_hex(text, 3 * sizeof values, values, end - first);
}

static segsim_colour hue_of_chunk(const segsim_app *app, uint64_t first, uint64_t end) {
    const segsim_history *history = segsim_session_history(&app->session);
    const segsim_bus_byte *byte = segsim_ring_at(&history->bytes, first);
    for (uint64_t n = first; app->search.byte_count && n < end; n++) {
        if (segsim_search_covers(&app->search, history, n)) {
            return SEGSIM_HUE_GREEN;
        }
    }
    return byte->from_chip    ? SEGSIM_HUE_VIOLET
           : byte->is_command ? SEGSIM_HUE_BLUE
                              : SEGSIM_SHADE_TEXT;
}

static void paint_bytes(const segsim_paint_context *context, segsim_rect row) {
    const segsim_ring *bytes = &segsim_session_history(&context->app->session)->bytes;
    const segsim_waveform_view *waveform = &context->app->waveform;
    const uint64_t end = segsim_ring_after(bytes, waveform->start + waveform->span);
    for (uint64_t n = segsim_ring_current(bytes, waveform->start), next = 0; n < end; n = next) {
        next = end_of_chunk(context, n, end);
        const segsim_bus_byte *first = segsim_ring_at(bytes, n);
        const segsim_bus_byte *last = segsim_ring_at(bytes, next - 1);
        char text[3 * MOST_SPELT_BYTES];
        label_chunk(bytes, n, next, text);
        segsim_rect box = {segsim_column_of(context, first->start), row.y, 0, row.height};
        box.width = segsim_column_of(context, last->end) - box.x;
        box.width += box.width == 0;
        paint_chunk(context, segsim_rect_overlap(box, row), hue_of_chunk(context->app, n, next),
                    text);
    }
}

void segsim_paint_traces(const segsim_paint_context *context) {
    const segsim_lanes *lanes = &context->app->lanes;
    const segsim_paint_context inside = segsim_within(context, lanes->traces);
    lane_set set = {
        .count = lanes->count,
        .pins = lanes->shown,
        .canvas = inside.canvas,
        .thickness = segsim_pixels(context, 1),
    };
    paint_name(context, lanes->bytes, "bytes", SEGSIM_SHADE_QUIET);
    start_lanes(context, &set);
    paint_levels(context, &set);
    paint_bytes(&inside, segsim_padded(lanes->bytes, 0, segsim_pixels(context, 3)));
}
