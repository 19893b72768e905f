#include "sim/module/board/board.h"

#include <string.h>

#include "sim/base/text.h"

const char *const segsim_led_shapes[] = {"round", "bar", "colon", "text", NULL};

static uint8_t segments_on(const segsim_digit *digit, bool is_seg, uint8_t pin) {
    unsigned segments = 0;
    for (unsigned segment = 0; segment < SEGSIM_DIGIT_SEGMENTS; segment++) {
        const segsim_wiring wiring = digit->segments[segment];
        segments |= (unsigned)((is_seg ? wiring.seg : wiring.grid) == pin) << segment;
    }
    return (uint8_t)(segments & digit->fitted);
}

segsim_common segsim_digit_common(const segsim_digit *digit) {
    segsim_common best = {0};
    int most = __builtin_popcount(digit->fitted) / 2;
    for (unsigned i = 0; i < SEGSIM_MAX_GRIDS + SEGSIM_MAX_SEGS; i++) {
        const bool is_seg = i >= SEGSIM_MAX_GRIDS;
        const uint8_t pin = (uint8_t)(is_seg ? i - SEGSIM_MAX_GRIDS : i);
        const uint8_t segments = segments_on(digit, is_seg, pin);
        if (__builtin_popcount(segments) > most) {
            best = (segsim_common){is_seg, pin, segments};
            most = __builtin_popcount(segments);
        }
    }
    return best;
}

void segsim_board_plain(segsim_board *board, const segsim_spec *chip) {
    *board = (segsim_board){
        .chip = chip,
        .digit_count = chip->max_grids,
        .colour = SEGSIM_LED_RED,
        .key_diodes = true,
        .is_plain = true,
        .electrics = {.pull_up_ohms = 10000, .supply_mv = SEGSIM_USUAL_SUPPLY_MV},
    };
    for (uint8_t grid = 0; grid < chip->max_grids; grid++) {
        segsim_digit *digit = &board->digits[grid];
        unsigned segment = 0;
        for (uint8_t seg = 0; seg < SEGSIM_MAX_SEGS && segment < SEGSIM_DIGIT_SEGMENTS; seg++) {
            if (chip->seg_pins >> seg & 1) {
                digit->fitted |= (uint8_t)(1U << segment);
                digit->segments[segment++] = (segsim_wiring){seg, grid};
            }
        }
    }
    for (unsigned k = chip->keys.first_k; k < chip->keys.k_lines; k++) {
        for (unsigned ks = 0; ks < chip->keys.ks_lines; ks++) {
            segsim_key *key = &board->keys[board->key_count++];
            key->position = segsim_spec_key(chip, k, ks);
            segsim_append_key_position(chip, key->name, sizeof key->name, key->position);
            memcpy(key->label, key->name, sizeof key->label);
        }
    }
}

void segsim_board_remove_parts(segsim_board *board) {
    memset(board->digits, 0, sizeof board->digits);
    memset(board->keys, 0, sizeof board->keys);
    board->is_plain = false;
    board->digit_count = 0;
    board->led_count = 0;
    board->matrix_count = 0;
    board->key_count = 0;
}

bool segsim_board_find_key(const segsim_board *board, const char *name, segsim_keys *key,
                           segsim_error *error) {
    for (size_t i = 0; i < board->key_count; i++) {
        if (segsim_same_name(name, board->keys[i].name)) {
            *key = board->keys[i].position;
            return true;
        }
    }
    if (strchr(name, ':') || board->key_count == 0) {
        return segsim_find_key_position(board->chip, name, key, error);
    }
    segsim_suggestion nearest = {.typed = name};
    for (size_t i = 0; i < board->key_count; i++) {
        segsim_suggestion_consider(&nearest, board->keys[i].name);
    }
    return SEGSIM_FAIL(error, "the board has no key \"%.96s\"; did you mean \"%s\"?", name,
                       nearest.best);
}

bool segsim_board_find_led(const segsim_board *board, const char *name, size_t *index,
                           segsim_error *error) {
    segsim_suggestion nearest = {.typed = name};
    for (size_t i = 0; i < board->led_count; i++) {
        if (segsim_same_name(name, board->leds[i].name)) {
            *index = i;
            return true;
        }
        segsim_suggestion_consider(&nearest, board->leds[i].name);
    }
    if (!nearest.best) {
        return SEGSIM_FAIL(error, "the board has no LED \"%.96s\"; add it to a board's \"leds\"",
                           name);
    }
    return SEGSIM_FAIL(error, "the board has no LED \"%.96s\"; did you mean \"%s\"?", name,
                       nearest.best);
}

const segsim_dot_matrix *segsim_board_find_matrix(const segsim_board *board, const char *name,
                                                  segsim_error *error) {
    segsim_suggestion nearest = {.typed = name};
    for (size_t i = 0; i < board->matrix_count; i++) {
        if (segsim_same_name(name, board->matrices[i].name)) {
            return &board->matrices[i];
        }
        segsim_suggestion_consider(&nearest, board->matrices[i].name);
    }
    if (nearest.best) {
        segsim_error_set(error, "the board has no matrix \"%.96s\"; did you mean \"%s\"?", name,
                         nearest.best);
    } else {
        segsim_error_set(error, "the board has no matrix \"%.96s\"; an LED is true or false", name);
    }
    return NULL;
}

size_t segsim_board_colour_count(const segsim_board *board, size_t first) {
    size_t end = first + 1;
    while (end < board->led_count && board->leds[end].role == SEGSIM_LED_NEXT_COLOUR) {
        end++;
    }
    return end - first;
}

static segsim_pin pin_of(const segsim_board *board, size_t led, bool is_seg) {
    const segsim_wiring wiring = board->leds[led].wiring;
    return is_seg ? segsim_seg_pin(board->chip, wiring.seg)
                  : segsim_grid_pin(board->chip, wiring.grid);
}

segsim_pin segsim_row_pin(const segsim_board *board, const segsim_dot_matrix *matrix, size_t row) {
    return pin_of(board, segsim_dot_at(matrix, row, 0), matrix->rows_on_segs);
}

segsim_pin segsim_column_pin(const segsim_board *board, const segsim_dot_matrix *matrix,
                             size_t column) {
    return pin_of(board, segsim_dot_at(matrix, 0, column), !matrix->rows_on_segs);
}

const char *segsim_led_colour_name(const segsim_led *led) {
    return strrchr(led->name, '.') + 1;
}

void segsim_board_name_key(const segsim_board *board, segsim_keys key,
                           char name[SEGSIM_NAME_SIZE]) {
    for (size_t i = 0; i < board->key_count; i++) {
        if (board->keys[i].position == (key & -key)) {
            memcpy(name, board->keys[i].name, SEGSIM_NAME_SIZE);
            return;
        }
    }
    name[0] = '\0';
    segsim_append_key_position(board->chip, name, SEGSIM_NAME_SIZE, key);
}

void segsim_board_append_keys(const segsim_board *board, segsim_keys keys, char *buffer,
                              size_t size) {
    for (const char *comma = ""; keys; keys &= keys - 1, comma = ", ") {
        char name[SEGSIM_NAME_SIZE];
        segsim_board_name_key(board, keys, name);
        segsim_append(buffer, size, "%s%s", comma, name);
    }
}

/* Without positions, a colon that is wired as a digit's point follows that digit. Any other colon
 * is in the middle. */
size_t segsim_board_digit_before(const segsim_board *board, const segsim_led *colon) {
    for (size_t i = 0; i + 1 < board->digit_count; i++) {
        const segsim_digit *digit = &board->digits[i];
        const segsim_common common = segsim_digit_common(digit);
        const bool placed = colon->look.placed && digit->look.placed && digit[1].look.placed;
        const bool is_its_point = common.segments && !common.is_seg &&
                                  common.pin == colon->wiring.grid &&
                                  colon->wiring.seg == SEGSIM_DIGIT_SEGMENTS - 1;
        if (placed ? digit->look.x < colon->look.x && colon->look.x < digit[1].look.x
                   : is_its_point) {
            return i;
        }
    }
    return (board->digit_count - 1) / 2;
}

static void fit(uint16_t fitted[SEGSIM_MAX_GRIDS], segsim_wiring wiring) {
    fitted[wiring.grid] |= (uint16_t)(1U << wiring.seg);
}

void segsim_board_fitted_leds(const segsim_board *board, uint16_t fitted[SEGSIM_MAX_GRIDS]) {
    memset(fitted, 0, SEGSIM_MAX_GRIDS * sizeof *fitted);
    for (size_t i = 0; i < board->digit_count; i++) {
        for (unsigned segment = 0; segment < SEGSIM_DIGIT_SEGMENTS; segment++) {
            if (segsim_digit_has(&board->digits[i], segment)) {
                fit(fitted, board->digits[i].segments[segment]);
            }
        }
    }
    for (size_t i = 0; i < board->led_count; i++) {
        fit(fitted, board->leds[i].wiring);
    }
}

bool segsim_mode_scans(const segsim_spec *chip, unsigned grids,
                       const uint16_t leds[SEGSIM_MAX_GRIDS]) {
    for (unsigned grid = 0; grid < chip->max_grids; grid++) {
        if (leds[grid] & ~(grid < grids ? segsim_spec_segs_in_mode(chip, grids) : 0)) {
            return false;
        }
    }
    return true;
}

unsigned segsim_mode_for(const segsim_spec *chip, const uint16_t leds[SEGSIM_MAX_GRIDS]) {
    for (unsigned grids = chip->max_grids; grids >= chip->min_grids; grids--) {
        if (segsim_mode_scans(chip, grids, leds)) {
            return grids;
        }
    }
    return 0;
}
