/* A board as a board file. */
#include "sim/outputs/report/board_sheet.h"

#include <math.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/module/board/board_file.h"
#include "sim/module/board/glyphs.h"
#include "sim/outputs/report/report.h"

static void add_colour(cJSON *object, uint32_t colour) {
    char text[16] = "";
    segsim_append(text, sizeof text, "#%06x", colour);
    cJSON_AddStringToObject(object, "colour", text);
}

/* Without the noise that a float gains as a double. */
static double to_nearest_micrometre(float millimetres) {
    return round((double)millimetres * 1000) / 1000;
}

static void add_pair(cJSON *object, const char *key, float first, float second) {
    cJSON_AddItemToObject(
        object, key,
        cJSON_CreateDoubleArray(
            (double[]){to_nearest_micrometre(first), to_nearest_micrometre(second)}, 2));
}

static void add_part(cJSON *list, cJSON *part, const segsim_look *look) {
    if (look->placed) {
        add_pair(part, "position", look->x, look->y);
    }
    if (look->width > 0) {
        add_pair(part, "size", look->width, look->height);
    } else if (look->height > 0) {
        cJSON_AddNumberToObject(part, "size", to_nearest_micrometre(look->height));
    }
    if (look->colour) {
        add_colour(part, look->colour);
    }
    cJSON_AddItemToArray(list, part);
}

static cJSON *place_json(const segsim_spec *chip, segsim_wiring wiring) {
    const segsim_pin seg = segsim_seg_pin(chip, wiring.seg);
    const segsim_pin grid = segsim_grid_pin(chip, wiring.grid);
    return cJSON_CreateStringArray((const char *[]){seg.name, grid.name}, 2);
}

static void add_digit(cJSON *list, const segsim_spec *chip, const segsim_digit *digit) {
    const segsim_common common = segsim_digit_common(digit);
    cJSON *part = cJSON_CreateObject();
    if (common.segments) {
        cJSON_AddStringToObject(part, "common", segsim_common_pin(chip, common).name);
    }
    cJSON *segments = cJSON_AddArrayToObject(part, "segments");
    const unsigned count = SEGSIM_DIGIT_SEGMENTS - !(digit->fitted & SEGSIM_POINT);
    for (unsigned segment = 0; segment < count; segment++) {
        const segsim_wiring wiring = digit->segments[segment];
        if (common.segments >> segment & 1) {
            segsim_json_add_text(segments, NULL, segsim_other_pin(chip, common, wiring).name);
        } else {
            cJSON_AddItemToArray(segments, segsim_digit_has(digit, segment)
                                               ? place_json(chip, wiring)
                                               : cJSON_CreateNull());
        }
    }
    add_part(list, part, &digit->look);
}

/* Adds the LED at `first` with all its colours, and returns how many those are. */
static size_t add_led(cJSON *list, const segsim_board *board, size_t first) {
    const segsim_spec *chip = board->chip;
    segsim_led led = board->leds[first];
    cJSON *part = cJSON_CreateObject();
    size_t count = 1;
    if (led.role == SEGSIM_LED_SINGLE) {
        segsim_json_add_text(part, "name", led.name);
        cJSON_AddStringToObject(part, "seg", segsim_seg_pin(chip, led.wiring.seg).name);
        cJSON_AddStringToObject(part, "grid", segsim_grid_pin(chip, led.wiring.grid).name);
    } else {
        *strrchr(led.name, '.') = '\0';
        led.look.colour = 0;
        segsim_json_add_text(part, "name", led.name);
        cJSON *colours = cJSON_AddObjectToObject(part, "colours");
        count = segsim_board_colour_count(board, first);
        for (const segsim_led *each = &board->leds[first]; each < &board->leds[first + count];
             each++) {
            cJSON_AddItemToObject(colours, segsim_led_colour_name(each),
                                  place_json(chip, each->wiring));
        }
    }
    cJSON_AddStringToObject(part, "shape", segsim_led_shapes[led.shape]);
    segsim_json_add_text(part, "label", led.label);
    add_part(list, part, &led.look);
    return count;
}

static void add_matrix(cJSON *list, const segsim_board *board, const segsim_dot_matrix *matrix) {
    cJSON *part = cJSON_CreateObject();
    segsim_json_add_text(part, "name", matrix->name);
    cJSON *pins = cJSON_AddArrayToObject(part, "rows");
    for (size_t row = 0; row < matrix->rows; row++) {
        segsim_json_add_text(pins, NULL, segsim_row_pin(board, matrix, row).name);
    }
    pins = cJSON_AddArrayToObject(part, "columns");
    for (size_t column = 0; column < matrix->columns; column++) {
        segsim_json_add_text(pins, NULL, segsim_column_pin(board, matrix, column).name);
    }
    add_part(list, part, &matrix->look);
}

static void add_key(cJSON *list, const segsim_board *board, const segsim_key *key) {
    cJSON *part = cJSON_CreateObject();
    segsim_json_add_text(part, "name", key->name);
    char position[SEGSIM_NAME_SIZE] = "";
    segsim_append_key_position(board->chip, position, sizeof position, key->position);
    cJSON_AddStringToObject(part, "at", position);
    if (*key->shortcut) {
        segsim_json_add_text(part, "shortcut", key->shortcut);
    }
    segsim_json_add_text(part, "label", key->label);
    add_part(list, part, &key->look);
}

static void add_quantity(cJSON *object, const char *key, uint32_t number, const char *unit) {
    char text[24] = "";
    segsim_append(text, sizeof text, "%u%s", number, unit);
    cJSON_AddStringToObject(object, key, text);
}

static void add_electrics(cJSON *root, const segsim_electrics *electrics) {
    if (electrics->pull_up_ohms == SEGSIM_NO_PULL_UP) {
        cJSON_AddStringToObject(root, "pull_up", "none");
    } else {
        add_quantity(root, "pull_up", electrics->pull_up_ohms, "ohm");
    }
    add_quantity(root, "capacitance", electrics->capacitance_pf, "pF");
    /* A stated 5 V differs from the default, which follows a 3.3 V MCU. */
    if (electrics->supply_is_given || electrics->supply_mv != SEGSIM_USUAL_SUPPLY_MV) {
        add_quantity(root, "supply", electrics->supply_mv, "mV");
    }
    if (electrics->host_mv) {
        add_quantity(root, "host_voltage", electrics->host_mv, "mV");
    }
}

/* Version 1 has single LEDs, and digits with all of a to g on one common pin. */
static bool fits_version_1(const segsim_board *board) {
    for (size_t i = 0; i < board->led_count; i++) {
        if (board->leds[i].role != SEGSIM_LED_SINGLE) {
            return false;
        }
    }
    for (size_t i = 0; i < board->digit_count; i++) {
        const segsim_digit *digit = &board->digits[i];
        if ((digit->fitted | SEGSIM_POINT) != UINT8_MAX ||
            segsim_digit_common(digit).segments != digit->fitted) {
            return false;
        }
    }
    return true;
}

cJSON *segsim_board_json(const segsim_board *board) {
    cJSON *root = cJSON_CreateObject();
    if (!fits_version_1(board)) {
        cJSON_AddNumberToObject(root, "version", SEGSIM_BOARD_VERSION);
    }
    if (*board->name) {
        segsim_json_add_text(root, "name", board->name);
    }
    cJSON_AddStringToObject(root, "chip", board->chip->name);
    add_colour(root, board->colour);
    cJSON_AddBoolToObject(root, "key_diodes", board->key_diodes);
    add_electrics(root, &board->electrics);
    cJSON *list = cJSON_AddArrayToObject(root, "digits");
    for (size_t i = 0; i < board->digit_count; i++) {
        add_digit(list, board->chip, &board->digits[i]);
    }
    list = cJSON_AddArrayToObject(root, "leds");
    for (size_t i = 0; i < segsim_board_loose_leds(board);) {
        i += add_led(list, board, i);
    }
    list = board->matrix_count ? cJSON_AddArrayToObject(root, "matrices") : NULL;
    for (size_t i = 0; i < board->matrix_count; i++) {
        add_matrix(list, board, &board->matrices[i]);
    }
    list = cJSON_AddArrayToObject(root, "keys");
    for (size_t i = 0; i < board->key_count; i++) {
        add_key(list, board, &board->keys[i]);
    }
    return root;
}
