/* A board: what is wired to a chip, and where it sits on the panel. Plain data, safe to copy. */
#ifndef SEGSIM_BOARD_H
#define SEGSIM_BOARD_H

#include "sim/module/board/electrics.h"

enum {
    SEGSIM_MAX_DIGITS = 32,
    SEGSIM_MAX_LEDS = 128, /* with each colour of an LED, and each dot of a matrix */
    SEGSIM_MAX_MATRICES = 8,
    SEGSIM_MAX_KEYS = 30,
    SEGSIM_DIGIT_SEGMENTS = 8, /* a to g, then the point */
    SEGSIM_NAME_SIZE = 96,
    SEGSIM_LED_RED = 0xFF2814,
};

/* The two pins that an LED lies between, from 0. */
typedef struct segsim_wiring {
    uint8_t seg;
    uint8_t grid;
} segsim_wiring;

/* How a part looks on the panel, in millimetres. All 0 leaves it to the layout. */
typedef struct segsim_look {
    bool placed;
    float x, y; /* of its centre; y goes down */
    float width, height;
    uint32_t colour; /* 0xRRGGBB; the board's, if 0 */
} segsim_look;

typedef enum segsim_led_shape {
    SEGSIM_LED_ROUND,
    SEGSIM_LED_BAR,
    SEGSIM_LED_COLON,
    SEGSIM_LED_TEXT, /* its label, lit from behind */
} segsim_led_shape;

/* Their names, and then NULL. */
extern const char *const segsim_led_shapes[];

typedef struct segsim_digit {
    segsim_wiring segments[SEGSIM_DIGIT_SEGMENTS]; /* zeros for one that is not fitted */
    uint8_t fitted; /* a bit for each segment that it has, as in a pattern of glyphs.h */
    segsim_look look;
} segsim_digit;

static inline bool segsim_digit_has(const segsim_digit *digit, unsigned segment) {
    return digit->fitted >> segment & 1;
}

/* The pin that most of a digit's segments share. */
typedef struct segsim_common {
    bool is_seg;      /* the digit is transposed: its segments are on grids */
    uint8_t pin;      /* from 0 */
    uint8_t segments; /* a bit for each that is on the pin; 0 if no pin has more than half */
} segsim_common;

segsim_common segsim_digit_common(const segsim_digit *digit);

static inline segsim_pin segsim_common_pin(const segsim_spec *chip, segsim_common common) {
    return (common.is_seg ? segsim_seg_pin : segsim_grid_pin)(chip, common.pin);
}

/* The pin at the other end of a segment that is on the common one. */
static inline segsim_pin segsim_other_pin(const segsim_spec *chip, segsim_common common,
                                          segsim_wiring segment) {
    return common.is_seg ? segsim_grid_pin(chip, segment.grid) : segsim_seg_pin(chip, segment.seg);
}

/* Each colour of an LED and each dot of a matrix is stored as an LED, so most code needs no special
 * case for them. */
typedef enum segsim_led_role {
    SEGSIM_LED_SINGLE,
    SEGSIM_LED_FIRST_COLOUR, /* named as in "power.red" */
    SEGSIM_LED_NEXT_COLOUR,  /* under the same lens as the LED before it */
    SEGSIM_LED_DOT,          /* named as in "matrix.r1c16" */
} segsim_led_role;

typedef struct segsim_led {
    char name[SEGSIM_NAME_SIZE];
    segsim_led_role role;
    segsim_wiring wiring;
    char label[SEGSIM_NAME_SIZE]; /* may be empty */
    segsim_led_shape shape;
    segsim_look look;
} segsim_led;

/* Its dots are LEDs of the board, row by row from the top left. They follow all other LEDs. */
typedef struct segsim_dot_matrix {
    char name[SEGSIM_NAME_SIZE];
    size_t first_led;
    size_t rows;
    size_t columns;
    bool rows_on_segs; /* otherwise its columns are */
    segsim_look look;  /* of the whole */
} segsim_dot_matrix;

static inline size_t segsim_dot_at(const segsim_dot_matrix *matrix, size_t row, size_t column) {
    return matrix->first_led + row * matrix->columns + column;
}

typedef struct segsim_key {
    char name[SEGSIM_NAME_SIZE];
    segsim_keys position;
    char shortcut[16]; /* on the keyboard; may be empty */
    char label[SEGSIM_NAME_SIZE];
    segsim_look look;
} segsim_key;

typedef struct segsim_board {
    char name[2 * SEGSIM_NAME_SIZE];
    const segsim_spec *chip;
    size_t digit_count;
    size_t led_count;
    size_t matrix_count;
    size_t key_count;
    segsim_digit digits[SEGSIM_MAX_DIGITS]; /* left to right */
    segsim_led leds[SEGSIM_MAX_LEDS];
    segsim_dot_matrix matrices[SEGSIM_MAX_MATRICES];
    segsim_key keys[SEGSIM_MAX_KEYS];
    uint32_t colour; /* of the parts that have none of their own */
    bool key_diodes;
    bool is_plain; /* its parts are the plain board's, which stand in for unknown ones */
    segsim_electrics electrics;
    const struct segsim_code_page *code_page; /* guessed for its file; NULL for Unicode */
} segsim_board;

/* The plain board: digit n is on GRIDn and the first eight SEG pins. It has every key, with diodes,
 * and no capacitance. */
void segsim_board_plain(segsim_board *board, const segsim_spec *chip);

void segsim_board_remove_parts(segsim_board *board);

/* By its name on the board, or by a position such as "K1:KS3". */
bool segsim_board_find_key(const segsim_board *board, const char *name, segsim_keys *key,
                           segsim_error *error);

bool segsim_board_find_led(const segsim_board *board, const char *name, size_t *index,
                           segsim_error *error);

const segsim_dot_matrix *segsim_board_find_matrix(const segsim_board *board, const char *name,
                                                  segsim_error *error);

/* How many of its LEDs are not dots of a matrix. They come first. */
static inline size_t segsim_board_loose_leds(const segsim_board *board) {
    return board->matrix_count ? board->matrices[0].first_led : board->led_count;
}

/* How many LEDs are under one lens, from `first` on. */
size_t segsim_board_colour_count(const segsim_board *board, size_t first);

segsim_pin segsim_row_pin(const segsim_board *board, const segsim_dot_matrix *matrix, size_t row);
segsim_pin segsim_column_pin(const segsim_board *board, const segsim_dot_matrix *matrix,
                             size_t column);

/* The colour's own name in the name of an LED that has several: "red" in "power.red". */
const char *segsim_led_colour_name(const segsim_led *led);

/* The board's name for the lowest key in the set, or else its position. */
void segsim_board_name_key(const segsim_board *board, segsim_keys key, char name[SEGSIM_NAME_SIZE]);

/* Adds the names of all keys in the set, with commas between. */
void segsim_board_append_keys(const segsim_board *board, segsim_keys keys, char *buffer,
                              size_t size);

/* The digit, from 0, that a colon stands after. The board must have digits. */
size_t segsim_board_digit_before(const segsim_board *board, const segsim_led *colon);

/* For each grid, the SEG pins that have an LED to it. */
void segsim_board_fitted_leds(const segsim_board *board, uint16_t fitted[SEGSIM_MAX_GRIDS]);

/* The most grids of any mode that drives all these LEDs, or 0 if no mode does. `leds` has the SEG
 * pins of each grid. */
unsigned segsim_mode_for(const segsim_spec *chip, const uint16_t leds[SEGSIM_MAX_GRIDS]);

/* Whether the mode with this many grids drives all these LEDs. */
bool segsim_mode_scans(const segsim_spec *chip, unsigned grids,
                       const uint16_t leds[SEGSIM_MAX_GRIDS]);

/* Where an LED is in the display RAM. */
static inline unsigned segsim_wiring_address(const segsim_spec *chip, segsim_wiring wiring) {
    return wiring.grid * (unsigned)chip->bytes_per_grid + wiring.seg / 8U;
}

static inline unsigned segsim_wiring_bit(segsim_wiring wiring) {
    return wiring.seg % 8U;
}

#endif
