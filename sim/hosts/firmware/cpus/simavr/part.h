/* Which AVR part a firmware runs on. */
#ifndef SEGSIM_SIMAVR_PART_H
#define SEGSIM_SIMAVR_PART_H

#include "sim/hosts/firmware/cpus/simavr/arduino_boards.h"
#include "sim/hosts/firmware/cpus/simavr/image.h"
#include "sim/hosts/firmware/cpus/simavr/parts/layout.h"

typedef struct segsim_avr_part {
    const char *name;
    const segsim_avr_model *model;
    const segsim_arduino_board *board; /* whose pin numbers it takes, or NULL */
    bool has_boot_loader;              /* as a board that was named has */
} segsim_avr_part;

/* Fails, with a list of the parts, unless the name is that of an AVR or of a board with one. */
bool segsim_avr_check_name(const char *name, segsim_error *error);

/* The part that the user named, or else the one that the image names or shows, or else the
 * atmega328p. Fails if the image was built for another, or does not fit. */
bool segsim_avr_choose_part(segsim_avr_part *part, const char *named, const segsim_image *image,
                            segsim_error *error);

#endif
