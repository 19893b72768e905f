#include "sim/outputs/render/layout.h"

#include <math.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/outputs/render/float_math.h"

/* Parts are arranged in millimetres, and then scaled. */
static const float digit_height = 14;
static const float digit_aspect = 0.62F;
static const float digit_pitch = 1.32F; /* of its width */
static const float colon_room = 0.2F;   /* of a digit's height */
static const float colon_height = 0.5F; /* the same */
static const float dot_pitch = 4;
static const float dot_share = 0.74F; /* of the pitch */
static const float display_border = 3.5F;
static const float plate_border = 5;
static const float surround = 2.5F;
static const float label_size = 2;
static const float bold_width = 1.1F;
static const float row_gap = 4;
static const float part_gap = 2;

enum {
    DIGITS_IN_A_ROW = 16,
    PARTS_IN_A_ROW = 8,
};

static bool has_size(segsim_box box) {
    return box.height > 0;
}

static segsim_box grown(segsim_box box, float margin) {
    return (segsim_box){box.x, box.y, box.width + 2 * margin, box.height + 2 * margin};
}

static segsim_box joined(segsim_box a, segsim_box b) {
    if (!has_size(a) || !has_size(b)) {
        return has_size(a) ? a : b;
    }
    const float left = segsim_minf(a.x - a.width / 2, b.x - b.width / 2);
    const float right = segsim_maxf(a.x + a.width / 2, b.x + b.width / 2);
    const float top = segsim_minf(a.y - a.height / 2, b.y - b.height / 2);
    const float bottom = segsim_maxf(a.y + a.height / 2, b.y + b.height / 2);
    return (segsim_box){(left + right) / 2, (top + bottom) / 2, right - left, bottom - top};
}

static bool touches(segsim_box a, segsim_box b) {
    return 2 * fabsf(a.x - b.x) < a.width + b.width && 2 * fabsf(a.y - b.y) < a.height + b.height;
}

static segsim_box box_of(const segsim_look *look, float usual_height, float usual_aspect) {
    const float height = look->height > 0 ? look->height : usual_height;
    return (segsim_box){look->x, look->y, look->width > 0 ? look->width : height * usual_aspect,
                        height};
}

/* About how many ems wide, at most a dozen. No font is asked, so all fonts get the same layout. */
static float label_ems(const char *label) {
    const uint32_t first_wide_character = 0x2E80;
    float ems = 0.7F;
    while (*label) {
        const uint32_t character = segsim_next_char(&label);
        if (character >= first_wide_character) {
            ems += 1;
        } else {
            ems += character >= 'A' && character <= 'Z' ? 0.72F : 0.6F;
        }
    }
    return segsim_minf(ems, 12);
}

/* Puts a colon after this digit, if one belongs there, and returns the room that it takes. */
static float place_colon(segsim_layout *layout, const segsim_board *board, size_t digit) {
    const segsim_box before = layout->digits[digit];
    for (size_t i = 0; i < board->led_count; i++) {
        const segsim_led *led = &board->leds[i];
        if (led->shape == SEGSIM_LED_COLON && !led->look.placed &&
            segsim_board_digit_before(board, led) == digit) {
            const float room = before.height * colon_room;
            layout->leds[i] = box_of(&led->look, before.height * colon_height, 0.4F);
            layout->leds[i].x = before.x + (before.width * digit_pitch + room) / 2;
            layout->leds[i].y = before.y;
            layout->display = joined(layout->display, layout->leds[i]);
            return room;
        }
    }
    return 0;
}

/* By default a digit follows the one before it, and has the same size. */
static void place_digits(segsim_layout *layout, const segsim_board *board) {
    segsim_box before = {.width = digit_height * digit_aspect, .height = digit_height};
    float room = 0;
    size_t row_start = 0;
    for (size_t i = 0; i < board->digit_count; i++) {
        const segsim_look *look = &board->digits[i].look;
        segsim_box box = box_of(look, before.height,
                                look->height > 0 ? digit_aspect : before.width / before.height);
        if (look->placed || i == 0) {
            row_start = i;
        } else if (i - row_start == DIGITS_IN_A_ROW) {
            box.x = layout->digits[row_start].x;
            box.y = before.y + (before.height + box.height) / 2 + row_gap;
            row_start = i;
        } else {
            box.x = before.x + (before.width + box.width) / 2 * digit_pitch + room;
            box.y = before.y + (before.height - box.height) / 2;
        }
        layout->digits[i] = before = box;
        layout->display = joined(layout->display, box);
        room = place_colon(layout, board, i);
    }
}

static segsim_box matrix_box(const segsim_dot_matrix *matrix) {
    const float rows = (float)matrix->rows;
    return box_of(&matrix->look, rows * dot_pitch, (float)matrix->columns / rows);
}

static void place_dots(segsim_layout *layout, const segsim_dot_matrix *matrix, segsim_box box) {
    const segsim_point pitch = {box.width / (float)matrix->columns,
                                box.height / (float)matrix->rows};
    const segsim_point first = {box.x - (box.width - pitch.x) / 2,
                                box.y - (box.height - pitch.y) / 2};
    const float diameter = segsim_minf(pitch.x, pitch.y) * dot_share;
    for (size_t row = 0; row < matrix->rows; row++) {
        for (size_t column = 0; column < matrix->columns; column++) {
            layout->leds[segsim_dot_at(matrix, row, column)] =
                (segsim_box){first.x + (float)column * pitch.x, first.y + (float)row * pitch.y,
                             diameter, diameter};
        }
    }
    layout->display = joined(layout->display, box);
}

/* Matrices with no position go in a centred row under the rest of the display. */
static void place_matrices(segsim_layout *layout, const segsim_board *board) {
    float width = -part_gap;
    for (size_t i = 0; i < board->matrix_count; i++) {
        const segsim_dot_matrix *matrix = &board->matrices[i];
        if (matrix->look.placed) {
            place_dots(layout, matrix, matrix_box(matrix));
        } else {
            width += matrix_box(matrix).width + part_gap;
        }
    }
    const float top = layout->display.y + layout->display.height / 2 + row_gap;
    float left = layout->display.x - width / 2;
    for (size_t i = 0; i < board->matrix_count; i++) {
        const segsim_dot_matrix *matrix = &board->matrices[i];
        if (!matrix->look.placed) {
            segsim_box box = matrix_box(matrix);
            box.x = left + box.width / 2;
            box.y = top + box.height / 2;
            place_dots(layout, matrix, box);
            left += box.width + part_gap;
        }
    }
}

static segsim_box led_box(const segsim_led *led) {
    switch (led->shape) {
    case SEGSIM_LED_BAR:
        return box_of(&led->look, 1.6F, 3);
    case SEGSIM_LED_COLON:
        return box_of(&led->look, digit_height * colon_height, 0.4F);
    case SEGSIM_LED_TEXT:
        return box_of(&led->look, 3, label_ems(led->label) * bold_width);
    default:
        return box_of(&led->look, 2.4F, 1);
    }
}

static segsim_box label_under(const segsim_led *led, segsim_box box) {
    if (led->shape == SEGSIM_LED_TEXT || led->role == SEGSIM_LED_NEXT_COLOUR || !led->label[0]) {
        return (segsim_box){0};
    }
    return (segsim_box){box.x, box.y + box.height / 2 + 1.1F * label_size,
                        label_ems(led->label) * label_size, label_size};
}

/* Parts that wait for a place, in equal cells. */
typedef struct queue {
    segsim_box *parts[SEGSIM_MAX_LEDS];
    size_t count;
    float width, height; /* of a cell */
} queue;

static void enqueue(queue *waiting, segsim_box *part, segsim_box with_label) {
    waiting->parts[waiting->count++] = part;
    waiting->width = segsim_maxf(waiting->width, with_label.width + part_gap);
    waiting->height = segsim_maxf(waiting->height, with_label.height + part_gap);
}

/* In centred rows under everything so far, which the plate then takes in. */
static void place_rows(segsim_layout *layout, const queue *waiting, size_t most_columns) {
    if (!waiting->count) {
        return;
    }
    const size_t rows = (waiting->count + most_columns - 1) / most_columns;
    const size_t columns = (waiting->count + rows - 1) / rows;
    const segsim_box above = layout->plate;
    const float top = above.y + above.height / 2 + row_gap;
    for (size_t i = 0; i < waiting->count; i++) {
        const size_t row = i / columns;
        const size_t in_row = row + 1 < rows ? columns : waiting->count - row * columns;
        segsim_box *part = waiting->parts[i];
        part->x = above.x + ((float)(i % columns) - (float)(in_row - 1) / 2) * waiting->width;
        part->y = top + (float)row * waiting->height + part->height / 2;
        const segsim_box cell = {part->x, part->y, waiting->width - part_gap, part->height};
        layout->plate = joined(layout->plate, cell);
    }
}

/* An LED that is placed close to the digits shares their window. */
static void place_fixed_parts(segsim_layout *layout, const segsim_board *board) {
    const bool has_window = has_size(layout->display);
    const segsim_box near_digits = grown(layout->display, display_border);
    for (size_t i = 0; i < board->led_count; i++) {
        const segsim_led *led = &board->leds[i];
        if (led->look.placed) {
            layout->leds[i] = led_box(led);
            const segsim_box whole = joined(layout->leds[i], label_under(led, layout->leds[i]));
            layout->plate = joined(layout->plate, whole);
            if (has_window && touches(layout->leds[i], near_digits)) {
                layout->display = joined(layout->display, whole);
            }
        }
    }
    for (size_t i = 0; i < board->key_count; i++) {
        if (board->keys[i].look.placed) {
            layout->keys[i] = box_of(&board->keys[i].look, 8, 1);
            layout->plate = joined(layout->plate, layout->keys[i]);
        }
    }
    if (has_window) {
        layout->display = grown(layout->display, display_border);
        layout->plate = joined(layout->plate, layout->display);
    }
}

static void place_other_leds(segsim_layout *layout, const segsim_board *board) {
    queue waiting = {0};
    for (size_t i = 0; i < board->led_count; i++) {
        segsim_box *box = &layout->leds[i];
        if (!has_size(*box) && board->leds[i].role != SEGSIM_LED_NEXT_COLOUR) {
            *box = led_box(&board->leds[i]);
            enqueue(&waiting, box, joined(*box, label_under(&board->leds[i], *box)));
        }
    }
    const bool many = waiting.count > 4 * (size_t)PARTS_IN_A_ROW;
    place_rows(layout, &waiting, many ? 2 * PARTS_IN_A_ROW : PARTS_IN_A_ROW);
    for (size_t i = 0; i < board->led_count; i++) {
        if (board->leds[i].role == SEGSIM_LED_NEXT_COLOUR) {
            layout->leds[i] = layout->leds[i - 1];
        }
        layout->led_labels[i] = label_under(&board->leds[i], layout->leds[i]);
        layout->plate = joined(layout->plate, layout->led_labels[i]);
    }
}

/* A row is as long as the chip has KS lines, so a plain board's keys show its matrix. */
static void place_other_keys(segsim_layout *layout, const segsim_board *board) {
    const float usual_height = 6.5F;
    float width = 9;
    for (size_t i = 0; i < board->key_count; i++) {
        width = segsim_maxf(width, label_ems(board->keys[i].label) * label_size + 0.9F);
    }
    queue waiting = {0};
    for (size_t i = 0; i < board->key_count; i++) {
        const segsim_look *look = &board->keys[i].look;
        if (!look->placed) {
            layout->keys[i] =
                box_of(look, usual_height, look->height > 0 ? 1 : width / usual_height);
            enqueue(&waiting, &layout->keys[i], layout->keys[i]);
        }
    }
    place_rows(layout, &waiting, board->chip->keys.ks_lines);
}

static void arrange(segsim_layout *layout, const segsim_board *board) {
    memset(layout, 0, sizeof *layout);
    place_digits(layout, board);
    place_matrices(layout, board);
    place_fixed_parts(layout, board);
    place_other_leds(layout, board);
    place_other_keys(layout, board);
    layout->plate = grown(layout->plate, plate_border);
}

float segsim_layout_aspect(const segsim_board *board) {
    segsim_layout layout;
    arrange(&layout, board);
    const segsim_box whole = grown(layout.plate, surround);
    return whole.width / whole.height;
}

static void scale_boxes(segsim_box *boxes, size_t count, float scale, segsim_point origin) {
    for (size_t i = 0; i < count; i++) {
        boxes[i] = (segsim_box){origin.x + boxes[i].x * scale, origin.y + boxes[i].y * scale,
                                boxes[i].width * scale, boxes[i].height * scale};
    }
}

void segsim_lay_out(segsim_layout *layout, const segsim_board *board, segsim_rect area) {
    arrange(layout, board);
    const segsim_box whole = grown(layout->plate, surround);
    const float scale = segsim_maxf(
        segsim_minf((float)area.width / whole.width, (float)area.height / whole.height), 0);
    const segsim_point origin = {(float)area.x + (float)area.width / 2 - whole.x * scale,
                                 (float)area.y + (float)area.height / 2 - whole.y * scale};
    layout->scale = scale;
    scale_boxes(&layout->plate, 1, scale, origin);
    scale_boxes(&layout->display, 1, scale, origin);
    scale_boxes(layout->digits, board->digit_count, scale, origin);
    scale_boxes(layout->leds, board->led_count, scale, origin);
    scale_boxes(layout->led_labels, board->led_count, scale, origin);
    scale_boxes(layout->keys, board->key_count, scale, origin);
}

segsim_rect segsim_box_pixels(segsim_box box) {
    return (segsim_rect){(int)lroundf(box.x - box.width / 2), (int)lroundf(box.y - box.height / 2),
                         (int)lroundf(box.width), (int)lroundf(box.height)};
}

segsim_keys segsim_layout_key_at(const segsim_layout *layout, const segsim_board *board, int x,
                                 int y) {
    /* Where keys overlap, the last is on top. */
    for (size_t i = board->key_count; i-- > 0;) {
        if (segsim_rect_contains(segsim_box_pixels(layout->keys[i]), x, y)) {
            return board->keys[i].position;
        }
    }
    return 0;
}
