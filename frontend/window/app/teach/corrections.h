/* Changes that the user makes to a board by hand. */
#ifndef SEGSIM_TEACH_CORRECTIONS_H
#define SEGSIM_TEACH_CORRECTIONS_H

#include "sim/outputs/render/part.h"

typedef enum segsim_correction_kind {
    /* `segment` is on `wiring`. The part that was there gets the segment's old pins, if it had any.
     */
    SEGSIM_MOVE_SEGMENT,
    /* `segment` and `other_segment` change places on every digit. */
    SEGSIM_SWAP_SEGMENTS,
    /* The LED on `wiring` is called `name`. It is added if need be, and an empty name removes it.
     */
    SEGSIM_NAME_LED,
} segsim_correction_kind;

typedef struct segsim_correction {
    segsim_correction_kind kind;
    segsim_panel_part segment;
    unsigned other_segment;
    segsim_wiring wiring;
    char name[SEGSIM_NAME_SIZE];
} segsim_correction;

/* A failure leaves the board as it was. */
bool segsim_correct_board(segsim_board *board, const segsim_correction *correction,
                          segsim_error *error);

void segsim_describe_correction(const segsim_board *board, const segsim_correction *correction,
                                char *text, size_t size);

#endif
