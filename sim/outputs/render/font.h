/* Text on a canvas, in a font from sim/outputs/font/. A font may be NULL, and then text has no
 * width and draws nothing. */
#ifndef SEGSIM_RENDER_FONT_H
#define SEGSIM_RENDER_FONT_H

#include "sim/outputs/render/canvas.h"

enum {
    SEGSIM_MAX_TEXT_SIZE = 512 /* larger text is drawn at this size */
};

typedef enum segsim_face {
    SEGSIM_FACE_SANS,
    SEGSIM_FACE_BOLD,
    SEGSIM_FACE_MONO,
    SEGSIM_FACE_COUNT,
} segsim_face;

/* A character's picture. */
typedef struct segsim_letter {
    segsim_rect box; /* from the pen, which is on the baseline */
    int advance;
    const uint8_t *coverage;
} segsim_letter;

typedef struct segsim_font segsim_font;

/* The first member of a provider's own struct. A font belongs to one thread at a time. */
struct segsim_font {
    /* NULL if it cannot be drawn at all. The letter lasts until the next call. */
    const segsim_letter *(*letter)(segsim_font *font, segsim_face face, int size,
                                   uint32_t character);
    /* The provider sets these as it is asked for letters. */
    bool is_absent;   /* no font is installed at all */
    uint32_t missing; /* the first character that no font had, or 0 */
};

typedef struct segsim_font_advice {
    char text[160];
} segsim_font_advice;

/* A sentence on the text that could not be drawn so far, with the package to install. It is empty
 * if all could be. */
segsim_font_advice segsim_advise_on_font(const segsim_font *font);

typedef struct segsim_pen {
    segsim_font *font;
    segsim_face face;
    int size; /* the em, in pixels; a line needs about 1.3 of it */
    segsim_colour colour;
} segsim_pen;

typedef enum segsim_align {
    SEGSIM_ALIGN_LEFT,
    SEGSIM_ALIGN_CENTRE,
    SEGSIM_ALIGN_RIGHT,
} segsim_align;

/* Text is one line of UTF-8. Bad bytes and control characters show as U+FFFD. */
int segsim_text_width(const segsim_pen *pen, const char *text);

/* Where the next line starts if text is wrapped at `width`: after a newline, after a space if there
 * is one, and after one character at least. */
const char *segsim_next_line(const segsim_pen *pen, const char *text, int width);

/* Returns the x at which more text would follow. */
int segsim_draw_text(const segsim_canvas *canvas, const segsim_pen *pen, int x, int baseline,
                     const char *text);

/* Midway down the box. Text that is too wide for it ends in an ellipsis. */
void segsim_draw_text_in(const segsim_canvas *canvas, const segsim_pen *pen, segsim_rect box,
                         segsim_align align, const char *text);

#endif
