#include "frontend/window/draw/widgets.h"

#include <limits.h>
#include <string.h>

#include "frontend/window/app/input/input.h"

int segsim_pixels(const segsim_paint_context *context, int points) {
    const int pixels = segsim_px(context->panes, points);
    return pixels > 1 ? pixels : 1;
}

segsim_pen segsim_pen_of(const segsim_paint_context *context, segsim_face face, int points,
                         segsim_colour colour) {
    return (segsim_pen){context->app->font, face, segsim_pixels(context, points), colour};
}

segsim_pen segsim_body_pen(const segsim_paint_context *context, segsim_colour colour) {
    return segsim_pen_of(context, SEGSIM_FACE_SANS, SEGSIM_TYPE_BODY, colour);
}

segsim_pen segsim_small_pen(const segsim_paint_context *context, segsim_colour colour) {
    return segsim_pen_of(context, SEGSIM_FACE_SANS, SEGSIM_TYPE_SMALL, colour);
}

segsim_paint_context segsim_within(const segsim_paint_context *context, segsim_rect clip) {
    return (segsim_paint_context){segsim_canvas_clipped(&context->canvas, clip), context->app,
                                  context->panes};
}

void segsim_put_left(const segsim_paint_context *context, segsim_pen pen, segsim_rect *line,
                     const char *text) {
    if (line->width > 0) {
        segsim_draw_text_in(&context->canvas, &pen, *line, SEGSIM_ALIGN_LEFT, text);
        segsim_cut_left(line, segsim_text_width(&pen, text) + segsim_pixels(context, 8));
    }
}

void segsim_put_right(const segsim_paint_context *context, segsim_pen pen, segsim_rect line,
                      const char *text) {
    segsim_draw_text_in(&context->canvas, &pen, line, SEGSIM_ALIGN_RIGHT, text);
}

void segsim_put_centred(const segsim_paint_context *context, segsim_pen pen, segsim_rect line,
                        const char *text) {
    segsim_draw_text_in(&context->canvas, &pen, line, SEGSIM_ALIGN_CENTRE, text);
}

int segsim_put_wrapped(const segsim_canvas *canvas, segsim_pen pen, segsim_rect area,
                       int line_height, const char *text) {
    int lines = 0;
    do {
        const segsim_rect line = segsim_cut_top(&area, line_height);
        const bool last = area.height < line_height;
        const char *next = last ? text + strlen(text) : segsim_next_line(&pen, text, area.width);
        if (canvas) {
            char part[SEGSIM_TRANSCRIPT_WIDTH];
            snprintf(part, sizeof part, "%.*s",
                     (int)(next - text) - (next > text && (next[-1] == '\n' || next[-1] == ' ')),
                     text);
            segsim_draw_text_in(canvas, &pen, line, SEGSIM_ALIGN_LEFT, part);
        }
        text = next;
        lines++;
    } while (*text);
    return lines;
}

segsim_rect segsim_paint_frame(const segsim_paint_context *context, segsim_pane pane,
                               const char *title) {
    const int thickness = segsim_pixels(context, 1);
    segsim_rect rest = context->panes->of[pane];
    segsim_rect header = segsim_cut_top(&rest, segsim_pixels(context, SEGSIM_HEADER_HEIGHT));
    segsim_fill(&context->canvas, header, SEGSIM_SHADE_BAR);
    segsim_fill(&context->canvas, rest, SEGSIM_SHADE_PANE);
    rest = context->panes->of[pane];
    segsim_fill(&context->canvas, segsim_cut_top(&rest, thickness), SEGSIM_SHADE_RULE);
    segsim_fill(&context->canvas, segsim_cut_left(&rest, rest.x ? thickness : 0),
                SEGSIM_SHADE_RULE);
    header = segsim_padded(header, segsim_pixels(context, SEGSIM_MARGIN), 0);
    segsim_put_left(context,
                    segsim_pen_of(context, SEGSIM_FACE_BOLD, SEGSIM_TYPE_BODY, SEGSIM_SHADE_TEXT),
                    &header, title);
    return header;
}

segsim_rect segsim_paint_module_frame(const segsim_paint_context *context, segsim_pane pane,
                                      const char *title) {
    const segsim_session *session = &context->app->session;
    segsim_rect header = segsim_paint_frame(context, pane, title);
    if (segsim_session_module_count(session) > 1) {
        char name[32];
        snprintf(name, sizeof name, "module %zu", session->selected + 1);
        segsim_put_left(context,
                        segsim_pen_of(context, SEGSIM_FACE_SANS, SEGSIM_TYPE_BODY, SEGSIM_HUE_BLUE),
                        &header, name);
    }
    return header;
}

void segsim_paint_card(const segsim_paint_context *context, segsim_rect card, segsim_colour edge) {
    const float radius = (float)segsim_pixels(context, 8);
    segsim_fill_rounded(&context->canvas, card, radius, SEGSIM_SHADE_CARD);
    segsim_stroke_rounded(&context->canvas, card, radius, (float)segsim_pixels(context, 1), edge);
}

void segsim_paint_scroll_thumb(const segsim_paint_context *context, segsim_rect track,
                               uint64_t first, uint64_t shown, uint64_t total) {
    if (shown >= total) {
        return;
    }
    const int shortest = segsim_pixels(context, 16);
    const int height =
        shortest + (int)((int64_t)(track.height - shortest) * (int64_t)shown / (int64_t)total);
    segsim_cut_right(&track, segsim_pixels(context, 2));
    segsim_rect thumb = segsim_cut_right(&track, segsim_pixels(context, 3));
    thumb.y += (int)((int64_t)(track.height - height) * (int64_t)first / (int64_t)(total - shown));
    thumb.height = height;
    segsim_fill_rounded(&context->canvas, thumb, (float)thumb.width, SEGSIM_SHADE_FAINT);
}

void segsim_paint_list_thumb(const segsim_paint_context *context, const segsim_list *list) {
    segsim_paint_scroll_thumb(context, list->area, list->top - list->first,
                              list->bottom - list->top, list->end - list->first);
}

segsim_colour segsim_tone_hue(segsim_tone tone) {
    static const segsim_colour hues[] = {
        [SEGSIM_TONE_PLAIN] = SEGSIM_SHADE_TEXT,  [SEGSIM_TONE_QUIET] = SEGSIM_SHADE_QUIET,
        [SEGSIM_TONE_GOOD] = SEGSIM_HUE_GREEN,    [SEGSIM_TONE_NOTE] = SEGSIM_HUE_BLUE,
        [SEGSIM_TONE_WARNING] = SEGSIM_HUE_AMBER, [SEGSIM_TONE_BAD] = SEGSIM_HUE_RED,
    };
    return hues[tone];
}

void segsim_paint_page(const segsim_paint_context *context, const segsim_text_page *page,
                       size_t chosen, size_t pointed) {
    for (uint64_t n = page->list.top; n < page->list.bottom; n++) {
        const segsim_paragraph style = page->lines[n].style;
        const segsim_rect row = segsim_list_row(&page->list, n);
        if (style.link && (style.link == chosen || style.link == pointed)) {
            segsim_fill(&context->canvas, row,
                        style.link == chosen ? SEGSIM_SHADE_CHOSEN : SEGSIM_SHADE_CARD);
        }
        segsim_rect line = segsim_padded(row, page->metrics.margin, 0);
        segsim_put_left(
            context,
            segsim_pen_of(context, style.face, SEGSIM_TYPE_BODY, segsim_tone_hue(style.tone)),
            &line, segsim_page_text(page, n));
    }
    segsim_paint_list_thumb(context, &page->list);
}

/* A long text slides left to keep the caret in view. What is being composed is underlined. */
static void paint_typed_text(const segsim_paint_context *context, segsim_rect line,
                             const segsim_text_field *field, bool focused) {
    const segsim_pen pen =
        segsim_pen_of(context, SEGSIM_FACE_MONO, SEGSIM_TYPE_BODY, SEGSIM_SHADE_TEXT);
    const segsim_paint_context inside = segsim_within(context, line);
    const char *composition = focused ? context->app->composition : "";
    const int thickness = segsim_pixels(context, 1);
    const int composed = segsim_text_width(&pen, composition);
    char text[sizeof field->text + sizeof context->app->composition];
    const int length =
        snprintf(text, sizeof text, "%.*s%s", (int)field->caret, field->text, composition);
    const int caret = segsim_text_width(&pen, text);
    snprintf(text + length, sizeof text - (size_t)length, "%s", field->text + field->caret);
    line.x -= caret + thickness > line.width ? caret + thickness - line.width : 0;
    line.width = INT_MAX / 4;
    if (focused) {
        const segsim_rect bar =
            segsim_centred((segsim_rect){line.x + caret, line.y, thickness, line.height}, thickness,
                           pen.size * 4 / 3);
        segsim_fill(&inside.canvas, bar, SEGSIM_HUE_BLUE);
        segsim_fill(&inside.canvas,
                    (segsim_rect){bar.x - composed, bar.y + bar.height, composed, thickness},
                    SEGSIM_HUE_BLUE);
    }
    segsim_put_left(&inside, pen, &line, text);
}

void segsim_paint_field(const segsim_paint_context *context, segsim_rect box,
                        const segsim_text_field *field, const char *placeholder,
                        const char *aside) {
    const segsim_rect focus = segsim_focused_box(context->app);
    const bool focused = memcmp(&focus, &box, sizeof box) == 0;
    const float radius = (float)segsim_pixels(context, 5);
    segsim_fill_rounded(&context->canvas, box, radius, SEGSIM_SHADE_WELL);
    segsim_stroke_rounded(&context->canvas, box, radius, (float)segsim_pixels(context, 1),
                          focused ? SEGSIM_HUE_BLUE : SEGSIM_SHADE_RULE);
    segsim_rect line = segsim_padded(box, segsim_pixels(context, 8), 0);
    const segsim_pen pen = segsim_small_pen(context, SEGSIM_SHADE_QUIET);
    segsim_put_right(context, pen, segsim_cut_right(&line, segsim_text_width(&pen, aside)), aside);
    if (!*field->text && !(focused && *context->app->composition)) {
        segsim_rect hint = line;
        segsim_cut_left(&hint, segsim_pixels(context, 3));
        segsim_put_left(context, segsim_body_pen(context, SEGSIM_SHADE_FAINT), &hint, placeholder);
    }
    paint_typed_text(context, line, field, focused);
}
