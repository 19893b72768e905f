/* Tells a part from an image that names none, by the start-up code that avr-libc gave it. */
#ifndef SEGSIM_SIMAVR_PART_GUESS_H
#define SEGSIM_SIMAVR_PART_GUESS_H

#include "sim/hosts/firmware/cpus/simavr/image.h"

/* The most common part with this vector table and this top of the stack, or NULL. */
const char *segsim_avr_guess_part(const segsim_image *image);

#endif
