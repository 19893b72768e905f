#include "sim/render/lamp.h"

#include <math.h>
#include <stdlib.h>

#include "sim/render/pixel.h"

enum {
    DEPTHS = 48
};

/* The brightest that any chip gets: 14/16 in a mode with five slots in place of eight. One grid on
 * its own, in slow motion, is shown no brighter. */
static const float most_power = 1.4F;

static void find_core(segsim_lamp *lamp, float *blurred, size_t count, float stroke) {
    segsim_blur(blurred, lamp->pixels.width, lamp->pixels.height, stroke * 0.4F);
    float peak = 1e-6F;
    for (size_t i = 0; i < count; i++) {
        peak = segsim_most(blurred[i], peak);
    }
    /* An edge has about half of the peak. */
    for (size_t i = 0; i < count; i++) {
        lamp->depth[i] = (uint8_t)(segsim_unit(2 * blurred[i] / peak - 1) * (DEPTHS - 1) + 0.5F);
    }
}

bool segsim_lamp_shape(segsim_lamp *lamp, const segsim_stencil *stencil,
                       const segsim_bloom *bloom) {
    const segsim_canvas *shape = &stencil->canvas;
    const size_t count = (size_t)shape->width * (size_t)shape->height;
    lamp->pixels = (segsim_rect){stencil->x, stencil->y, shape->width, shape->height};
    lamp->coverage = malloc(count);
    lamp->depth = malloc(count);
    float *blurred = malloc(count * sizeof *blurred);
    const bool made = lamp->coverage && lamp->depth && blurred;
    if (made) {
        for (size_t i = 0; i < count; i++) {
            lamp->coverage[i] = (uint8_t)shape->pixels[i];
            blurred[i] = lamp->coverage[i];
        }
        find_core(lamp, blurred, count, stencil->stroke);
    }
    free(blurred);
    return made && segsim_bloom_make_halo(bloom, &lamp->halo, lamp->pixels, lamp->coverage,
                                          stencil->stroke);
}

void segsim_lamp_destroy(segsim_lamp *lamp) {
    free(lamp->coverage);
    free(lamp->depth);
    free(lamp->halo.weights);
}

void segsim_lamp_draw_unlit(const segsim_lamp *lamp, const segsim_canvas *canvas) {
    const segsim_colour plastic = segsim_mix(0xB4B4B4, lamp->colour, 0.25F);
    segsim_fill_mask(canvas, lamp->pixels, lamp->coverage, segsim_translucent(plastic, 0.085F));
}

/* The five upper levels lie within 40 % of each other, at the top of what a monitor can give. So,
 * as in a photograph, they differ by their bloom and by how far the core burns out. */

void segsim_lamp_add_halo(const segsim_lamp *lamp, segsim_bloom *bloom, float power) {
    power = segsim_least(power, most_power);
    const float strength = power * (0.25F + 0.75F * segsim_least(power * power, 1));
    segsim_linear light = segsim_to_linear(lamp->colour);
    for (int i = 0; i < SEGSIM_CHANNELS; i++) {
        light.channels[i] *= strength;
    }
    segsim_bloom_add(bloom, &lamp->halo, light);
}

typedef struct shade {
    uint8_t channels[3];
} shade;

static void make_shades(segsim_colour colour, float power, shade shades[DEPTHS]) {
    const segsim_linear hue = segsim_to_linear(colour);
    const float body = segsim_least(1.12F * powf(power, 0.78F), 1);
    const float heat = segsim_most(logf(power / 0.52F), 0);
    for (int depth = 0; depth < DEPTHS; depth++) {
        const float core = (float)depth / (DEPTHS - 1);
        const float burn = heat * heat * (0.12F + 0.88F * core * core);
        for (int i = 0; i < 3; i++) {
            /* A channel that the colour already has burns out sooner: red goes by way of orange. */
            const float own = hue.channels[i] * body * (0.66F + 0.34F * core);
            const float spill = burn * (0.1F + 4 * sqrtf(hue.channels[i]) * (i ? 1 : 0.4F));
            const float light = own + (1 - own) * spill / (1 + spill);
            shades[depth].channels[i] = (uint8_t)(255 * segsim_to_srgb(light) + 0.5F);
        }
    }
}

void segsim_lamp_draw_lit(const segsim_lamp *lamp, const segsim_canvas *canvas, int x, int y,
                          float power) {
    shade shades[DEPTHS];
    make_shades(lamp->colour, segsim_least(power, most_power), shades);
    const segsim_rect rect = {x + lamp->pixels.x, y + lamp->pixels.y, lamp->pixels.width,
                              lamp->pixels.height};
    const segsim_rect area = segsim_rect_overlap(canvas->clip, rect);
    for (int line = area.y; line < area.y + area.height; line++) {
        uint32_t *row = segsim_canvas_row(canvas, line) + area.x;
        const ptrdiff_t first = (ptrdiff_t)(line - rect.y) * rect.width + (area.x - rect.x);
        for (int i = 0; i < area.width; i++) {
            const unsigned coverage = lamp->coverage[first + i];
            const shade *lit = &shades[lamp->depth[first + i]];
            uint32_t pixel = row[i];
            /* Light only adds: each channel rises towards the lamp's, and never falls. */
            for (unsigned channel = 0; coverage && channel < 3; channel++) {
                const unsigned under = pixel >> 8 * channel & 0xFF;
                const unsigned over = lit->channels[channel];
                pixel += (over > under ? (over - under) * (coverage + 1) >> 8 : 0) << 8 * channel;
            }
            row[i] = pixel;
        }
    }
}
