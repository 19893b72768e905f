#include "sim/outputs/render/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/outputs/render/float_math.h"

static unsigned byte_of(float share) {
    return (unsigned)(segsim_clamp01(share) * 255 + 0.5F);
}

static unsigned opacity_of(segsim_colour colour) {
    return 255 - (colour >> 24);
}

static uint32_t blend(uint32_t under, segsim_colour over, unsigned opacity) {
    const unsigned weight = opacity + (opacity >> 7);
    const uint32_t red_blue = (over & 0xFF00FF) * weight + (under & 0xFF00FF) * (256 - weight);
    const uint32_t green = (over & 0xFF00) * weight + (under & 0xFF00) * (256 - weight);
    return ((red_blue + 0x800080) >> 8 & 0xFF00FF) | ((green + 0x8000) >> 8 & 0xFF00);
}

static void paint(uint32_t *pixel, segsim_colour colour, float coverage) {
    *pixel = blend(*pixel, colour, byte_of(coverage) * opacity_of(colour) / 255);
}

segsim_colour segsim_mix(segsim_colour from, segsim_colour to, float amount) {
    return blend(from, to, byte_of(amount));
}

segsim_colour segsim_translucent(segsim_colour colour, float opacity) {
    return (colour & 0xFFFFFF) | (255 - byte_of(opacity)) << 24;
}

static int shared_length(int start, int64_t end_a, int64_t end_b) {
    const int64_t end = end_a < end_b ? end_a : end_b;
    return end > start ? (int)(end - start) : 0;
}

segsim_rect segsim_rect_overlap(segsim_rect a, segsim_rect b) {
    segsim_rect both = {.x = a.x > b.x ? a.x : b.x, .y = a.y > b.y ? a.y : b.y};
    both.width = shared_length(both.x, (int64_t)a.x + a.width, (int64_t)b.x + b.width);
    both.height = shared_length(both.y, (int64_t)a.y + a.height, (int64_t)b.y + b.height);
    return both.width && both.height ? both : (segsim_rect){0};
}

segsim_rect segsim_rect_inset(segsim_rect rect, int margin) {
    return (segsim_rect){rect.x + margin, rect.y + margin, rect.width - 2 * margin,
                         rect.height - 2 * margin};
}

bool segsim_rect_contains(segsim_rect rect, int x, int y) {
    return segsim_rect_overlap(rect, (segsim_rect){x, y, 1, 1}).width != 0;
}

segsim_canvas segsim_canvas_over(uint32_t *pixels, int width, int height, int stride) {
    segsim_canvas canvas = {.width = width, .height = height, .stride = stride};
    canvas.pixels = pixels;
    canvas.clip = (segsim_rect){0, 0, width, height};
    return canvas;
}

bool segsim_canvas_create(segsim_canvas *canvas, int width, int height) {
    width = width > 1 ? width : 1;
    height = height > 1 ? height : 1;
    uint32_t *pixels = calloc((size_t)width * (size_t)height, sizeof *pixels);
    *canvas = pixels ? segsim_canvas_over(pixels, width, height, width) : (segsim_canvas){0};
    return pixels != NULL;
}

void segsim_canvas_destroy(segsim_canvas *canvas) {
    free(canvas->pixels);
    *canvas = (segsim_canvas){0};
}

segsim_canvas segsim_canvas_clipped(const segsim_canvas *canvas, segsim_rect clip) {
    segsim_canvas view = *canvas;
    view.clip = segsim_rect_overlap(canvas->clip, clip);
    return view;
}

void segsim_fill(const segsim_canvas *canvas, segsim_rect rect, segsim_colour colour) {
    const segsim_rect area = segsim_rect_overlap(canvas->clip, rect);
    const unsigned opacity = opacity_of(colour);
    for (int y = area.y; y < area.y + area.height; y++) {
        uint32_t *row = segsim_canvas_row(canvas, y) + area.x;
        for (int x = 0; x < area.width; x++) {
            row[x] = opacity == 255 ? colour : blend(row[x], colour, opacity);
        }
    }
}

void segsim_blit(const segsim_canvas *canvas, int x, int y, const segsim_canvas *source) {
    const segsim_rect area =
        segsim_rect_overlap(canvas->clip, (segsim_rect){x, y, source->width, source->height});
    for (int row = area.y; row < area.y + area.height; row++) {
        memcpy(segsim_canvas_row(canvas, row) + area.x,
               segsim_canvas_row(source, row - y) + (area.x - x),
               (size_t)area.width * sizeof *canvas->pixels);
    }
}

void segsim_fill_mask(const segsim_canvas *canvas, segsim_rect rect, const uint8_t *coverage,
                      segsim_colour colour) {
    const segsim_rect area = segsim_rect_overlap(canvas->clip, rect);
    const unsigned opacity = opacity_of(colour) + 1;
    for (int y = area.y; y < area.y + area.height; y++) {
        uint32_t *row = segsim_canvas_row(canvas, y) + area.x;
        const uint8_t *mask = coverage + (ptrdiff_t)(y - rect.y) * rect.width + (area.x - rect.x);
        for (int x = 0; x < area.width; x++) {
            row[x] = blend(row[x], colour, mask[x] * opacity >> 8);
        }
    }
}

/* Shapes are anti-aliased by the distance from each pixel's centre to their edge. */

typedef struct rounded {
    segsim_rect rect;
    float radius;
    float thickness; /* infinite for a fill */
} rounded;

/* How far a pixel is from the nearer end of a side. */
static float depth_along(int pixel, int start, int length) {
    const float from_start = (float)pixel - (float)start + 0.5F;
    return segsim_minf(from_start, (float)length - from_start);
}

static float rounded_coverage(const rounded *shape, float depth_x, float depth_y) {
    const float dx = shape->radius - depth_x;
    const float dy = shape->radius - depth_y;
    const float depth =
        dx > 0 && dy > 0 ? shape->radius - sqrtf(dx * dx + dy * dy) : segsim_minf(depth_x, depth_y);
    return segsim_clamp01(depth + 0.5F) - segsim_clamp01(depth - shape->thickness + 0.5F);
}

/* Only the ends of a row differ from its middle. */
static void paint_rounded_row(const segsim_canvas *canvas, const rounded *shape, int y,
                              segsim_colour colour) {
    const segsim_rect rect = shape->rect;
    const segsim_rect area = segsim_rect_overlap(canvas->clip, rect);
    const float depth_y = depth_along(y, rect.y, rect.height);
    const float curve = depth_y < shape->radius ? shape->radius : 0;
    const float reach = isinf(shape->thickness) ? curve : shape->radius + shape->thickness;
    const int end = (int)ceilf(segsim_minf(reach, (float)rect.width / 2));
    const segsim_rect middle =
        segsim_rect_overlap(area, (segsim_rect){rect.x + end, y, rect.width - 2 * end, 1});
    const float coverage = rounded_coverage(shape, INFINITY, depth_y);
    if (coverage > 0) {
        segsim_fill(canvas, middle,
                    segsim_translucent(colour, coverage * (float)opacity_of(colour) / 255));
    }
    uint32_t *row = segsim_canvas_row(canvas, y);
    for (int x = area.x; x < area.x + area.width; x++) {
        if (middle.width && x == middle.x) {
            x += middle.width - 1;
        } else {
            const float depth_x = depth_along(x, rect.x, rect.width);
            paint(&row[x], colour, rounded_coverage(shape, depth_x, depth_y));
        }
    }
}

static void paint_rounded(const segsim_canvas *canvas, rounded shape, segsim_colour top,
                          segsim_colour bottom) {
    const segsim_rect rect = shape.rect;
    const segsim_rect area = segsim_rect_overlap(canvas->clip, rect);
    const float side = segsim_minf((float)rect.width, (float)rect.height);
    shape.radius = segsim_maxf(segsim_minf(shape.radius, side / 2), 0);
    for (int y = area.y; y < area.y + area.height; y++) {
        const float down = ((float)y - (float)rect.y) / (float)rect.height;
        paint_rounded_row(canvas, &shape, y, top == bottom ? top : segsim_mix(top, bottom, down));
    }
}

void segsim_fill_rounded(const segsim_canvas *canvas, segsim_rect rect, float radius,
                         segsim_colour colour) {
    paint_rounded(canvas, (rounded){rect, radius, INFINITY}, colour, colour);
}

void segsim_shade_rounded(const segsim_canvas *canvas, segsim_rect rect, float radius,
                          segsim_colour top, segsim_colour bottom) {
    paint_rounded(canvas, (rounded){rect, radius, INFINITY}, top, bottom);
}

void segsim_stroke_rounded(const segsim_canvas *canvas, segsim_rect rect, float radius,
                           float thickness, segsim_colour colour) {
    paint_rounded(canvas, (rounded){rect, radius, segsim_maxf(thickness, 0)}, colour, colour);
}

/* Negative inside. */
static float distance_to_polygon(segsim_point at, const segsim_point *corners, size_t count) {
    float nearest = INFINITY;
    bool inside = false;
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        const segsim_point a = corners[before];
        const segsim_point side = {corners[i].x - a.x, corners[i].y - a.y};
        const segsim_point offset = {at.x - a.x, at.y - a.y};
        const float along = segsim_clamp01((offset.x * side.x + offset.y * side.y) /
                                           (side.x * side.x + side.y * side.y + 1e-9F));
        const segsim_point gap = {offset.x - along * side.x, offset.y - along * side.y};
        nearest = segsim_minf(gap.x * gap.x + gap.y * gap.y, nearest);
        if ((a.y > at.y) != (corners[i].y > at.y) && offset.x < side.x * offset.y / side.y) {
            inside = !inside;
        }
    }
    return inside ? -sqrtf(nearest) : sqrtf(nearest);
}

void segsim_fill_polygon(const segsim_canvas *canvas, const segsim_point *corners, size_t count,
                         float rounding, segsim_colour colour) {
    const segsim_rect area =
        segsim_rect_overlap(canvas->clip, segsim_polygon_bounds(corners, count, rounding));
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x, run = 1; x < area.x + area.width; x += run) {
            const segsim_point centre = {(float)x + 0.5F, (float)y + 0.5F};
            const float depth = rounding - distance_to_polygon(centre, corners, count);
            /* Pixels that are nearer than the edge are on the same side of it. */
            run = (int)segsim_maxf(segsim_minf(fabsf(depth), (float)area.width), 1);
            if (depth >= 1) {
                segsim_fill(canvas, (segsim_rect){x, y, run, 1}, colour);
            } else if (depth > -0.5F) {
                paint(&segsim_canvas_row(canvas, y)[x], colour, depth + 0.5F);
            }
        }
    }
}

void segsim_draw_line(const segsim_canvas *canvas, segsim_point from, segsim_point to,
                      float thickness, segsim_colour colour) {
    segsim_fill_polygon(canvas, (segsim_point[]){from, to}, 2, thickness / 2, colour);
}

static int clamped_int(float value) {
    const float far = 1e9F;
    return (int)segsim_minf(segsim_maxf(value, -far), far);
}

segsim_rect segsim_polygon_bounds(const segsim_point *corners, size_t count, float rounding) {
    segsim_point low = {INFINITY, INFINITY};
    segsim_point high = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        low = (segsim_point){segsim_minf(corners[i].x, low.x), segsim_minf(corners[i].y, low.y)};
        high = (segsim_point){segsim_maxf(corners[i].x, high.x), segsim_maxf(corners[i].y, high.y)};
    }
    const int x = clamped_int(floorf(low.x - rounding - 0.5F));
    const int y = clamped_int(floorf(low.y - rounding - 0.5F));
    return (segsim_rect){x, y, clamped_int(ceilf(high.x + rounding + 0.5F)) - x,
                         clamped_int(ceilf(high.y + rounding + 0.5F)) - y};
}
