/* One LED at one size: its shape, its hot core and its halo, and how they look at any power.
 *
 * A power of 1 is an LED that is on for the whole of its slot in the chip's power-on mode. */
#ifndef SEGSIM_RENDER_LAMP_H
#define SEGSIM_RENDER_LAMP_H

#include "sim/render/bloom.h"
#include "sim/render/stencil.h"

typedef struct segsim_lamp {
    segsim_wiring wiring;
    segsim_colour colour;
    segsim_rect pixels;
    uint8_t *coverage;
    uint8_t *depth; /* how near each pixel is to the core */
    segsim_halo halo;
} segsim_lamp;

/* Gives a lamp its shape. False without memory, after which it may still be destroyed. */
bool segsim_lamp_shape(segsim_lamp *lamp, const segsim_stencil *stencil, const segsim_bloom *bloom);
void segsim_lamp_destroy(segsim_lamp *lamp);

void segsim_lamp_draw_unlit(const segsim_lamp *lamp, const segsim_canvas *canvas);
void segsim_lamp_add_halo(const segsim_lamp *lamp, segsim_bloom *bloom, float power);

/* On a picture that has its corner at (x, y). */
void segsim_lamp_draw_lit(const segsim_lamp *lamp, const segsim_canvas *canvas, int x, int y,
                          float power);

#endif
