/* Bloom: the light that scatters in the glass and the eye. It is smooth, so it is summed in linear
 * light on a coarse grid of cells, and only then encoded and stretched over the pixels. */
#ifndef SEGSIM_RENDER_BLOOM_H
#define SEGSIM_RENDER_BLOOM_H

#include "sim/outputs/render/canvas.h"

enum {
    SEGSIM_CHANNELS = 4, /* in the order of a pixel's bytes, from the lowest; the last is unused */
    SEGSIM_BLOOM_STEPS = 4096,
};

typedef struct segsim_linear {
    float channels[SEGSIM_CHANNELS];
} segsim_linear;

segsim_linear segsim_to_linear(segsim_colour colour);
segsim_colour segsim_from_linear(segsim_linear light);

/* Nearly a Gaussian blur, with darkness all round, in a time that `sigma` does not change. */
void segsim_blur(float *values, int width, int height, float sigma);

/* What one LED adds to the bloom. */
typedef struct segsim_halo {
    segsim_rect cells;
    float *weights; /* for the caller to free */
} segsim_halo;

typedef struct segsim_bloom {
    int cell; /* in pixels */
    int columns, rows;
    segsim_linear *light;
    segsim_rect lit;     /* the cells that may have any */
    uint16_t *stretched; /* two rows of cells, at the pixels' width */
    uint16_t encoded[SEGSIM_BLOOM_STEPS];
} segsim_bloom;

/* For a picture of this size. False without memory, after which it may still be destroyed. */
bool segsim_bloom_create(segsim_bloom *bloom, int width, int height);
void segsim_bloom_destroy(segsim_bloom *bloom);

/* The halo of a shape that covers these pixels and is `stroke` thick. False without memory. */
bool segsim_bloom_make_halo(const segsim_bloom *bloom, segsim_halo *halo, segsim_rect pixels,
                            const uint8_t *coverage, float stroke);

void segsim_bloom_add(segsim_bloom *bloom, const segsim_halo *halo, segsim_linear light);

/* Adds the light so far to a picture that has its corner at (x, y), and clears it. */
void segsim_bloom_draw(segsim_bloom *bloom, const segsim_canvas *canvas, int x, int y);

#endif
