/* The pins of an LED in the board format. */
#ifndef SEGSIM_BOARD_BOARD_WIRING_H
#define SEGSIM_BOARD_BOARD_WIRING_H

#include "sim/base/json.h"
#include "sim/module/board/board.h"

/* A pin's number as a SEG pin and as a grid, from 0, or -1 if it is not one. Only a shared pad that
 * is given by both its names has both. */
typedef struct segsim_led_pin {
    int seg;
    int grid;
} segsim_led_pin;

bool segsim_read_led_pin(const segsim_spec *chip, const segsim_json *value, segsim_led_pin *pin,
                         segsim_error *error);

/* An LED between two pins. If either way round would do, the first is the SEG pin. */
bool segsim_read_wiring(const segsim_spec *chip, const segsim_json *first,
                        const segsim_json *second, segsim_wiring *wiring, segsim_error *error);

/* The same from an array of the two. */
bool segsim_read_pin_pair(const segsim_spec *chip, const segsim_json *pair, segsim_wiring *wiring,
                          segsim_error *error);

#endif
