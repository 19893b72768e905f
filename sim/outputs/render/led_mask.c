#include "sim/outputs/render/led_mask.h"

#include <math.h>

#include "sim/base/text.h"
#include "sim/outputs/render/float_math.h"

enum {
    WHITE = 0xFFFFFF,
    SEGMENT_CORNERS = 6,
};

static const float slant = 0.125F;
static const float stroke_share = 0.115F; /* of a digit's height */

static bool create_mask(segsim_led_mask *led_mask, segsim_rect bounds, float stroke) {
    *led_mask = (segsim_led_mask){.x = bounds.x, .y = bounds.y, .stroke = stroke};
    return segsim_canvas_create(&led_mask->canvas, bounds.width, bounds.height);
}

static void paint_polygon(const segsim_led_mask *led_mask, segsim_point *corners, size_t count,
                          float rounding) {
    for (size_t i = 0; i < count; i++) {
        corners[i].x -= (float)led_mask->x;
        corners[i].y -= (float)led_mask->y;
    }
    segsim_fill_polygon(&led_mask->canvas, corners, count, rounding, WHITE);
}

static bool make_polygon_mask(segsim_led_mask *led_mask, segsim_point *corners, size_t count,
                              float rounding, float stroke) {
    if (!create_mask(led_mask, segsim_polygon_bounds(corners, count, rounding), stroke)) {
        return false;
    }
    paint_polygon(led_mask, corners, count, rounding);
    return true;
}

segsim_point segsim_slanted(segsim_box digit, float x, float y) {
    return (segsim_point){digit.x + x - slant * y, digit.y + y};
}

segsim_bar segsim_segment_bar(segsim_box digit, unsigned segment) {
    /* Each runs between two of the digit's six joints. */
    static const segsim_point joints[][2] = {
        {{-1, -1}, {1, -1}}, {{1, -1}, {1, 0}},   {{1, 0}, {1, 1}},  {{-1, 1}, {1, 1}},
        {{-1, 0}, {-1, 1}},  {{-1, -1}, {-1, 0}}, {{-1, 0}, {1, 0}},
    };
    const float stroke = segsim_minf(digit.height * stroke_share, digit.width * 0.2F);
    const float lean = segsim_minf(digit.height * slant, digit.width / 2);
    const segsim_point reach = {(digit.width - lean * 0.6F - stroke) / 2,
                                (digit.height - stroke) / 2};
    if (segment == SEGSIM_COUNT(joints)) {
        const segsim_point centre = {reach.x + stroke * 1.3F, reach.y - stroke * 0.06F};
        return (segsim_bar){centre, centre, stroke};
    }
    const segsim_point *ends = joints[segment];
    return (segsim_bar){{ends[0].x * reach.x, ends[0].y * reach.y},
                        {ends[1].x * reach.x, ends[1].y * reach.y},
                        stroke};
}

bool segsim_make_segment_mask(segsim_led_mask *led_mask, segsim_box digit, unsigned segment) {
    const segsim_bar bar = segsim_segment_bar(digit, segment);
    const segsim_point from = bar.from;
    const float stroke = bar.stroke;
    if (segment == SEGSIM_DIGIT_SEGMENTS - 1) {
        segsim_point centre = segsim_slanted(digit, from.x, from.y);
        return make_polygon_mask(led_mask, &centre, 1, stroke * 0.56F, stroke);
    }
    const bool is_horizontal = from.y == bar.to.y;
    const float length = is_horizontal ? bar.to.x - from.x : bar.to.y - from.y;
    /* A bar with mitred ends, drawn thin and then grown to round its corners. */
    const float rounding = stroke * 0.16F;
    const float half = stroke / 2 - rounding;
    const float tip = stroke * 0.13F + rounding * (float)M_SQRT2;
    const segsim_point outline[SEGMENT_CORNERS] = {
        {tip, 0},          {tip + half, -half},         {length - tip - half, -half},
        {length - tip, 0}, {length - tip - half, half}, {tip + half, half},
    };
    segsim_point corners[SEGMENT_CORNERS];
    for (size_t i = 0; i < SEGMENT_CORNERS; i++) {
        corners[i] = segsim_slanted(digit, from.x + (is_horizontal ? outline[i].x : outline[i].y),
                                    from.y + (is_horizontal ? outline[i].y : outline[i].x));
    }
    return make_polygon_mask(led_mask, corners, SEGMENT_CORNERS, rounding, stroke);
}

static bool make_colon_mask(segsim_led_mask *led_mask, segsim_box box) {
    const float radius = segsim_minf(box.height * 0.13F, box.width / 2);
    const float apart = box.height / 2 - radius;
    segsim_point dots[] = {segsim_slanted(box, 0, -apart), segsim_slanted(box, 0, apart)};
    if (!create_mask(led_mask, segsim_polygon_bounds(dots, 2, radius), 2 * radius)) {
        return false;
    }
    paint_polygon(led_mask, &dots[0], 1, radius);
    paint_polygon(led_mask, &dots[1], 1, radius);
    return true;
}

/* `roundness` is 1 for a disc or a pill. */
static bool make_block_mask(segsim_led_mask *led_mask, segsim_box box, float roundness) {
    const float stroke = segsim_minf(box.width, box.height);
    const float rounding = stroke / 2 * roundness;
    const float dx = box.width / 2 - rounding;
    const float dy = box.height / 2 - rounding;
    segsim_point corners[] = {
        {box.x - dx, box.y - dy},
        {box.x + dx, box.y - dy},
        {box.x + dx, box.y + dy},
        {box.x - dx, box.y + dy},
    };
    return make_polygon_mask(led_mask, corners, SEGSIM_COUNT(corners), rounding, stroke);
}

static bool make_text_mask(segsim_led_mask *led_mask, segsim_box box, const char *text,
                           segsim_font *font) {
    const segsim_box line = {box.x, box.y, box.width, box.height * 1.5F};
    if (!create_mask(led_mask, segsim_box_pixels(line), box.height * 0.2F)) {
        return false;
    }
    box.x -= (float)led_mask->x;
    box.y -= (float)led_mask->y;
    segsim_draw_label(&led_mask->canvas, (segsim_pen){font, SEGSIM_FACE_BOLD, 0, WHITE}, box, text);
    return true;
}

bool segsim_make_led_mask(segsim_led_mask *led_mask, segsim_box box, const segsim_led *led,
                          segsim_font *font) {
    const segsim_pen any_pen = {.font = font, .face = SEGSIM_FACE_BOLD, .size = 16};
    switch (led->shape) {
    case SEGSIM_LED_COLON:
        return make_colon_mask(led_mask, box);
    case SEGSIM_LED_BAR:
        return make_block_mask(led_mask, box, 0.4F);
    case SEGSIM_LED_TEXT:
        if (segsim_text_width(&any_pen, led->label)) {
            return make_text_mask(led_mask, box, led->label, font);
        }
        /* With no font, a bar stands for the text. */
        return make_block_mask(led_mask,
                               (segsim_box){box.x, box.y, box.width * 0.8F, box.height / 2}, 1);
    default:
        return make_block_mask(led_mask, box, 1);
    }
}

void segsim_draw_label(const segsim_canvas *canvas, segsim_pen pen, segsim_box box,
                       const char *text) {
    const int least_legible = 5;
    const segsim_rect rect = segsim_box_pixels(box);
    pen.size = rect.height < SEGSIM_MAX_TEXT_SIZE ? rect.height : SEGSIM_MAX_TEXT_SIZE;
    const int smallest = pen.size * 2 / 3;
    while (pen.size > smallest && segsim_text_width(&pen, text) > rect.width) {
        pen.size -= 1 + pen.size / 16;
    }
    if (pen.size >= least_legible) {
        segsim_draw_text_in(canvas, &pen, rect, SEGSIM_ALIGN_CENTRE, text);
    }
}
