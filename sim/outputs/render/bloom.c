#include "sim/outputs/render/bloom.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/outputs/render/float_math.h"

enum {
    MOST_CELLS = 40000,
    WHOLE_SHARE = 1 << 14,
    FRACTION_BITS = 8, /* of an encoded channel */
};

/* A halo is a tight glow and a wide haze. Their spread is in strokes. */
static const struct {
    float spread;
    float weight;
} layers[] = {{0.55F, 0.6F}, {2.6F, 0.27F}};
static const float halo_reach = 9;

/* The bloom is added to encoded pixels, so it is encoded as a rise from their usual darkness. */
static const float glass_light = 0.004F;

segsim_linear segsim_to_linear(segsim_colour colour) {
    segsim_linear light = {{0}};
    for (unsigned i = 0; i < 3; i++) {
        const float value = (float)(colour >> 8 * i & 0xFF) / 255;
        light.channels[i] =
            value < 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
    }
    return light;
}

static float to_srgb(float light) {
    return light < 0.0031308F ? light * 12.92F : 1.055F * powf(light, 1 / 2.4F) - 0.055F;
}

segsim_colour segsim_from_linear(segsim_linear light) {
    segsim_colour colour = 0;
    for (unsigned i = 0; i < 3; i++) {
        colour |= (segsim_colour)lrintf(255 * to_srgb(segsim_clamp01(light.channels[i]))) << 8 * i;
    }
    return colour;
}

/* A one-pole low-pass filter along each of `lanes` lines of `count` values, `step` apart. */
static void smooth(float *first, int count, ptrdiff_t step, int lanes, ptrdiff_t lane_step,
                   float kept) {
    for (int lane = 0; lane < lanes; lane++) {
        first[lane * lane_step] *= 1 - kept;
    }
    for (int i = 1; i < count; i++) {
        float *values = first + i * step;
        for (int lane = 0; lane < lanes; lane++) {
            float *value = &values[lane * lane_step];
            /* The last term keeps a long tail out of the slow, denormal numbers. */
            *value += kept * (value[-step] - *value) + 1e-20F;
        }
    }
}

void segsim_blur(float *values, int width, int height, float sigma) {
    /* Four passes on each axis, each with a quarter of the variance. */
    const float variance = sigma * sigma / 4;
    const float kept = 2 * variance / (2 * variance + 1 + sqrtf(4 * variance + 1));
    for (int round = 0; round < 2; round++) {
        smooth(values, width, 1, height, width, kept);
        smooth(values + width - 1, width, -1, height, width, kept);
        smooth(values, height, width, width, 1, kept);
        smooth(values + (ptrdiff_t)(height - 1) * width, height, -width, width, 1, kept);
    }
}

static size_t stretched_size(const segsim_bloom *bloom) {
    return (size_t)bloom->columns * (size_t)bloom->cell * SEGSIM_CHANNELS;
}

/* Cell n has its centre on pixel n * cell. */
bool segsim_bloom_create(segsim_bloom *bloom, int width, int height) {
    const int cell = 1 + (int)sqrtf((float)width * (float)height / MOST_CELLS);
    *bloom = (segsim_bloom){.cell = cell, .columns = width / cell + 2, .rows = height / cell + 2};
    bloom->light = calloc((size_t)bloom->columns * (size_t)bloom->rows, sizeof *bloom->light);
    bloom->stretched = calloc(2 * stretched_size(bloom), sizeof *bloom->stretched);
    for (int i = 0; i < SEGSIM_BLOOM_STEPS; i++) {
        const float light = (float)i / SEGSIM_BLOOM_STEPS;
        const float rise = to_srgb(glass_light + light / (1 + light)) - to_srgb(glass_light);
        bloom->encoded[i] = (uint16_t)(rise * (255 << FRACTION_BITS));
    }
    return bloom->light && bloom->stretched;
}

void segsim_bloom_destroy(segsim_bloom *bloom) {
    free(bloom->light);
    free(bloom->stretched);
    bloom->light = NULL;
    bloom->stretched = NULL;
}

/* Shares each pixel between the four cells round it, so that the halo is centred on its shape. */
static void sum_into_cells(const segsim_bloom *bloom, segsim_rect cells, float *sums,
                           segsim_rect pixels, const uint8_t *coverage) {
    const int cell = bloom->cell;
    const segsim_rect within = segsim_rect_overlap(
        pixels, (segsim_rect){cells.x * cell, cells.y * cell, (cells.width - 1) * cell,
                              (cells.height - 1) * cell});
    for (int y = within.y; y < within.y + within.height; y++) {
        const uint8_t *row = coverage + (ptrdiff_t)(y - pixels.y) * pixels.width;
        const float down = (float)(y % cell) / (float)cell;
        float *above = sums + (ptrdiff_t)(y / cell - cells.y) * cells.width;
        float *below = above + cells.width;
        for (int x = within.x; x < within.x + within.width; x++) {
            const float light = (float)row[x - pixels.x] / (float)(255 * cell * cell);
            const float right = light * (float)(x % cell) / (float)cell;
            const int column = x / cell - cells.x;
            above[column] += (light - right) * (1 - down);
            above[column + 1] += right * (1 - down);
            below[column] += (light - right) * down;
            below[column + 1] += right * down;
        }
    }
}

/* From 1 on the shape to 0 at `reach` beyond it. */
static float taper(int cell, int cell_size, int start, int length, float reach) {
    const float from_middle = fabsf((float)(cell * cell_size - start) - (float)length / 2);
    const float beyond = segsim_clamp01((from_middle - (float)length / 2) / reach);
    return 1 - beyond * beyond * beyond;
}

bool segsim_bloom_make_halo(const segsim_bloom *bloom, segsim_halo *halo, segsim_rect pixels,
                            const uint8_t *coverage, float stroke) {
    const int cell = bloom->cell;
    const float reach = stroke * halo_reach + (float)cell;
    const segsim_rect core = {pixels.x / cell, pixels.y / cell, pixels.width / cell + 2,
                              pixels.height / cell + 2};
    const segsim_rect cells = segsim_rect_overlap(segsim_rect_inset(core, -(int)reach / cell - 1),
                                                  (segsim_rect){0, 0, bloom->columns, bloom->rows});
    const size_t count = (size_t)cells.width * (size_t)cells.height;
    *halo = (segsim_halo){cells, calloc(count + 1, sizeof *halo->weights)};
    float *layer = calloc(count + 1, sizeof *layer);
    const bool made = halo->weights && layer;
    if (made) {
        sum_into_cells(bloom, cells, layer, pixels, coverage);
    }
    for (size_t i = 0; made && count && i < SEGSIM_COUNT(layers); i++) {
        segsim_blur(layer, cells.width, cells.height, stroke * layers[i].spread / (float)cell);
        for (int y = 0, at = 0; y < cells.height; y++) {
            const float weight =
                layers[i].weight * taper(cells.y + y, cell, pixels.y, pixels.height, reach);
            for (int x = 0; x < cells.width; x++, at++) {
                halo->weights[at] +=
                    layer[at] * weight * taper(cells.x + x, cell, pixels.x, pixels.width, reach);
            }
        }
    }
    free(layer);
    return made;
}

static segsim_linear *light_at(const segsim_bloom *bloom, int column, int row) {
    return bloom->light + (ptrdiff_t)row * bloom->columns + column;
}

static segsim_rect bounding_rect(segsim_rect a, segsim_rect b) {
    const int x = a.x < b.x ? a.x : b.x;
    const int y = a.y < b.y ? a.y : b.y;
    const int right = a.x + a.width > b.x + b.width ? a.x + a.width : b.x + b.width;
    const int bottom = a.y + a.height > b.y + b.height ? a.y + a.height : b.y + b.height;
    return (segsim_rect){x, y, right - x, bottom - y};
}

void segsim_bloom_add(segsim_bloom *bloom, const segsim_halo *halo, segsim_linear light) {
    const segsim_rect cells = halo->cells;
    for (int y = 0; y < cells.height; y++) {
        segsim_linear *restrict sums = light_at(bloom, cells.x, cells.y + y);
        const float *restrict weights = halo->weights + (ptrdiff_t)y * cells.width;
        for (int x = 0; x < cells.width; x++) {
            for (int i = 0; i < SEGSIM_CHANNELS; i++) {
                sums[x].channels[i] += weights[x] * light.channels[i];
            }
        }
    }
    bloom->lit = bloom->lit.width ? bounding_rect(bloom->lit, cells) : cells;
}

typedef int32_t encoded_cell __attribute__((vector_size(SEGSIM_CHANNELS * sizeof(int32_t))));
typedef uint16_t encoded_pixel __attribute__((vector_size(SEGSIM_CHANNELS * sizeof(uint16_t))));

/* The channels as a pixel's bytes lie in memory. */
static encoded_cell encode(const segsim_bloom *bloom, const segsim_linear *light) {
    encoded_cell cell = {0};
    for (int i = 0; i < 3; i++) {
        const float step =
            segsim_minf(light->channels[i] * SEGSIM_BLOOM_STEPS, SEGSIM_BLOOM_STEPS - 1);
        cell[__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 3 - i : i] = bloom->encoded[(int)step];
    }
    return cell;
}

/* Encodes the lit part of a row of cells, and fills in the pixels between them. */
static void stretch(const segsim_bloom *bloom, int row, uint16_t *pixels) {
    const segsim_linear *cells = light_at(bloom, bloom->lit.x, row);
    const int32_t share = WHOLE_SHARE / bloom->cell; /* multiplying is quicker than dividing */
    encoded_cell left = encode(bloom, &cells[0]);
    for (int column = 1; column < bloom->lit.width; column++) {
        const encoded_cell right = encode(bloom, &cells[column]);
        const encoded_cell step = (right - left) * share / WHOLE_SHARE;
        const encoded_pixel rise = __builtin_convertvector(step, encoded_pixel);
        encoded_pixel value = __builtin_convertvector(left, encoded_pixel);
        for (int x = 0; x < bloom->cell; x++, value += rise, pixels += SEGSIM_CHANNELS) {
            memcpy(pixels, &value, sizeof value);
        }
        left = right;
    }
}

/* `down` goes from 0 at `above` towards 65536 at `below`. Written for the compiler to vectorise. */
static void brighten(uint8_t *restrict bytes, const uint16_t *restrict above,
                     const uint16_t *restrict below, size_t count, uint16_t down) {
    const uint16_t up = (uint16_t)~down;
    for (size_t i = 0; i < count; i++) {
        const uint16_t from_above = (uint16_t)((uint32_t)above[i] * up >> 16);
        const uint16_t from_below = (uint16_t)((uint32_t)below[i] * down >> 16);
        const uint8_t rise = (uint8_t)((uint16_t)(from_above + from_below + 128) >> FRACTION_BITS);
        const uint8_t room = (uint8_t)~bytes[i];
        bytes[i] = (uint8_t)(bytes[i] + (rise < room ? rise : room));
    }
}

void segsim_bloom_draw(segsim_bloom *bloom, const segsim_canvas *canvas, int x, int y) {
    const segsim_rect lit = bloom->lit;
    const int cell = bloom->cell;
    uint16_t *const rows[] = {bloom->stretched, bloom->stretched + stretched_size(bloom)};
    for (int row = 0; row < lit.height; row++) {
        stretch(bloom, lit.y + row, rows[row % 2]);
        memset(light_at(bloom, lit.x, lit.y + row), 0, (size_t)lit.width * sizeof *bloom->light);
        const segsim_rect band = {x + lit.x * cell, y + (lit.y + row - 1) * cell,
                                  (lit.width - 1) * cell, row ? cell : 0};
        const segsim_rect area = segsim_rect_overlap(canvas->clip, band);
        const ptrdiff_t skipped = (ptrdiff_t)(area.x - band.x) * SEGSIM_CHANNELS;
        for (int line = area.y; line < area.y + area.height; line++) {
            brighten((uint8_t *)(segsim_canvas_row(canvas, line) + area.x),
                     rows[(row + 1) % 2] + skipped, rows[row % 2] + skipped,
                     (size_t)area.width * SEGSIM_CHANNELS,
                     (uint16_t)((line - band.y) * (1 << 16) / cell));
        }
    }
    bloom->lit = (segsim_rect){0};
}
