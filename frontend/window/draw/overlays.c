/* What floats above the panes: a toast, a tip, and the shade behind a card. */
#include "frontend/window/app/tip.h"
#include "frontend/window/draw/widgets.h"

/* In points. */
enum {
    LABEL_HEIGHT = 28,
    HINT_HEIGHT = 16,
    GAP = 6,
};

/* Words in a card, as near to the middle of `near` as the window allows. */
static void paint_label(const segsim_paint_context *context, segsim_rect near, const char *text,
                        const char *aside, const char *hint, segsim_colour edge) {
    const segsim_pen pen = segsim_body_pen(context, SEGSIM_SHADE_TEXT);
    const segsim_pen hint_pen = segsim_small_pen(context, SEGSIM_SHADE_QUIET);
    const int margin = segsim_pixels(context, SEGSIM_MARGIN);
    const segsim_rect room = segsim_padded(context->panes->window, margin / 2, 0);
    const int first_line =
        segsim_text_width(&pen, text) +
        (*aside ? segsim_text_width(&pen, aside) + segsim_pixels(context, 8) : 0);
    const int width =
        segsim_clamp(first_line, segsim_text_width(&hint_pen, hint), INT_MAX) + 2 * margin;
    segsim_rect card = segsim_centred(near, width, near.height);
    card.x = segsim_clamp(card.x, room.x, room.x + room.width - width);
    card = segsim_rect_overlap(card, room);
    segsim_paint_card(context, card, edge);
    segsim_rect rest = segsim_padded(card, margin, 0);
    segsim_rect line = segsim_cut_top(&rest, segsim_pixels(context, LABEL_HEIGHT));
    segsim_put_left(context, pen, &line, text);
    segsim_put_left(context, segsim_body_pen(context, SEGSIM_HUE_BLUE), &line, aside);
    rest.y -= segsim_pixels(context, GAP);
    segsim_put_left(context, hint_pen, &rest, hint);
}

static void paint_toast(const segsim_paint_context *context) {
    segsim_rect panel = context->panes->of[SEGSIM_PANE_PANEL];
    segsim_cut_top(&panel, segsim_pixels(context, GAP));
    paint_label(context, segsim_cut_top(&panel, segsim_pixels(context, LABEL_HEIGHT)),
                context->app->toast, "", "", SEGSIM_HUE_BLUE);
}

/* Below its target, so that the panel stays in view, unless that is at the bottom of the window. */
static void paint_tip(const segsim_paint_context *context, const segsim_tip *tip) {
    const segsim_target *target = &context->app->pointer.target;
    const int height = segsim_pixels(context, LABEL_HEIGHT + (*tip->hint ? HINT_HEIGHT : 0));
    const int gap = segsim_pixels(context, GAP);
    segsim_rect near = target->kind == SEGSIM_ON_RAM_BIT
                           ? (segsim_rect){target->box.x, context->panes->ram.y, target->box.width,
                                           context->panes->ram.height}
                           : target->box;
    const bool fits_below =
        near.y + near.height + gap + height <= context->panes->of[SEGSIM_PANE_BOTTOM_BAR].y;
    near.y += fits_below ? near.height + gap : -height - gap;
    near.height = height;
    paint_label(context, near, tip->title, tip->aside, tip->hint, SEGSIM_SHADE_FAINT);
}

static const segsim_target *active_splitter(const segsim_app *app) {
    const segsim_target *target =
        app->pointer.dragged.kind ? &app->pointer.dragged : &app->pointer.target;
    return target->kind == SEGSIM_ON_SPLITTER ? target : NULL;
}

bool segsim_has_overlays(const segsim_app *app) {
    return app->overlay != SEGSIM_OVERLAY_NONE || app->toast[0] || *segsim_tip_of(app).title ||
           active_splitter(app);
}

void segsim_paint_overlays(const segsim_paint_context *context) {
    static void (*const painters[])(const segsim_paint_context *) = {
        [SEGSIM_OVERLAY_HELP] = segsim_paint_help,
        [SEGSIM_OVERLAY_PICKER] = segsim_paint_picker,
        [SEGSIM_OVERLAY_ERROR] = segsim_paint_dialog,
        [SEGSIM_OVERLAY_DIALOG] = segsim_paint_dialog,
    };
    const segsim_app *app = context->app;
    const segsim_tip tip = segsim_tip_of(app);
    if (active_splitter(app)) {
        segsim_fill(&context->canvas,
                    segsim_rect_inset(context->panes->splitters[active_splitter(app)->number],
                                      segsim_pixels(context, 2)),
                    SEGSIM_HUE_BLUE);
    }
    if (app->overlay != SEGSIM_OVERLAY_NONE) {
        segsim_rect behind = context->panes->window;
        segsim_cut_top(&behind, context->panes->of[SEGSIM_PANE_TOP_BAR].height);
        segsim_fill(&context->canvas, behind, segsim_translucent(0, 0.55F));
        painters[app->overlay](context);
    }
    if (app->toast[0]) {
        paint_toast(context);
    }
    if (*tip.title) {
        paint_tip(context, &tip);
    }
}
