/* The strip of pictures, and the marks that it shares with the seek bar. */
#include "frontend/window/draw/buttons.h"
#include "sim/outputs/render/thumbnail.h"

static segsim_colour hue_of(const segsim_paint_context *context, segsim_strip_mark mark) {
    const segsim_session *session = &context->app->session;
    if (mark.kind == SEGSIM_MARK_DIAGNOSTIC) {
        return segsim_level_hue(
            segsim_diagnostic_row_at(session, session->selected, mark.diagnostic).level);
    }
    return mark.kind == SEGSIM_MARK_KEY ? SEGSIM_HUE_VIOLET : SEGSIM_HUE_AMBER;
}

/* A key is a square, a beep a disc and a diagnostic a triangle, so colour is not the only sign. */
static void paint_mark(const segsim_paint_context *context, segsim_rect box,
                       segsim_strip_mark mark) {
    const int size = segsim_pixels(context, 7);
    const segsim_rect shape = segsim_centred(box, size, size);
    const float x = (float)shape.x;
    const float y = (float)shape.y;
    const float side = (float)size;
    const segsim_point triangle[] = {
        {x - 1, y + side}, {x + side / 2, y - 1}, {x + side + 1, y + side}};
    if (mark.kind == SEGSIM_MARK_DIAGNOSTIC) {
        segsim_fill_polygon(&context->canvas, triangle, 3, 0, hue_of(context, mark));
    } else {
        segsim_fill_rounded(&context->canvas, shape, mark.kind == SEGSIM_MARK_KEY ? 1 : side,
                            hue_of(context, mark));
    }
}

static void paint_cell(const segsim_paint_context *context, uint64_t number) {
    const segsim_app *app = context->app;
    const segsim_strip_cell cell =
        segsim_strip_cell_of(&app->strip, &app->session, context->panes, number);
    const bool is_present = number == app->strip.present;
    const float radius = (float)segsim_pixels(context, 4);
    segsim_fill_rounded(&context->canvas, cell.thumbnail, radius, SEGSIM_SHADE_WELL);
    segsim_draw_thumbnail(&context->canvas, cell.thumbnail, app->strip.dot, segsim_app_board(app),
                          cell.picture->lit);
    if (!is_present) {
        segsim_fill(&context->canvas, segsim_rect_inset(cell.thumbnail, 2),
                    segsim_translucent(SEGSIM_SHADE_WELL, 0.25F));
    }
    if (is_present || segsim_points_at(app, SEGSIM_ON_PICTURE, number)) {
        segsim_stroke_rounded(&context->canvas, cell.thumbnail, radius,
                              (float)segsim_pixels(context, 1),
                              is_present ? SEGSIM_HUE_BLUE : SEGSIM_SHADE_FAINT);
    }
    segsim_rect caption = cell.caption;
    segsim_cut_left(&caption, segsim_pixels(context, 3));
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_SANS, 10,
                                  is_present ? SEGSIM_HUE_BLUE : SEGSIM_SHADE_FAINT),
                    &caption, segsim_format_time(cell.picture->time, SEGSIM_MS).text);
    for (size_t i = 0; i < cell.mark_count; i++) {
        paint_mark(context, cell.mark_boxes[i], cell.marks[i]);
    }
}

void segsim_paint_strip(const segsim_paint_context *context) {
    const segsim_strip_view *strip = &context->app->strip;
    segsim_rect rest = context->panes->of[SEGSIM_PANE_STRIP];
    segsim_fill(&context->canvas, segsim_cut_top(&rest, segsim_pixels(context, 1)),
                SEGSIM_SHADE_RULE);
    segsim_fill(&context->canvas, rest, SEGSIM_SHADE_BAR);
    segsim_paint_button(context, SEGSIM_DO_PREVIOUS_PICTURE,
                        (segsim_button){SEGSIM_ICON_BACK, .flat = true});
    segsim_paint_button(context, SEGSIM_DO_NEXT_PICTURE,
                        (segsim_button){SEGSIM_ICON_FORWARD, .flat = true});
    for (uint64_t n = strip->list.top; n < strip->list.bottom; n++) {
        paint_cell(context, n);
    }
}

/* A tick for each few pixels that have a mark, so that a long run costs no more than a short one.
 */
void segsim_paint_seek_marks(const segsim_paint_context *context, segsim_rect track) {
    const segsim_session *session = &context->app->session;
    const int width = segsim_pixels(context, 2);
    const int height = segsim_pixels(context, 4);
    const segsim_ns length = segsim_app_length(context->app);
    const segsim_ns stretch = length / (segsim_ns)segsim_clamp(track.width / width, 1, INT_MAX) + 1;
    for (segsim_mark_kind kind = 0; kind < SEGSIM_MARK_KINDS; kind++) {
        const int y = kind == SEGSIM_MARK_KEY    ? track.y + track.height + width
                      : kind == SEGSIM_MARK_BEEP ? track.y + track.height + width + height + 1
                                                 : track.y - width - height;
        for (segsim_strip_mark mark = segsim_mark_between(session, kind, 0, length + 1); mark.count;
             mark = segsim_mark_between(session, kind, segsim_min(mark.time + stretch, length + 1),
                                        length + 1)) {
            segsim_fill(
                &context->canvas,
                (segsim_rect){track.x + (int)(mark.time / stretch) * width, y, width, height},
                hue_of(context, mark));
        }
    }
}
