/* Chips and their pins by name. */
#ifndef SEGSIM_BOARD_PINS_H
#define SEGSIM_BOARD_PINS_H

#include "models/spec.h"
#include "sim/base/error.h"

/* The lines that a host can drive. Each is also its pin's bit in segsim_pin_levels. */
typedef enum segsim_line {
    SEGSIM_LINE_CLK,
    SEGSIM_LINE_DATA, /* DIO or DIN */
    SEGSIM_LINE_STB,
    SEGSIM_LINE_DOUT,
    SEGSIM_LINE_COUNT,
} segsim_line;

/* The other pins' bits. K2 follows K1, and so on. */
enum {
    SEGSIM_PIN_K1 = 4,
    SEGSIM_PIN_BUZZ = 7,
    SEGSIM_PIN_SEG1 = 16,
    SEGSIM_PIN_GRID1 = 32,
    SEGSIM_MAX_PINS = 40,
};

/* The electrical level of every pin. A shared SEG/GRID pad shows in both of its bits. */
typedef uint64_t segsim_pin_levels;

#define SEGSIM_LINE_PINS ((segsim_pin_levels)0x0F)
#define SEGSIM_BUZZ_PIN ((segsim_pin_levels)1 << SEGSIM_PIN_BUZZ)
#define SEGSIM_ALL_PINS UINT64_MAX

typedef struct segsim_pin {
    char name[24]; /* the datasheet's, as in a VCD: "DIO", "SEG14_GRID5" */
    unsigned bit;
} segsim_pin;

const segsim_spec *segsim_find_chip(const char *name, segsim_error *error);

/* NULL if the chip lacks this line. */
const char *segsim_line_name(const segsim_spec *spec, segsim_line line);

/* A grid's or a segment's pin, from 0, under its datasheet's name: usually "GRID1" or "SEG1". */
segsim_pin segsim_grid_pin(const segsim_spec *spec, unsigned grid);
segsim_pin segsim_seg_pin(const segsim_spec *spec, unsigned seg);

/* Lists the bus, the grids, the segments, K and BUZZ, and returns how many pins that is. */
size_t segsim_list_pins(const segsim_spec *spec, segsim_pin pins[SEGSIM_MAX_PINS]);

/* Finds a pin's bit in segsim_pin_levels. It takes the pin's other names too: DIO for DIN, KS3 for
 * SEG3, KEY1 for K1, and either or both halves of a shared pad's name. Both halves together give
 * its SEG bit. */
bool segsim_find_pin(const segsim_spec *spec, const char *name, unsigned *bit, segsim_error *error);

/* The grid, from 0, that shares a pad with SEG(seg+1), or -1. */
int segsim_grid_on_seg_pad(const segsim_spec *spec, unsigned seg);

/* Reads "K1:KS3", in either order. */
bool segsim_find_key_position(const segsim_spec *spec, const char *text, segsim_keys *key,
                              segsim_error *error);

/* Adds "K1:KS3" for the lowest key in the set. */
void segsim_append_key_position(const segsim_spec *spec, char *buffer, size_t size,
                                segsim_keys key);

#endif
