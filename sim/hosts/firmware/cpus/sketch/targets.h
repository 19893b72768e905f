/* The boards that a sketch can be built for. */
#ifndef SEGSIM_SKETCH_TARGETS_H
#define SEGSIM_SKETCH_TARGETS_H

#include "sim/hosts/firmware/cpus/sketch/sources.h"

typedef struct segsim_sketch_target {
    const char *name;  /* for --mcu */
    const char *board; /* for arduino-builder */
    uint32_t clock_hz;
    const char *macros; /* those that its own core defines if it runs natively, or else NULL */
} segsim_sketch_target;

static inline bool segsim_runs_natively(const segsim_sketch_target *target) {
    return target->macros != NULL;
}

/* NULL, with an error that lists them, for any other name. */
const segsim_sketch_target *segsim_find_target(const char *name, segsim_error *error);

/* A board that a sketch seems to be written for. */
typedef struct segsim_target_guess {
    const segsim_sketch_target *target; /* NULL if there is no sign of one */
    char reason[128];                   /* "it uses pin 22" */
} segsim_target_guess;

/* From a display's pins, if an Uno has none of that number. */
segsim_target_guess segsim_guess_target_from_pins(const segsim_sources *sources);

/* From the first error of a build. */
segsim_target_guess segsim_guess_target_from_error(const char *line);

/* What the program itself defines F_CPU as, outside any #if; or 0. */
uint32_t segsim_defined_clock(const segsim_sources *sources);

#endif
