/* The keys of the board format that name a part and say how it looks. The looks are optional. */
#ifndef SEGSIM_BOARD_BOARD_LOOK_H
#define SEGSIM_BOARD_BOARD_LOOK_H

#include "sim/base/json.h"
#include "sim/module/board/board.h"

bool segsim_read_name(const segsim_json *value, char *name, size_t size, segsim_error *error);

/* "red" or "#rrggbb". */
bool segsim_parse_colour(const char *text, uint32_t *colour, segsim_error *error);

/* An object's "colour". Without one, `colour` stays as it is. */
bool segsim_read_colour(const segsim_json *object, uint32_t *colour, segsim_error *error);

/* An item's "position", "size" and "colour". */
bool segsim_read_look(segsim_look *look, const segsim_json *item, segsim_error *error);

/* An LED or a key must have its name already, since its label starts as that. */
bool segsim_read_led_look(segsim_led *led, const segsim_json *item, segsim_error *error);
bool segsim_read_key_look(segsim_key *key, const segsim_json *item, segsim_error *error);

#endif
