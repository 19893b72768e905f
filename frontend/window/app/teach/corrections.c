#include "frontend/window/app/teach/corrections.h"

#include <ctype.h>
#include <string.h>

#include "sim/base/text.h"

static void remove_led(segsim_board *board, size_t index) {
    memmove(board->leds + index, board->leds + index + 1,
            (--board->led_count - index) * sizeof *board->leds);
    for (size_t i = 0; i < board->matrix_count; i++) {
        board->matrices[i].first_led--;
    }
}

/* Before the dots of any matrix. */
static segsim_led *insert_led(segsim_board *board, segsim_wiring wiring) {
    const size_t index = segsim_board_loose_leds(board);
    memmove(board->leds + index + 1, board->leds + index,
            (board->led_count++ - index) * sizeof *board->leds);
    for (size_t i = 0; i < board->matrix_count; i++) {
        board->matrices[i].first_led++;
    }
    board->leds[index] = (segsim_led){.wiring = wiring};
    return &board->leds[index];
}

/* With NULL, the board no longer has the part. */
static void set_wiring(segsim_board *board, segsim_panel_part part, const segsim_wiring *wiring) {
    if (part.kind == SEGSIM_PART_SEGMENT) {
        segsim_digit *digit = &board->digits[part.index];
        const unsigned bit = 1U << part.segment;
        digit->segments[part.segment] = wiring ? *wiring : (segsim_wiring){0};
        digit->fitted = (uint8_t)(wiring ? digit->fitted | bit : digit->fitted & ~bit);
    } else if (part.kind == SEGSIM_PART_LED && wiring) {
        board->leds[part.index].wiring = *wiring;
    } else if (part.kind == SEGSIM_PART_LED) {
        remove_led(board, part.index);
    }
}

static bool check_single(const segsim_board *board, segsim_panel_part part, segsim_error *error) {
    return part.kind != SEGSIM_PART_LED || board->leds[part.index].role == SEGSIM_LED_SINGLE ||
           SEGSIM_FAIL(error,
                       "%s is part of a matrix or of an LED with several colours; change it "
                       "in the board file",
                       board->leds[part.index].name);
}

static bool move_segment(segsim_board *board, const segsim_correction *correction,
                         segsim_error *error) {
    const segsim_panel_part holder =
        segsim_next_part_on(board, correction->wiring, (segsim_panel_part){0});
    if (correction->segment.index >= board->digit_count) {
        return SEGSIM_FAIL(error, "there is no digit %zu now; take its correction back",
                           correction->segment.index + 1);
    }
    if (!check_single(board, holder, error)) {
        return false;
    }
    segsim_wiring old;
    set_wiring(board, holder, segsim_part_wiring(board, correction->segment, &old) ? &old : NULL);
    set_wiring(board, correction->segment, &correction->wiring);
    return true;
}

static void swap_segments(segsim_board *board, const segsim_correction *correction) {
    for (size_t i = 0; i < board->digit_count; i++) {
        const segsim_panel_part parts[2] = {{SEGSIM_PART_SEGMENT, i, correction->segment.segment},
                                            {SEGSIM_PART_SEGMENT, i, correction->other_segment}};
        segsim_wiring wirings[2];
        if (segsim_part_wiring(board, parts[0], &wirings[0]) &&
            segsim_part_wiring(board, parts[1], &wirings[1])) {
            set_wiring(board, parts[0], &wirings[1]);
            set_wiring(board, parts[1], &wirings[0]);
        }
    }
}

static bool check_name(const segsim_board *board, const segsim_correction *correction,
                       segsim_error *error) {
    for (const segsim_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (segsim_same_name(led->name, correction->name) &&
            !segsim_same_wiring(led->wiring, correction->wiring)) {
            return SEGSIM_FAIL(error, "another LED is called %s; choose another name", led->name);
        }
    }
    return true;
}

static bool name_led(segsim_board *board, const segsim_correction *correction,
                     segsim_error *error) {
    const segsim_panel_part holder =
        segsim_next_part_on(board, correction->wiring, (segsim_panel_part){0});
    const bool is_new = holder.kind != SEGSIM_PART_LED;
    if (!check_single(board, holder, error) || !check_name(board, correction, error)) {
        return false;
    }
    if (is_new && *correction->name && board->led_count == SEGSIM_MAX_LEDS) {
        return SEGSIM_FAIL(error, "a board has at most %d LEDs; remove one", SEGSIM_MAX_LEDS);
    }
    if (is_new || !*correction->name) {
        set_wiring(board, holder, NULL);
    }
    if (*correction->name) {
        segsim_led *led =
            is_new ? insert_led(board, correction->wiring) : &board->leds[holder.index];
        memcpy(led->name, correction->name, sizeof led->name);
        memcpy(led->label, correction->name, sizeof led->label);
        led->shape = strcmp(led->name, "colon") == 0 ? SEGSIM_LED_COLON : led->shape;
    }
    return true;
}

bool segsim_correct_board(segsim_board *board, const segsim_correction *correction,
                          segsim_error *error) {
    bool corrected = true;
    switch (correction->kind) {
    case SEGSIM_MOVE_SEGMENT:
        corrected = move_segment(board, correction, error);
        break;
    case SEGSIM_SWAP_SEGMENTS:
        swap_segments(board, correction);
        break;
    case SEGSIM_NAME_LED:
        corrected = name_led(board, correction, error);
        break;
    }
    board->is_plain &= !corrected;
    return corrected;
}

void segsim_describe_correction(const segsim_board *board, const segsim_correction *correction,
                                char *text, size_t size) {
    const segsim_pin seg = segsim_seg_pin(board->chip, correction->wiring.seg);
    const segsim_pin grid = segsim_grid_pin(board->chip, correction->wiring.grid);
    char part[SEGSIM_PART_NAME_SIZE];
    segsim_name_part(board, correction->segment, part);
    *part = (char)toupper(*part);
    if (correction->kind == SEGSIM_MOVE_SEGMENT) {
        snprintf(text, size, "%s is on %s of %s.", part, seg.name, grid.name);
    } else if (correction->kind == SEGSIM_SWAP_SEGMENTS) {
        snprintf(text, size, "Segments %c and %c change places on every digit.",
                 "abcdefg."[correction->segment.segment], "abcdefg."[correction->other_segment]);
    } else {
        snprintf(text, size, "%s of %s is %s%s.", seg.name, grid.name,
                 *correction->name ? "the LED " : "no LED", correction->name);
    }
}
