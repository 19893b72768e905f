#include "frontend/window/draw/painter.h"

#include "frontend/window/draw/widgets.h"

static void forget_panels(segsim_painter *painter) {
    for (size_t i = 0; i < SEGSIM_MAX_MODULES; i++) {
        segsim_panel_destroy(painter->panels[i]);
        painter->panels[i] = NULL;
    }
}

/* Marks every part on the bit that the pointer is on, and the segment that is being corrected. */
static void outline_parts(const segsim_paint_context *context, size_t module) {
    const segsim_app *app = context->app;
    const segsim_target *target = &app->pointer.target;
    const segsim_board *board = segsim_module_board(app->session.modules[module].module);
    const bool has_pick = app->teaching.picked.kind && module == app->session.selected;
    const float thickness = 1.6F * context->panes->scale;
    if (!has_pick && !(target->part.kind && target->module == module)) {
        return;
    }
    segsim_layout layout;
    segsim_lay_out(&layout, board, app->tiles[module].panel);
    for (segsim_panel_part part = target->part; part.kind && target->module == module;
         part = target->has_wiring ? segsim_next_part_on(board, target->wiring, part)
                                   : (segsim_panel_part){0}) {
        segsim_outline_part(&context->canvas, &layout, part, thickness, SEGSIM_SHADE_TEXT);
    }
    if (has_pick) {
        segsim_outline_part(&context->canvas, &layout, app->teaching.picked, thickness,
                            SEGSIM_HUE_AMBER);
    }
}

static void paint_panels(segsim_painter *painter, const segsim_paint_context *context) {
    const segsim_app *app = context->app;
    const size_t count = segsim_session_module_count(&app->session);
    if (painter->opening != app->session.openings) {
        forget_panels(painter);
        painter->opening = app->session.openings;
    }
    if (count > 1) {
        segsim_fill(&context->canvas, context->panes->of[SEGSIM_PANE_PANEL], SEGSIM_SHADE_PANE);
    }
    for (size_t i = 0; i < count; i++) {
        const segsim_rect area = app->tiles[i].panel;
        if (area.width <= 0 || area.height <= 0) {
            continue;
        }
        if (!painter->panels[i]) {
            painter->panels[i] =
                segsim_panel_create(segsim_module_board(app->session.modules[i].module), app->font);
        }
        if (!painter->panels[i] ||
            !segsim_panel_draw(painter->panels[i], &context->canvas, area, &app->panels[i])) {
            segsim_fill(&context->canvas, area, SEGSIM_SHADE_WELL);
        }
        outline_parts(context, i);
        if (count > 1) {
            segsim_paint_tile(context, i);
        }
    }
}

static bool fit_canvas(segsim_canvas *canvas, segsim_rect window) {
    if (canvas->pixels && canvas->width == window.width && canvas->height == window.height) {
        return true;
    }
    segsim_canvas_destroy(canvas);
    return segsim_canvas_create(canvas, window.width, window.height);
}

segsim_pane_set segsim_paint(segsim_painter *painter, segsim_app *app) {
    static void (*const instruments[SEGSIM_PANE_COUNT])(const segsim_paint_context *) = {
        [SEGSIM_PANE_TOP_BAR] = segsim_paint_top_bar,
        [SEGSIM_PANE_BANNER] = segsim_paint_banner,
        [SEGSIM_PANE_CHIP] = segsim_paint_chip,
        [SEGSIM_PANE_WAVEFORM] = segsim_paint_waveform,
        [SEGSIM_PANE_CONSOLE] = segsim_paint_console,
        [SEGSIM_PANE_LOG] = segsim_paint_log,
        [SEGSIM_PANE_LESSON] = segsim_paint_lesson,
        [SEGSIM_PANE_STRIP] = segsim_paint_strip,
        [SEGSIM_PANE_BOTTOM_BAR] = segsim_paint_bottom_bar,
    };
    const segsim_panes *panes = &app->panes;
    if (!app->stale || !fit_canvas(&painter->canvas, panes->window)) {
        return 0;
    }
    const segsim_pane_set stale = segsim_has_overlays(app) ? SEGSIM_ALL_PANES : app->stale;
    for (segsim_pane pane = 0; pane < SEGSIM_PANE_COUNT; pane++) {
        const segsim_paint_context context = {
            segsim_canvas_clipped(&painter->canvas, panes->of[pane]), app, panes};
        if (!(stale >> pane & 1) || panes->of[pane].width <= 0 || panes->of[pane].height <= 0) {
            continue;
        }
        if (pane == SEGSIM_PANE_PANEL) {
            paint_panels(painter, &context);
        } else {
            instruments[pane](&context);
        }
    }
    segsim_paint_overlays(&(segsim_paint_context){painter->canvas, app, panes});
    app->stale = 0;
    return stale;
}

bool segsim_paint_announcement(segsim_painter *painter, const segsim_panes *panes,
                               segsim_font *font, const char *text) {
    const segsim_rect bar = panes->of[SEGSIM_PANE_TOP_BAR];
    const segsim_pen pen = {font, SEGSIM_FACE_SANS, segsim_px(panes, SEGSIM_TYPE_TITLE),
                            SEGSIM_HUE_BLUE};
    if (!fit_canvas(&painter->canvas, panes->window)) {
        return false;
    }
    segsim_fill(&painter->canvas, bar, SEGSIM_SHADE_BAR);
    segsim_draw_text_in(&painter->canvas, &pen, bar, SEGSIM_ALIGN_CENTRE, text);
    return true;
}

void segsim_painter_destroy(segsim_painter *painter) {
    forget_panels(painter);
    segsim_canvas_destroy(&painter->canvas);
}
