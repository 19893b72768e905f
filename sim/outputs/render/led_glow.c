#include "sim/outputs/render/led_glow.h"

#include <math.h>
#include <stdlib.h>

#include "sim/outputs/render/float_math.h"

/* A pixel's tone goes from outside the shape, through its anti-aliased edge, to its core. */
enum {
    EDGE_TONES = 40,
    CORE_TONES = 40,
    TONES = EDGE_TONES + CORE_TONES + 1,
    RUN = 256, /* pixels that are coloured at a time */
};

/* The brightest that any chip gets: 14/16 in a mode with five slots in place of eight. One grid on
 * its own, in slow motion, is shown no brighter. */
static const float most_power = 1.4F;

/* Turns coverage into tones. The core is where the shape stays bright when it is blurred. */
static bool find_tones(segsim_led_glow *glow, size_t count, float stroke) {
    float *blurred = malloc(count * sizeof *blurred);
    if (!blurred) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        blurred[i] = glow->tones[i];
    }
    segsim_blur(blurred, glow->pixels.width, glow->pixels.height, stroke * 0.35F);
    float peak = 1;
    for (size_t i = 0; i < count; i++) {
        peak = segsim_maxf(blurred[i], peak);
    }
    for (size_t i = 0; i < count; i++) {
        const float coverage = (float)glow->tones[i] / 255;
        const float depth = segsim_clamp01(2 * blurred[i] / peak - 1) * coverage * coverage;
        glow->tones[i] = (uint8_t)lrintf(coverage * (EDGE_TONES + CORE_TONES * depth));
    }
    free(blurred);
    return true;
}

bool segsim_led_glow_create(segsim_led_glow *glow, const segsim_led_mask *led_mask,
                            const segsim_canvas *unlit, const segsim_bloom *bloom) {
    const segsim_canvas *shape = &led_mask->canvas;
    const size_t count = (size_t)shape->width * (size_t)shape->height;
    glow->pixels = (segsim_rect){led_mask->x, led_mask->y, shape->width, shape->height};
    glow->tones = malloc(count);
    if (!glow->tones) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        glow->tones[i] = (uint8_t)shape->pixels[i];
    }
    const segsim_colour plastic = segsim_mix(0xB4B4B4, glow->colour, 0.25F);
    segsim_fill_mask(unlit, glow->pixels, glow->tones, segsim_translucent(plastic, 0.085F));
    return segsim_bloom_make_halo(bloom, &glow->halo, glow->pixels, glow->tones,
                                  led_mask->stroke) &&
           find_tones(glow, count, led_mask->stroke);
}

void segsim_led_glow_destroy(segsim_led_glow *glow) {
    free(glow->tones);
    free(glow->halo.weights);
}

/* The five upper levels lie within 40 % of each other, at the top of what a monitor can give. So,
 * as in a photograph, they differ by their bloom and by how far the core burns out. */

void segsim_led_glow_add_halo(const segsim_led_glow *glow, segsim_bloom *bloom, float power) {
    power = segsim_minf(power, most_power);
    const float strength = glow->glare * (0.5F * sqrtf(power) + 0.5F * powf(power, 2.7F));
    segsim_linear light = segsim_to_linear(glow->colour);
    for (int i = 0; i < SEGSIM_CHANNELS; i++) {
        light.channels[i] *= strength;
    }
    segsim_bloom_add(bloom, &glow->halo, light);
}

static void make_palette(segsim_colour colour, float power, segsim_colour palette[TONES]) {
    const segsim_linear hue = segsim_to_linear(colour);
    /* The eye, adapted to the dark, sees a dim LED as brighter than a meter does. */
    const float body = segsim_minf(1.06F * powf(power, 0.56F), 1);
    const float heat = segsim_maxf(logf(power / 0.5F), 0);
    const float burn = heat * heat * (0.6F + 0.9F * heat);
    for (int tone = 0; tone < TONES; tone++) {
        const float coverage = segsim_clamp01((float)tone / EDGE_TONES);
        const float depth = segsim_clamp01((float)(tone - EDGE_TONES) / CORE_TONES);
        segsim_linear light = {{0}};
        for (int i = 0; i < 3; i++) {
            const float own =
                segsim_minf(hue.channels[i] * body * (0.8F + 0.2F * depth + burn), hue.channels[i]);
            /* Green burns out before blue, so that red goes by way of orange, not pink. */
            const float spill = burn * (0.1F + 0.9F * depth * depth) *
                                (0.12F + (i ? 4 : 1.4F) * sqrtf(hue.channels[i]));
            light.channels[i] = coverage * coverage * (own + (1 - own) * spill / (1 + spill));
        }
        palette[tone] = segsim_from_linear(light);
    }
}

/* Written for the compiler to vectorise. */
static void lighten(uint8_t *restrict bytes, const uint8_t *restrict lit, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bytes[i] = lit[i] > bytes[i] ? lit[i] : bytes[i];
    }
}

void segsim_led_glow_draw(const segsim_led_glow *glow, segsim_glow_palette *palette,
                          const segsim_canvas *canvas, int x, int y, float power) {
    if (palette->colour != glow->colour || palette->power != power) {
        palette->colour = glow->colour;
        palette->power = power;
        make_palette(glow->colour, segsim_minf(power, most_power), palette->tones);
    }
    const segsim_rect rect = {x + glow->pixels.x, y + glow->pixels.y, glow->pixels.width,
                              glow->pixels.height};
    const segsim_rect area = segsim_rect_overlap(canvas->clip, rect);
    const size_t width = (size_t)area.width;
    segsim_colour lit[RUN] = {0};
    for (int line = area.y; line < area.y + area.height; line++) {
        uint32_t *row = segsim_canvas_row(canvas, line) + area.x;
        const uint8_t *tones =
            glow->tones + (ptrdiff_t)(line - rect.y) * rect.width + (area.x - rect.x);
        for (size_t done = 0; done < width; done += RUN) {
            const size_t count = width - done < RUN ? width - done : RUN;
            for (size_t i = 0; i < count; i++) {
                lit[i] = palette->tones[tones[done + i]];
            }
            lighten((uint8_t *)(row + done), (const uint8_t *)lit, count * sizeof *lit);
        }
    }
}
