/* One LED at one size: its shape, its hot core and its halo, and how they look at any power.
 *
 * A power of 1 is an LED that is on for the whole of its slot in the chip's power-on mode. */
#ifndef SEGSIM_RENDER_LED_GLOW_H
#define SEGSIM_RENDER_LED_GLOW_H

#include "sim/outputs/render/bloom.h"
#include "sim/outputs/render/led_mask.h"

typedef struct segsim_led_glow {
    segsim_wiring wiring;
    segsim_colour colour;
    float glare; /* the strength of its halo; 1 is usual */
    segsim_rect pixels;
    uint8_t *tones; /* an index into a palette for each pixel */
    segsim_halo halo;
} segsim_led_glow;

/* The colours of the last LED drawn, which usually suit the next. It starts as zeros. */
typedef struct segsim_glow_palette {
    segsim_colour colour;
    float power;
    segsim_colour tones[UINT8_MAX + 1];
} segsim_glow_palette;

/* Completes a glow whose first three members are set, and draws the dark LED on `unlit`. False
 * without memory, after which it may still be destroyed. */
bool segsim_led_glow_create(segsim_led_glow *glow, const segsim_led_mask *led_mask,
                            const segsim_canvas *unlit, const segsim_bloom *bloom);
void segsim_led_glow_destroy(segsim_led_glow *glow);

void segsim_led_glow_add_halo(const segsim_led_glow *glow, segsim_bloom *bloom, float power);

/* On a picture that has its corner at (x, y). */
void segsim_led_glow_draw(const segsim_led_glow *glow, segsim_glow_palette *palette,
                          const segsim_canvas *canvas, int x, int y, float power);

#endif
