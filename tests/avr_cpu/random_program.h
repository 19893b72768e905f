/* Seeded AVR programs, made without a compiler. */
#ifndef SEGSIM_TESTS_RANDOM_PROGRAM_H
#define SEGSIM_TESTS_RANDOM_PROGRAM_H

#include "sim/hosts/firmware/cpus/simavr/image.h"
#include "sim/hosts/firmware/cpus/simavr/parts/layout.h"

/* For an ATmega328P. It waits in many ways, with a pin edge after each wait. Some of its loops can
 * be skipped, and others only look as if they could. Each turn of a polling loop reads PC0. */
segsim_image *random_program(uint64_t seed);

/* For an ATmega328P. It sleeps between a timer's interrupts, and counts and compares each time that
 * it wakes. Some of those turns are like the one before, and others only look as if they were. */
segsim_image *random_sleeping_program(uint64_t seed);

/* It reads and writes any I/O register but those of the core itself. */
segsim_image *random_register_program(uint64_t seed, const segsim_avr_model *model);

#endif
