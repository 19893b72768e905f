#include "sim/verdict/other_board.h"

#include <ctype.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/module/board/board_file.h"
#include "sim/module/board/embedded.h"
#include "sim/module/board/glyphs.h"
#include "sim/verdict/legibility.h"

enum {
    DIFFERENCE_SIZE = 256
};

/* Adds a pin to a list such as "GRID3, 2, 1" or "A, B, C". */
static void append_pin(char *text, const segsim_pin *pin) {
    const size_t letters = strcspn(pin->name, "0123456789");
    const bool like_the_first = pin->name[letters] && strncmp(text, pin->name, letters) == 0;
    segsim_append_item(text, DIFFERENCE_SIZE, pin->name + (like_the_first ? letters : 0));
}

/* How a board's digits are wired, as lists of pins. */
typedef struct wiring_text {
    bool is_transposed;
    char commons[DIFFERENCE_SIZE];  /* empty if some digit has no common pin */
    char segments[DIFFERENCE_SIZE]; /* of the first digit that has a to g on its common pin */
} wiring_text;

static wiring_text describe_wiring(const segsim_board *board) {
    wiring_text text = {0};
    for (size_t i = 0; i < board->digit_count; i++) {
        const segsim_digit *digit = &board->digits[i];
        const segsim_common common = segsim_digit_common(digit);
        if (!common.segments) {
            return (wiring_text){0};
        }
        const segsim_pin pin = segsim_common_pin(board->chip, common);
        append_pin(text.commons, &pin);
        if (*text.segments || (common.segments | SEGSIM_POINT) != UINT8_MAX) {
            continue;
        }
        text.is_transposed = common.is_seg;
        for (size_t segment = 0; segment + 1 < SEGSIM_DIGIT_SEGMENTS; segment++) {
            const segsim_pin other =
                segsim_other_pin(board->chip, common, digit->segments[segment]);
            append_pin(text.segments, &other);
        }
    }
    return text;
}

static void describe_difference(const segsim_board *own, const segsim_board *other, char *text) {
    const wiring_text here = describe_wiring(own);
    const wiring_text there = describe_wiring(other);
    const size_t shared = segsim_min(strlen(here.commons), strlen(there.commons));
    if (!*here.segments || !*there.segments) {
        return;
    }
    if (here.is_transposed != there.is_transposed) {
        segsim_append(
            text, DIFFERENCE_SIZE,
            " Digits and segments are exchanged, as between common anode and common cathode: "
            "the digits are on %s here, and on %s there.",
            here.commons, there.commons);
    } else if (strncmp(here.commons, there.commons, shared) != 0) {
        segsim_append(text, DIFFERENCE_SIZE,
                      " The digits are in another order: from the left, they are on %s here, and "
                      "on %s there.",
                      here.commons, there.commons);
    } else if (strcmp(here.segments, there.segments) != 0) {
        segsim_append(text, DIFFERENCE_SIZE,
                      " The segments are in another order: a to g are on %s here, and on %s there.",
                      here.segments, there.segments);
    } else if (other->digits->fitted & ~own->digits->fitted & SEGSIM_POINT) {
        segsim_append(text, DIFFERENCE_SIZE, " That board has points, and this one has none.");
    }
}

/* Half of all patterns are some letter, so a few letters may be chance. Transposing adds chances of
 * its own: equal digits become a row of one character, and one digit becomes single strokes. */
static bool is_convincing(const char *text, bool transposed) {
    size_t numerals = 0;
    size_t letters = 0;
    for (const char *at = text; *at; at++) {
        if (!transposed || strchr(text, *at) == at) {
            numerals += isdigit((unsigned char)*at) != 0;
            letters += isalpha((unsigned char)*at) != 0;
        }
    }
    return !strpbrk(text, transposed ? "?i'\"" : "?") && 2 * numerals + letters >= 4;
}

static bool shows_the_wanted(const segsim_board *board, const segsim_reading *shown,
                             const segsim_symptoms *symptoms) {
    segsim_reading wanted;
    segsim_error ignored;
    if (*symptoms->wanted_text) {
        return segsim_reading_from_text(board, symptoms->wanted_text, &wanted, &ignored) &&
               segsim_reading_matches(shown, &wanted);
    }
    return memcmp(shown->digits, symptoms->wanted_digits, symptoms->digit_count) == 0;
}

static size_t count_lit_digits(const segsim_reading *reading) {
    size_t count = 0;
    for (size_t i = 0; i < SEGSIM_MAX_DIGITS; i++) {
        count += reading->digits[i] != 0;
    }
    return count;
}

static size_t count_unreadable_patterns(const segsim_reading *reading) {
    size_t count = 0;
    for (size_t i = 0; i < SEGSIM_MAX_DIGITS; i++) {
        const uint8_t *digit = &reading->digits[i];
        count += *segsim_glyph_text(*digit) == '?' && !memchr(reading->digits, *digit, i);
    }
    return count;
}

/* What is known of a picture that is wrong or unreadable on its own board. */
typedef struct evidence {
    const segsim_board *own;
    const segsim_symptoms *symptoms;
    segsim_frame frame;
    segsim_reading shown;
} evidence;

static bool suits(const segsim_board *other, const evidence *seen) {
    const segsim_reading shown = segsim_read_panel(other, &seen->frame);
    if (!other->digit_count) {
        /* Anything at all is a picture on a matrix, so it only replaces a plain board. */
        return other->matrix_count && seen->own->is_plain && !seen->symptoms->digit_count &&
               count_unreadable_patterns(&seen->shown) >= 3;
    }
    const segsim_common here = segsim_digit_common(seen->own->digits);
    const segsim_common there = segsim_digit_common(other->digits);
    if (seen->symptoms->digit_count) {
        /* One digit in the wrong place is more often a slip than another panel. */
        return shows_the_wanted(other, &shown, seen->symptoms) &&
               (count_lit_digits(&shown) > 1 || here.pin == there.pin);
    }
    char text[SEGSIM_TEXT_SIZE];
    segsim_reading_text(&shown, text);
    return is_convincing(text, here.is_seg != there.is_seg) &&
           !segsim_count_stray_grids(other, &seen->frame);
}

/* Of the built-in boards that suit, the smallest assumes least. Returns its name, or NULL. */
static const char *find_built_in(const evidence *seen, segsim_board *best) {
    const char *name = NULL;
    for (const segsim_embedded_file *file = segsim_builtin_boards; file->name; file++) {
        segsim_board other;
        segsim_error ignored;
        if (segsim_board_from_text(&other, file->text, NULL, &ignored) &&
            other.chip == seen->own->chip && suits(&other, seen) &&
            (!name || segsim_count_board_leds(&other) < segsim_count_board_leds(best))) {
            *best = other;
            name = file->name;
        }
    }
    return name;
}

void segsim_find_other_board(const segsim_module *module, const segsim_symptoms *symptoms,
                             segsim_diagnostics *diagnostics) {
    const segsim_board *own = segsim_module_board(module);
    const bool has_wanted = symptoms->digit_count;
    evidence seen = {.own = own, .symptoms = symptoms};
    /* RAM that was never written is left out, since it is arbitrary on every board. */
    for (size_t grid = 0; grid < SEGSIM_MAX_GRIDS; grid++) {
        seen.frame.lit[grid] = has_wanted ? symptoms->lit[grid]
                                          : segsim_module_frame(module)->lit[grid] &
                                                segsim_module_panel(module)->wanted[grid];
    }
    seen.shown = segsim_read_panel(own, &seen.frame);
    if (!own->digit_count ||
        (has_wanted ? shows_the_wanted(own, &seen.shown, symptoms)
                    : symptoms->right_picture || !count_unreadable_patterns(&seen.shown))) {
        return;
    }
    segsim_board other;
    const char *name = find_built_in(&seen, &other);
    if (!name) {
        segsim_board_plain(&other, own->chip);
        if (!suits(&other, &seen)) {
            return;
        }
    }
    if (!other.digit_count) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_WRONG_BOARD, segsim_now(module),
                     "Several digits show no character, so the driver may be for a dot matrix, "
                     "such as the board %s.",
                     name);
        return;
    }
    char text[SEGSIM_TEXT_SIZE];
    char difference[DIFFERENCE_SIZE] = "";
    const segsim_reading shown = segsim_read_panel(&other, &seen.frame);
    segsim_reading_text_with_colon(&other, &shown, text);
    describe_difference(own, &other, difference);
    SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_WRONG_BOARD, segsim_now(module),
                 "The driver suits %s%s, where the same RAM shows \"%s\".%s",
                 name ? "the board " : "a plain board", name ? name : "", text, difference);
}
