/* The bars above and below: what plays and what to save, and the control of time. */
#include <math.h>

#include "frontend/window/console/help.h"
#include "frontend/window/draw/buttons.h"
#include "sim/hosts/scenario/scenario.h"

#define BUTTON(name, ...)                                                                          \
    segsim_paint_button(context, SEGSIM_DO_##name, (segsim_button){__VA_ARGS__})

static segsim_colour highlight_if(bool on, segsim_colour hue) {
    return on ? hue : 0;
}

/* The slot that has just been shown. The light meter knows the scan's phase only from lit grids. */
static void describe_slot(const segsim_module *module, char *text, size_t size) {
    const unsigned grids = segsim_module_registers(module).grids;
    const unsigned slot = segsim_slot_shown(module);
    if (segsim_module_frame_hz(module) <= 0) {
        snprintf(text, size, "Slow motion");
    } else if (slot < grids) {
        snprintf(text, size, "Slow motion: the slot of %s",
                 segsim_grid_pin(segsim_module_board(module)->chip, slot).name);
    } else {
        snprintf(text, size, "Slow motion: the key scan");
    }
}

/* What a user most needs to know just now, in a few words. */
static segsim_colour describe_state(const segsim_app *app, char *text, size_t size) {
    const segsim_time_control *time_control = &app->time_control;
    const segsim_module *module = segsim_app_module(app);
    const char *words = "";
    if (app->stands_in) {
        words = "Not open";
    } else if (time_control->goal != SEGSIM_GOAL_NONE) {
        words = time_control->goal == SEGSIM_GOAL_SEEK ? "Seeking…" : "Stepping…";
    } else if (time_control->slow_motion && !segsim_session_finished(&app->session)) {
        describe_slot(module, text, size);
        return SEGSIM_HUE_BLUE;
    } else if (!segsim_app_plays(app)) {
        words = time_control->paused ? "Paused" : "Finished";
    } else if (segsim_time_control_behind(time_control)) {
        snprintf(text, size, "Falling behind: %.3g× of %s",
                 (double)roundf((float)(10 * time_control->keeping_up *
                                        segsim_time_control_rate(time_control))) /
                     10,
                 segsim_time_control_speed_name(time_control));
        return SEGSIM_HUE_AMBER;
    } else if (!app->session.host_plays && !segsim_module_registers(module).display_on) {
        snprintf(text, size, "The display is off. %s turns it on",
                 segsim_example_display_on(segsim_module_board(module)->chip).text);
        return SEGSIM_HUE_BLUE;
    }
    snprintf(text, size, "%s", words);
    return SEGSIM_HUE_BLUE;
}

static void paint_source(const segsim_paint_context *context) {
    static const char *const kinds[] = {"live", "demo", "scenario", "capture", "firmware"};
    const segsim_app *app = context->app;
    const segsim_source *source = &app->session.source;
    char label[PATH_MAX + 32];
    const segsim_source *named = app->stands_in ? &app->wanted : source;
    snprintf(label, sizeof label, "%s · %s", segsim_source_title(named), kinds[named->kind]);
    BUTTON(PICK, SEGSIM_ICON_MENU, label,
           .highlight = highlight_if(app->overlay == SEGSIM_OVERLAY_PICKER, SEGSIM_HUE_BLUE));

    char state[96];
    segsim_rect line = context->panes->status;
    const segsim_colour hue = describe_state(app, state, sizeof state);
    segsim_pen pen = segsim_body_pen(context, hue);
    segsim_put_right(context, pen, line, state);
    segsim_cut_right(&line, segsim_text_width(&pen, state) + segsim_pixels(context, SEGSIM_MARGIN));
    const char *name =
        source->kind == SEGSIM_SOURCE_SCENARIO ? segsim_scenario_name(app->session.testbench) : "";
    pen.colour = SEGSIM_SHADE_QUIET;
    segsim_put_left(context, pen, &line, *name ? name : segsim_app_board(app)->name);
}

static segsim_icon speaker_icon(const segsim_app *app) {
    if (app->muted) {
        return SEGSIM_ICON_MUTED;
    }
    return app->buzzing ? SEGSIM_ICON_SOUNDING : SEGSIM_ICON_SPEAKER;
}

void segsim_paint_top_bar(const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    segsim_fill(&context->canvas, context->panes->of[SEGSIM_PANE_TOP_BAR], SEGSIM_SHADE_BAR);
    BUTTON(OPEN, .icon = SEGSIM_ICON_FOLDER);
    paint_source(context);
    if (app->plan.teachable) {
        BUTTON(TEACH, .label = "Teach",
               .highlight = highlight_if(app->teaching.is_open, SEGSIM_HUE_BLUE));
    }
    BUTTON(RECORD, app->recording ? SEGSIM_ICON_STOP : SEGSIM_ICON_RECORD,
           app->recording ? "Stop" : "Record",
           .highlight = highlight_if(app->recording, SEGSIM_HUE_RED),
           .text_colour = SEGSIM_HUE_RED);
    BUTTON(SAVE_PNG, .icon = SEGSIM_ICON_SAVE, .label = "PNG");
    BUTTON(SAVE_VCD, .icon = SEGSIM_ICON_SAVE, .label = "VCD");
    BUTTON(MUTE, speaker_icon(app), .highlight = highlight_if(app->buzzing, SEGSIM_HUE_AMBER));
    BUTTON(INSTRUMENTS, SEGSIM_ICON_WAVE, "Instruments",
           .highlight = highlight_if(app->instruments, SEGSIM_HUE_BLUE));
    BUTTON(HELP, .label = "?",
           .highlight = highlight_if(app->overlay == SEGSIM_OVERLAY_HELP, SEGSIM_HUE_BLUE));
}

static void paint_seek_bar(const segsim_paint_context *context) {
    const segsim_ns length = segsim_app_length(context->app);
    const segsim_ns position = segsim_app_position(context->app);
    const segsim_rect bar = context->panes->seek_bar;
    const int thickness = segsim_pixels(context, 4);
    segsim_rect track = {bar.x, bar.y + (bar.height - thickness) / 2, bar.width, thickness};
    segsim_fill_rounded(&context->canvas, track, (float)thickness, SEGSIM_SHADE_RULE);
    segsim_paint_seek_marks(context, track);
    track.width = length ? (int)((double)position / (double)length * bar.width) : 0;
    segsim_fill_rounded(&context->canvas, track, (float)thickness,
                        segsim_mix(SEGSIM_SHADE_BAR, SEGSIM_HUE_BLUE, 0.6F));
    const segsim_point knob = {(float)(track.x + track.width),
                               (float)track.y + (float)thickness / 2};
    segsim_draw_line(&context->canvas, knob, knob, (float)segsim_pixels(context, 12),
                     SEGSIM_SHADE_TEXT);
}

static void paint_clock(const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    const bool hides_microseconds = segsim_app_plays(app) && !app->time_control.slow_motion;
    const segsim_ns now = segsim_app_position(app);
    const segsim_time_text time =
        segsim_format_time(now, hides_microseconds || now >= SEGSIM_HOUR ? SEGSIM_MS : SEGSIM_US);
    segsim_put_right(context,
                     segsim_pen_of(context, SEGSIM_FACE_MONO, SEGSIM_TYPE_LABEL, SEGSIM_SHADE_TEXT),
                     segsim_padded(context->panes->clock, segsim_pixels(context, 4), 0), time.text);
}

void segsim_paint_bottom_bar(const segsim_paint_context *context) {
    const segsim_time_control *time_control = &context->app->time_control;
    const bool plays = !time_control->paused && segsim_app_plays(context->app);
    segsim_rect bar = context->panes->of[SEGSIM_PANE_BOTTOM_BAR];
    segsim_fill(&context->canvas, segsim_cut_top(&bar, segsim_pixels(context, 1)),
                SEGSIM_SHADE_RULE);
    segsim_fill(&context->canvas, bar, SEGSIM_SHADE_BAR);
    BUTTON(RESTART, .icon = SEGSIM_ICON_RESTART);
    BUTTON(PLAY, plays ? SEGSIM_ICON_PAUSE : SEGSIM_ICON_PLAY,
           .highlight = highlight_if(!plays, SEGSIM_HUE_BLUE));
    BUTTON(STEP_EDGE, SEGSIM_ICON_STEP, "Edge", .text_colour = SEGSIM_SHADE_QUIET);
    BUTTON(STEP_SLOT, SEGSIM_ICON_STEP, "Slot", .text_colour = SEGSIM_SHADE_QUIET);
    BUTTON(STEP_FRAME, SEGSIM_ICON_STEP, "Frame", .text_colour = SEGSIM_SHADE_QUIET);
    BUTTON(STEP_TRANSACTION, SEGSIM_ICON_STEP, "Transaction", .text_colour = SEGSIM_SHADE_QUIET);
    BUTTON(SLOWER, .icon = SEGSIM_ICON_MINUS);
    BUTTON(NORMAL_SPEED, .label = segsim_time_control_speed_name(time_control),
           .highlight = highlight_if(time_control->speed, SEGSIM_HUE_BLUE));
    BUTTON(FASTER, .icon = SEGSIM_ICON_PLUS);
    paint_seek_bar(context);
    paint_clock(context);
}
