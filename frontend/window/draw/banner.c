/* The line below the panel that says what is wrong, and leads to it. */
#include "frontend/window/draw/widgets.h"

static void paint_line(const segsim_paint_context *context, segsim_colour hue, const char *title,
                       const char *message, const char *action) {
    const bool pointed = context->app->pointer.target.kind == SEGSIM_ON_BANNER;
    const segsim_pen link = segsim_body_pen(context, SEGSIM_HUE_BLUE);
    const int margin = segsim_pixels(context, SEGSIM_MARGIN);
    segsim_rect line = context->panes->of[SEGSIM_PANE_BANNER];
    segsim_fill(&context->canvas, line,
                segsim_mix(SEGSIM_SHADE_PANE, hue, pointed ? 0.22F : 0.13F));
    line = segsim_padded(line, margin, 0);
    segsim_put_right(context, link,
                     segsim_cut_right(&line, segsim_text_width(&link, action) + margin), action);
    if (*title) {
        segsim_put_left(context, segsim_pen_of(context, SEGSIM_FACE_BOLD, SEGSIM_TYPE_BODY, hue),
                        &line, title);
    }
    segsim_put_left(context,
                    segsim_body_pen(context, *title ? SEGSIM_SHADE_TEXT : SEGSIM_SHADE_QUIET),
                    &line, message);
}

void segsim_paint_banner(const segsim_paint_context *context) {
    const segsim_session *session = &context->app->session;
    const segsim_banner banner = context->app->banner;
    const segsim_prefix prefix = segsim_module_prefix(session->testbench, banner.module);
    char title[96];
    if (banner.kind == SEGSIM_BANNER_CAUSE) {
        const segsim_diagnostic_row row = segsim_diagnostic_row_at(session, banner.module, 0);
        snprintf(title, sizeof title, "%s%s", prefix.text, row.id);
        paint_line(context, segsim_level_hue(row.level), title, row.message, "Show the edge ›");
    } else if (banner.kind == SEGSIM_BANNER_UNMET) {
        snprintf(title, sizeof title, "%sfailed", prefix.text);
        paint_line(context, SEGSIM_HUE_RED, title, session->reported.first_unmet.message,
                   "Go there ›");
    } else if (banner.kind == SEGSIM_BANNER_UNREADABLE) {
        snprintf(title, sizeof title, "%sunreadable", prefix.text);
        paint_line(context, SEGSIM_HUE_AMBER, title, "The panel may be wired in another way.",
                   "Teach it ›");
    } else if (banner.kind == SEGSIM_BANNER_NOT_OPEN) {
        paint_line(
            context, SEGSIM_HUE_RED,
            segsim_source_title(context->app->stands_in ? &context->app->wanted : &session->source),
            context->app->stands_in ? "is not open yet."
                                    : "no longer opens. This is its last good version.",
            "Try again ›");
    } else {
        paint_line(context, SEGSIM_SHADE_RULE, "", segsim_source_hint(&session->source),
                   "Look inside the chip ›");
    }
}
