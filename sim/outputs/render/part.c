#include "sim/outputs/render/part.h"

#include <math.h>
#include <stdio.h>

#include "sim/base/text.h"
#include "sim/outputs/render/led_mask.h"

enum {
    POINT = SEGSIM_DIGIT_SEGMENTS - 1,
    LED_REACH = 3, /* pixels around an LED that still count as it */
};

static segsim_bar placed_bar(segsim_box digit, unsigned segment) {
    const segsim_bar bar = segsim_segment_bar(digit, segment);
    return (segsim_bar){segsim_slanted(digit, bar.from.x, bar.from.y),
                        segsim_slanted(digit, bar.to.x, bar.to.y), bar.stroke};
}

/* In strokes. The ends are left out, as three segments may meet there. */
static float distance_to(segsim_bar bar, segsim_point at) {
    const segsim_point along = {bar.to.x - bar.from.x, bar.to.y - bar.from.y};
    const segsim_point off = {at.x - bar.from.x, at.y - bar.from.y};
    const float square = fmaxf(along.x * along.x + along.y * along.y, 1);
    const float share = fminf(fmaxf((off.x * along.x + off.y * along.y) / square, 0.1F), 0.9F);
    return hypotf(off.x - share * along.x, off.y - share * along.y) / fmaxf(bar.stroke, 1);
}

static segsim_panel_part led_at(const segsim_layout *layout, const segsim_board *board, int x,
                                int y, int reach) {
    for (size_t i = 0; i < board->led_count; i++) {
        const segsim_rect lens = segsim_rect_inset(segsim_box_pixels(layout->leds[i]), -reach);
        if (segsim_rect_contains(lens, x, y)) {
            const size_t colour =
                segsim_board_colour_count(board, i) * (size_t)(x - lens.x) / (size_t)lens.width;
            return (segsim_panel_part){.kind = SEGSIM_PART_LED, .index = i + colour};
        }
    }
    return (segsim_panel_part){0};
}

segsim_panel_part segsim_part_at(const segsim_layout *layout, const segsim_board *board, int x,
                                 int y) {
    segsim_panel_part nearest = led_at(layout, board, x, y, 0);
    if (nearest.kind) {
        return nearest;
    }
    float least = 0.9F;
    for (size_t i = 0; i < board->digit_count; i++) {
        for (unsigned segment = 0; segment < SEGSIM_DIGIT_SEGMENTS; segment++) {
            const float distance = distance_to(placed_bar(layout->digits[i], segment),
                                               (segsim_point){(float)x + 0.5F, (float)y + 0.5F});
            if (distance < least) {
                least = distance;
                nearest = (segsim_panel_part){SEGSIM_PART_SEGMENT, i, segment};
            }
        }
    }
    return nearest.kind ? nearest : led_at(layout, board, x, y, LED_REACH);
}

bool segsim_part_wiring(const segsim_board *board, segsim_panel_part part, segsim_wiring *wiring) {
    if (part.kind == SEGSIM_PART_LED && part.index < board->led_count) {
        *wiring = board->leds[part.index].wiring;
        return true;
    }
    if (part.kind == SEGSIM_PART_SEGMENT && part.index < board->digit_count &&
        segsim_digit_has(&board->digits[part.index], part.segment)) {
        *wiring = board->digits[part.index].segments[part.segment];
        return true;
    }
    return false;
}

/* The segments come first, and then the LEDs. */
static segsim_panel_part next_part(const segsim_board *board, segsim_panel_part part) {
    if (part.kind == SEGSIM_NO_PART) {
        part = (segsim_panel_part){.kind = SEGSIM_PART_SEGMENT};
    } else if (part.kind == SEGSIM_PART_SEGMENT && part.segment < POINT) {
        part.segment++;
    } else {
        part = (segsim_panel_part){.kind = part.kind, .index = part.index + 1};
    }
    if (part.kind == SEGSIM_PART_SEGMENT && part.index >= board->digit_count) {
        part = (segsim_panel_part){.kind = SEGSIM_PART_LED};
    }
    return part.kind == SEGSIM_PART_LED && part.index >= board->led_count ? (segsim_panel_part){0}
                                                                          : part;
}

segsim_panel_part segsim_next_part_on(const segsim_board *board, segsim_wiring wiring,
                                      segsim_panel_part after) {
    segsim_panel_part part = next_part(board, after);
    for (segsim_wiring its; part.kind; part = next_part(board, part)) {
        if (segsim_part_wiring(board, part, &its) && segsim_same_wiring(its, wiring)) {
            break;
        }
    }
    return part;
}

void segsim_name_part(const segsim_board *board, segsim_panel_part part,
                      char name[SEGSIM_PART_NAME_SIZE]) {
    if (part.kind == SEGSIM_PART_LED) {
        snprintf(name, SEGSIM_PART_NAME_SIZE, "%s", board->leds[part.index].name);
    } else if (part.segment == POINT) {
        snprintf(name, SEGSIM_PART_NAME_SIZE, "digit %zu, point", part.index + 1);
    } else {
        snprintf(name, SEGSIM_PART_NAME_SIZE, "digit %zu, segment %c", part.index + 1,
                 'a' + (int)part.segment);
    }
}

static void outline_bar(const segsim_canvas *canvas, segsim_bar bar, float thickness,
                        segsim_colour colour) {
    const float length = fmaxf(hypotf(bar.to.x - bar.from.x, bar.to.y - bar.from.y), 1);
    const float half = bar.stroke / 2 + thickness;
    const segsim_point on = {(bar.to.x - bar.from.x) / length * half,
                             (bar.to.y - bar.from.y) / length * half};
    const segsim_point corners[] = {
        bar.from,
        {bar.from.x + on.x + on.y, bar.from.y + on.y - on.x},
        {bar.to.x - on.x + on.y, bar.to.y - on.y - on.x},
        bar.to,
        {bar.to.x - on.x - on.y, bar.to.y - on.y + on.x},
        {bar.from.x + on.x - on.y, bar.from.y + on.y + on.x},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(corners); i++) {
        segsim_draw_line(canvas, corners[i], corners[(i + 1) % SEGSIM_COUNT(corners)], thickness,
                         colour);
    }
}

static void outline_box(const segsim_canvas *canvas, segsim_box box, float thickness,
                        segsim_colour colour) {
    const segsim_rect rect = segsim_rect_inset(segsim_box_pixels(box), -(int)(2 * thickness));
    segsim_stroke_rounded(canvas, rect, fminf((float)rect.width, (float)rect.height) / 2, thickness,
                          colour);
}

void segsim_outline_part(const segsim_canvas *canvas, const segsim_layout *layout,
                         segsim_panel_part part, float thickness, segsim_colour colour) {
    if (part.kind == SEGSIM_PART_LED) {
        outline_box(canvas, layout->leds[part.index], thickness, colour);
    } else if (part.kind == SEGSIM_PART_SEGMENT) {
        const segsim_bar bar = placed_bar(layout->digits[part.index], part.segment);
        if (part.segment == POINT) {
            outline_box(canvas, (segsim_box){bar.from.x, bar.from.y, bar.stroke, bar.stroke},
                        thickness, colour);
        } else {
            outline_bar(canvas, bar, thickness, colour);
        }
    }
}
