/* What all the drawing shares: colours, text and small widgets. It only ever reads the app. */
#ifndef SEGSIM_WINDOW_WIDGETS_H
#define SEGSIM_WINDOW_WIDGETS_H

#include "frontend/window/app/target.h"
#include "frontend/window/app/widgets/time_text.h"

enum {
    SEGSIM_SHADE_PANE = 0x111418,
    SEGSIM_SHADE_BAR = 0x191D23,
    SEGSIM_SHADE_WELL = 0x0B0D10,
    SEGSIM_SHADE_CARD = 0x1E232B,
    SEGSIM_SHADE_BUTTON = 0x252B34,
    SEGSIM_SHADE_CHOSEN = 0x2E2920,
    SEGSIM_SHADE_RULE = 0x2A3039,
    SEGSIM_SHADE_FAINT = 0x66707E,
    SEGSIM_SHADE_QUIET = 0x949EAC,
    SEGSIM_SHADE_TEXT = 0xDDE2E9,

    SEGSIM_HUE_BLUE = 0x5CB3FF,
    SEGSIM_HUE_GREEN = 0x62D391,
    SEGSIM_HUE_AMBER = 0xF5B84D,
    SEGSIM_HUE_RED = 0xFF6B5E,
    SEGSIM_HUE_VIOLET = 0xC79BFF,
};

/* Type sizes, in points. */
enum {
    SEGSIM_TYPE_SMALL = 11,
    SEGSIM_TYPE_BODY = SEGSIM_TEXT_HEIGHT,
    SEGSIM_TYPE_LABEL = 13,
    SEGSIM_TYPE_TITLE = 16,
};

typedef struct segsim_paint_context {
    segsim_canvas canvas;
    const segsim_app *app;
    const segsim_panes *panes;
} segsim_paint_context;

/* Points to pixels, and never less than one. */
int segsim_pixels(const segsim_paint_context *context, int points);

segsim_pen segsim_pen_of(const segsim_paint_context *context, segsim_face face, int points,
                         segsim_colour colour);

/* The two pens of most text. */
segsim_pen segsim_body_pen(const segsim_paint_context *context, segsim_colour colour);
segsim_pen segsim_small_pen(const segsim_paint_context *context, segsim_colour colour);

/* The same context, in which nothing is drawn outside `clip`. */
segsim_paint_context segsim_within(const segsim_paint_context *context, segsim_rect clip);

/* Writes at the left of `line`, and takes the text and a gap off it. */
void segsim_put_left(const segsim_paint_context *context, segsim_pen pen, segsim_rect *line,
                     const char *text);

void segsim_put_right(const segsim_paint_context *context, segsim_pen pen, segsim_rect line,
                      const char *text);
void segsim_put_centred(const segsim_paint_context *context, segsim_pen pen, segsim_rect line,
                        const char *text);

/* Breaks text into lines from the top of `area` down, and ends it with an ellipsis where that ends.
 * With no canvas it only counts them. Returns how many there are. */
int segsim_put_wrapped(const segsim_canvas *canvas, segsim_pen pen, segsim_rect area,
                       int line_height, const char *text);

/* An instrument's background, edges and title. Returns the rest of its header. */
segsim_rect segsim_paint_frame(const segsim_paint_context *context, segsim_pane pane,
                               const char *title);

/* The same for an instrument of the selected module, which it names if there are several. */
segsim_rect segsim_paint_module_frame(const segsim_paint_context *context, segsim_pane pane,
                                      const char *title);

/* A box that floats above the panes. */
void segsim_paint_card(const segsim_paint_context *context, segsim_rect card, segsim_colour edge);

/* Shows that `shown` of `total` items are in view, from `first` on. */
void segsim_paint_scroll_thumb(const segsim_paint_context *context, segsim_rect track,
                               uint64_t first, uint64_t shown, uint64_t total);

void segsim_paint_list_thumb(const segsim_paint_context *context, const segsim_list *list);

/* A paragraph with the link `chosen` stands out, and one with the link `pointed` a little. */
void segsim_paint_page(const segsim_paint_context *context, const segsim_text_page *page,
                       size_t chosen, size_t pointed);

/* The field has the caret if `box` is the focused one. `aside` stands at its right, and may be
 * empty. */
void segsim_paint_field(const segsim_paint_context *context, segsim_rect box,
                        const segsim_text_field *field, const char *placeholder, const char *aside);

segsim_colour segsim_tone_hue(segsim_tone tone);

static inline segsim_colour segsim_level_hue(segsim_diagnostic_level level) {
    return segsim_tone_hue(segsim_level_tone(level));
}

/* The panes. */
void segsim_paint_top_bar(const segsim_paint_context *context);
void segsim_paint_bottom_bar(const segsim_paint_context *context);
void segsim_paint_banner(const segsim_paint_context *context);
void segsim_paint_chip(const segsim_paint_context *context);
void segsim_paint_waveform(const segsim_paint_context *context);
void segsim_paint_console(const segsim_paint_context *context);
void segsim_paint_log(const segsim_paint_context *context);
void segsim_paint_lesson(const segsim_paint_context *context);
void segsim_paint_strip(const segsim_paint_context *context);

/* Parts of them. A tile is the caption and the border of one module among several. */
void segsim_paint_tile(const segsim_paint_context *context, size_t module);
void segsim_paint_ram(const segsim_paint_context *context);
void segsim_paint_seek_marks(const segsim_paint_context *context, segsim_rect track);

/* What floats above them. The last paints all that is up, with any toast and tip. */
void segsim_paint_help(const segsim_paint_context *context);
void segsim_paint_picker(const segsim_paint_context *context);
void segsim_paint_dialog(const segsim_paint_context *context);
bool segsim_has_overlays(const segsim_app *app);
void segsim_paint_overlays(const segsim_paint_context *context);

#endif
