/* What a program's own words say of its hardware. They decide only where its traffic cannot. */
#ifndef SEGSIM_FIRMWARE_DETECT_HINTS_H
#define SEGSIM_FIRMWARE_DETECT_HINTS_H

#include "models/spec.h"

typedef struct segsim_program_hints {
    uint64_t chips;     /* a bit for each of segsim_specs */
    uint64_t relatives; /* during the search: chips of which only the number is named */
    uint32_t words;     /* a bit for each word that points to a board */
    uint32_t rtcs;      /* and for each name of a real-time clock */
} segsim_program_hints;

typedef enum segsim_hint_strength {
    SEGSIM_NO_HINT,
    SEGSIM_FAINT_HINT, /* a word that programs for other boards use too */
    SEGSIM_CLEAR_HINT,
} segsim_hint_strength;

/* From a file's name and its bytes, or from those of the sketch in a folder. */
segsim_program_hints segsim_read_program_hints(const char *path);

/* How well a word points to this built-in board. */
segsim_hint_strength segsim_hint_for_board(const segsim_program_hints *hints, const char *board);

/* The real-time clock that the program names, as --rtc takes it, or NULL. */
const char *segsim_hinted_rtc(const segsim_program_hints *hints);

#endif
