/* The shapes of LEDs, as white on a black canvas of their own. */
#ifndef SEGSIM_RENDER_LED_MASK_H
#define SEGSIM_RENDER_LED_MASK_H

#include "sim/outputs/render/font.h"
#include "sim/outputs/render/layout.h"

typedef struct segsim_led_mask {
    segsim_canvas canvas; /* for the caller to destroy */
    int x, y;             /* of its corner on the panel */
    float stroke;         /* the thickness of its shape, in pixels */
} segsim_led_mask;

/* The middle line of a segment, upright and from its digit's centre. The point's has no length. */
typedef struct segsim_bar {
    segsim_point from, to;
    float stroke;
} segsim_bar;

segsim_bar segsim_segment_bar(segsim_box digit, unsigned segment);

/* From a digit's own upright coordinates to the panel's. */
segsim_point segsim_slanted(segsim_box digit, float x, float y);

/* Both are false without memory. `segment` is 0 for a, to 7 for the point. */
bool segsim_make_segment_mask(segsim_led_mask *led_mask, segsim_box digit, unsigned segment);
bool segsim_make_led_mask(segsim_led_mask *led_mask, segsim_box box, const segsim_led *led,
                          segsim_font *font);

/* Draws text across a box, with an em of the box's height, or smaller if it would not fit. */
void segsim_draw_label(const segsim_canvas *canvas, segsim_pen pen, segsim_box box,
                       const char *text);

#endif
