#include "sim/verdict/legibility.h"

#include <ctype.h>
#include <string.h>

#include "sim/module/board/glyphs.h"

size_t segsim_count_board_leds(const segsim_board *board) {
    size_t count = board->led_count;
    for (size_t i = 0; i < board->digit_count; i++) {
        count += (size_t)__builtin_popcount(board->digits[i].fitted);
    }
    return count;
}

size_t segsim_count_stray_grids(const segsim_board *board, const segsim_frame *frame) {
    uint16_t fitted[SEGSIM_MAX_GRIDS];
    size_t count = 0;
    segsim_board_fitted_leds(board, fitted);
    for (size_t grid = 0; grid < SEGSIM_MAX_GRIDS; grid++) {
        count += (frame->lit[grid] & ~fitted[grid]) != 0;
    }
    return count;
}

static uint8_t shape_at(const segsim_reading *reading, size_t index) {
    return reading->digits[index] & (uint8_t)~SEGSIM_POINT;
}

static int character_at(const segsim_reading *reading, size_t index) {
    return (unsigned char)*segsim_glyph_text(reading->digits[index]);
}

/* One segment may be a dash or a step of an animation, and so tells little. */
static double score_shape(uint8_t shape) {
    const int character = (unsigned char)*segsim_glyph_text(shape);
    const int segments = __builtin_popcount(shape);
    if (isdigit(character)) {
        return 3;
    }
    if (segsim_glyph_is_common(shape)) {
        return segments == 1 ? 0.5 : 1.75;
    }
    if (character != '?' || segments == 1) {
        return -0.5;
    }
    return segments == 2 ? -1.5 : -3;
}

/* With digits and segments exchanged, a few lit digits become a row of one shape, so repeats count
 * little. Dashes are the exception: a row of them is common, and becomes one fully lit digit. */
static double score_shapes(const segsim_reading *reading) {
    bool seen[SEGSIM_POINT] = {0};
    size_t lit = 0;
    size_t fully_lit = 0;
    size_t points = 0;
    size_t dashes = 0;
    double score = 0;
    for (size_t i = 0; i < SEGSIM_MAX_DIGITS; i++) {
        const uint8_t shape = shape_at(reading, i);
        score += shape ? score_shape(shape) / (seen[shape] ? 24 : 1) : 0;
        seen[shape] = true;
        score -= (reading->digits[i] & SEGSIM_POINT) && points++ ? 0.25 : 0;
        score += character_at(reading, i) == '-' && dashes++ && dashes <= 3 ? 1.1 : 0;
        lit += reading->digits[i] != 0;
        fully_lit += reading->digits[i] == UINT8_MAX;
    }
    return score - (fully_lit > 4 || (fully_lit && fully_lit == lit) ? 2 : 0);
}

/* Text has few gaps, test pictures count up or down, and a number changes most in its last digit.
 */
static double score_order(const segsim_reading *reading, const segsim_reading *before) {
    size_t last_lit = SIZE_MAX;
    size_t changes = 0;
    double score = 0;
    for (size_t i = 0; i < SEGSIM_MAX_DIGITS; i++) {
        changes += shape_at(reading, i) != shape_at(before, i);
        if (!shape_at(reading, i)) {
            continue;
        }
        if (last_lit != SIZE_MAX && last_lit + 1 < i) {
            score -= 1;
        } else if (last_lit != SIZE_MAX && isxdigit(character_at(reading, i))) {
            const int step =
                tolower(character_at(reading, i)) - tolower(character_at(reading, i - 1));
            score += (step == 1 ? 1 : 0) + (step == -1 ? 0.9 : 0);
        }
        last_lit = i;
    }
    const bool counts = changes == 1 && last_lit != SIZE_MAX &&
                        isdigit(character_at(before, last_lit)) &&
                        isdigit(character_at(reading, last_lit)) &&
                        shape_at(reading, last_lit) != shape_at(before, last_lit);
    return score + (counts ? 1.5 : 0);
}

static double score_colon(const segsim_reading *reading, size_t after) {
    const bool has_minutes = strchr("012345 -8", character_at(reading, after + 1)) &&
                             !isalpha(character_at(reading, after + 2));
    return has_minutes ? 0 : -0.3;
}

/* A colon blinks, but a number seldom loses its point and keeps its digits. */
static bool is_time_without_colon(const segsim_board *board, const segsim_reading *reading) {
    bool fits = board->led_count == 1 && board->leds->shape == SEGSIM_LED_COLON && !*reading->leds;
    for (size_t i = 0; i < board->digit_count; i++) {
        fits &= isdigit(character_at(reading, i)) != 0;
    }
    return fits;
}

/* A gauge fills from one end. Its bars are the LEDs on the first one's grid. */
static double score_gauge(const segsim_board *board, const segsim_reading *reading) {
    size_t edges = 0;
    for (size_t i = 1;
         i < board->led_count && board->leds[i].wiring.grid == board->leds->wiring.grid; i++) {
        edges += reading->leds[i] != reading->leds[i - 1];
    }
    return edges <= 1 ? 3.5 : -2;
}

/* NULL unless the board has digits, and a colon that is lit. */
static const segsim_led *find_lit_colon(const segsim_board *board, const segsim_frame *frame) {
    for (const segsim_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (led->shape == SEGSIM_LED_COLON && board->digit_count &&
            (frame->lit[led->wiring.grid] >> led->wiring.seg & 1)) {
            return led;
        }
    }
    return NULL;
}

/* Some drivers light the colon by setting the point of every digit, or of every second one. */
static size_t count_lost_grids(const segsim_board *board, const segsim_frame *frame) {
    const segsim_led *colon = find_lit_colon(board, frame);
    if (!colon) {
        return segsim_count_stray_grids(board, frame);
    }
    const uint16_t point = (uint16_t)(1U << colon->wiring.seg);
    segsim_frame meant = *frame;
    bool every_digit = true;
    for (size_t grid = 0; grid < board->digit_count; grid++) {
        every_digit &= !frame->lit[grid] || (frame->lit[grid] & point);
    }
    for (size_t grid = every_digit ? 0 : board->digit_count - 1; grid < board->digit_count;
         grid++) {
        meant.lit[grid] &= (uint16_t)~point;
    }
    return segsim_count_stray_grids(board, &meant);
}

bool segsim_loses_light(const segsim_board *board, const segsim_frame *frame) {
    return count_lost_grids(board, frame);
}

double segsim_legibility(const segsim_board *board, const segsim_frame *frame,
                         const segsim_frame *before) {
    const segsim_reading reading = segsim_read_panel(board, frame);
    const segsim_reading earlier = segsim_read_panel(board, before);
    const segsim_led *colon = find_lit_colon(board, frame);
    double score = score_shapes(&reading) + score_order(&reading, &earlier);
    if (colon) {
        score += score_colon(&reading, segsim_board_digit_before(board, colon));
    }
    score += is_time_without_colon(board, &reading) ? 0.25 : 0;
    if (!board->digit_count && !board->matrix_count) {
        score = score_gauge(board, &reading);
    }
    return score - 4 * (double)count_lost_grids(board, frame);
}
