/* Checks on key presses: those that no read returned, and those that short two SEG lines. */
#ifndef SEGSIM_DIAGNOSTICS_PRESSES_H
#define SEGSIM_DIAGNOSTICS_PRESSES_H

#include "sim/module/board/key_matrix.h"
#include "sim/module/diagnostics/protocol.h"

typedef struct segsim_press_check {
    const segsim_board *board;
    const segsim_protocol *protocol;
    const segsim_matrix *shorted; /* NULL unless the held keys join two SEG lines */
    segsim_keys held;
    segsim_keys unread; /* pressed, and not yet returned by a read */
    segsim_ns released[SEGSIM_MAX_KEYS];
} segsim_press_check;

/* Do not move `matrix`: the check keeps a pointer to it. */
void segsim_press_check_keys(segsim_press_check *presses, const segsim_matrix *matrix,
                             segsim_ns now);

void segsim_press_check_transaction(segsim_press_check *presses,
                                    const segsim_transaction *transaction);

/* Whether segsim_press_check_frame() could find anything. */
static inline bool segsim_press_check_wants_frames(const segsim_press_check *presses) {
    return presses->unread & ~presses->held;
}

/* `key_delay` is the longest that a change of keys can take to show in a read. */
void segsim_press_check_frame(segsim_press_check *presses, segsim_ns key_delay, segsim_ns now);

/* Adds to `diagnostics` what would be wrong if the run ended now. */
void segsim_press_check_ending(const segsim_press_check *presses, segsim_diagnostics *diagnostics);

#endif
