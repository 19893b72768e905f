/* The waveform view around its traces: the header, the ruler and the cursors. */
#include "frontend/window/draw/buttons.h"
#include "frontend/window/draw/traces.h"
#include "sim/base/text.h"
#include "sim/base/units.h"

enum {
    CLOSEST_TICKS = 92 /* in points */
};

/* 1, 2 or 5 times a power of ten. */
static segsim_ns tick_spacing(const segsim_paint_context *context) {
    const segsim_ns least = context->app->waveform.span *
                            (unsigned)segsim_pixels(context, CLOSEST_TICKS) /
                            (unsigned)context->panes->plot.width;
    segsim_ns decade = 1;
    while (10 * decade < least) {
        decade *= 10;
    }
    return decade * (2 * decade >= least ? 2 : 5 * decade >= least ? 5 : 10);
}

/* Ticks are at round times. While the view follows at speed they would flicker, so they then stand
 * still, and their times run as the clock does. */
static void paint_ruler(const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    const segsim_waveform_view *waveform = &app->waveform;
    const segsim_rect ruler = app->lanes.ruler;
    const segsim_pen pen = segsim_pen_of(context, SEGSIM_FACE_SANS, 10, SEGSIM_SHADE_FAINT);
    const segsim_ns spacing = tick_spacing(context);
    const bool runs = waveform->follow != SEGSIM_FOLLOW_NOTHING && segsim_app_plays(app) &&
                      !app->time_control.slow_motion;
    const segsim_ns first =
        runs ? waveform->start : (waveform->start + spacing - 1) / spacing * spacing;
    int free_from = ruler.x;
    for (segsim_ns time = first; time < waveform->start + waveform->span; time += spacing) {
        const int x = segsim_column_of(context, time);
        segsim_fill(
            &context->canvas,
            (segsim_rect){x, ruler.y, segsim_pixels(context, 1), context->panes->plot.height},
            SEGSIM_SHADE_CARD);
        const segsim_time_text text = segsim_format_time(time, spacing);
        segsim_rect label = ruler;
        segsim_cut_left(&label, x - ruler.x + segsim_pixels(context, 4));
        if (x >= free_from && segsim_text_width(&pen, text.text) <= label.width) {
            segsim_put_left(context, pen, &label, text.text);
            free_from = label.x - segsim_pixels(context, 8);
        }
    }
}

/* After a seek back the pins are known past the present. That part is fainter. */
static void paint_present(const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    const segsim_ns present = segsim_app_position(app);
    const segsim_rect ruler = app->lanes.ruler;
    const int x = segsim_column_of(context, present);
    if (present >= segsim_history_end(segsim_session_history(&app->session))) {
        return;
    }
    segsim_rect ahead = app->lanes.traces;
    segsim_cut_left(&ahead, segsim_clamp(x + 1 - ahead.x, 0, ahead.width));
    segsim_fill(&context->canvas, ahead, segsim_translucent(SEGSIM_SHADE_PANE, 0.35F));
    const float size = (float)segsim_pixels(context, 5);
    const segsim_point tip = {(float)x + 0.5F, (float)(ruler.y + ruler.height)};
    const segsim_point arrow[] = {{tip.x - size, tip.y - size}, {tip.x + size, tip.y - size}, tip};
    const segsim_canvas inside = segsim_canvas_clipped(&context->canvas, context->panes->plot);
    segsim_fill_polygon(&inside, arrow, 3, 0, SEGSIM_SHADE_TEXT);
}

static void paint_cursor(const segsim_paint_context *context, segsim_ns time,
                         segsim_colour colour) {
    const segsim_rect plot = context->panes->plot;
    const segsim_rect line = {segsim_column_of(context, time), plot.y, segsim_pixels(context, 1),
                              plot.height};
    if (time != SEGSIM_NEVER) {
        segsim_fill(&context->canvas, segsim_rect_overlap(line, plot), colour);
    }
}

static void paint_measure(const segsim_paint_context *context, segsim_rect axis, segsim_ns from,
                          segsim_ns to) {
    const int left = segsim_column_of(context, from);
    const segsim_rect stretch = {left, axis.y, segsim_column_of(context, to) - left, axis.height};
    segsim_fill(&context->canvas, segsim_rect_overlap(stretch, axis),
                segsim_translucent(SEGSIM_HUE_AMBER, 0.25F));
}

static void paint_reading(const segsim_paint_context *context, segsim_rect header, segsim_rect axis,
                          segsim_ns pointed) {
    const segsim_waveform_view *waveform = &context->app->waveform;
    segsim_pen pen = segsim_pen_of(context, SEGSIM_FACE_MONO, SEGSIM_TYPE_BODY, SEGSIM_SHADE_QUIET);
    char text[96] = "";
    if (pointed != SEGSIM_NEVER && waveform->mark != SEGSIM_NEVER && pointed != waveform->mark) {
        const segsim_ns from = segsim_min(pointed, waveform->mark);
        const segsim_ns length = segsim_max(pointed, waveform->mark) - from;
        paint_measure(context, axis, from, from + length);
        segsim_append(text, sizeof text, "Δ %s", segsim_format_duration(length).text);
        if (length < SEGSIM_SECOND / 10) {
            segsim_append(text, sizeof text, "  %s",
                          segsim_format_frequency((SEGSIM_SECOND + length / 2) / length).text);
        }
        pen.colour = SEGSIM_HUE_AMBER;
    } else if (pointed != SEGSIM_NEVER || waveform->mark != SEGSIM_NEVER) {
        segsim_append(text, sizeof text, "%s",
                      segsim_format_time(segsim_min(pointed, waveform->mark), 1).text);
    } else {
        pen = segsim_small_pen(context, SEGSIM_SHADE_FAINT);
        segsim_append(text, sizeof text, "scroll to zoom, drag to pan, click to go there");
    }
    header.width = context->panes->controls[SEGSIM_DO_FOLLOW_SCAN].x - header.x;
    segsim_put_left(context, pen, &header, text);
}

static void paint_buttons(const segsim_paint_context *context) {
    const segsim_follow follow = context->app->waveform.follow;
    segsim_paint_button(
        context, SEGSIM_DO_FOLLOW_SCAN,
        (segsim_button){.label = "Scan",
                        .highlight = follow == SEGSIM_FOLLOW_SCAN ? SEGSIM_HUE_BLUE : 0});
    segsim_paint_button(
        context, SEGSIM_DO_FOLLOW_BUS,
        (segsim_button){.label = "Bus",
                        .highlight = follow == SEGSIM_FOLLOW_BUS ? SEGSIM_HUE_BLUE : 0});
    const size_t hidden = context->app->lanes.hidden_count;
    char label[32] = "Bus only";
    if (hidden) {
        snprintf(label, sizeof label, "%zu more", hidden);
    }
    segsim_paint_button(context, SEGSIM_DO_HIDE_ROWS,
                        (segsim_button){.label = label,
                                        .highlight = hidden ? SEGSIM_HUE_BLUE : 0,
                                        .text_colour = hidden ? 0 : SEGSIM_SHADE_QUIET});
    segsim_paint_button(context, SEGSIM_DO_ZOOM_OUT, (segsim_button){.icon = SEGSIM_ICON_MINUS});
    segsim_paint_button(context, SEGSIM_DO_ZOOM_IN, (segsim_button){.icon = SEGSIM_ICON_PLUS});
}

void segsim_paint_waveform(const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    const segsim_rect header = segsim_paint_module_frame(context, SEGSIM_PANE_WAVEFORM, "Pins");
    const segsim_rect lanes = app->lanes.traces;
    if (lanes.width <= 0 || lanes.height <= 0) {
        return;
    }
    paint_buttons(context);
    paint_ruler(context);
    segsim_paint_traces(context);
    paint_present(context);
    if (app->waveform.start + app->waveform.span <
        segsim_history_start(segsim_session_history(&app->session))) {
        segsim_put_centred(context, segsim_body_pen(context, SEGSIM_SHADE_QUIET), lanes,
                           "This is older than the history. Click to go there.");
    }
    const segsim_ns pointed =
        app->pointer.target.kind == SEGSIM_ON_PLOT ? app->pointer.target.time : SEGSIM_NEVER;
    paint_cursor(context, pointed, segsim_translucent(SEGSIM_SHADE_TEXT, 0.6F));
    paint_cursor(context, app->waveform.mark, SEGSIM_HUE_AMBER);
    paint_reading(context, header, app->lanes.ruler, pointed);
}
