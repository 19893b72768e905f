/* Checks on what a person at the panel gets: light that is missing or wrong, and lost key presses.
 */
#ifndef SEGSIM_CHECK_PANEL_H
#define SEGSIM_CHECK_PANEL_H

#include "sim/board/light.h"
#include "sim/board/matrix.h"
#include "sim/check/protocol.h"

typedef struct segsim_panel_check {
    const segsim_board *board;
    const segsim_protocol *protocol;
    uint16_t fitted[SEGSIM_MAX_GRIDS];
    uint16_t fitted_addresses; /* those that drive an LED */

    bool wanted_on; /* by the last display command; before one, a capture's may have been */
    bool ever_on;
    bool mode_known;
    bool off_by_mode; /* a mode change turned the display off, and no display command followed */
    uint8_t grids;
    segsim_ns mode_changed;
    bool hiding;
    bool showing_unwritten;

    segsim_keys held;
    segsim_keys unread; /* pressed, and not yet returned by a read */
    segsim_ns released[SEGSIM_MAX_KEYS];
} segsim_panel_check;

void segsim_panel_check_start(segsim_panel_check *panel, const segsim_board *board,
                              const segsim_protocol *protocol, bool unknown_past);

void segsim_panel_check_transaction(segsim_panel_check *panel,
                                    const segsim_transaction *transaction);

/* Whether segsim_panel_check_frame() could find anything. It spares working out the time. */
static inline bool segsim_panel_check_wants_frames(const segsim_panel_check *panel) {
    return (panel->fitted_addresses & ~panel->protocol->written) || (panel->unread & ~panel->held);
}

/* `scan_time` is how long a key scan takes. */
void segsim_panel_check_frame(segsim_panel_check *panel, const segsim_frame *frame,
                              segsim_ns scan_time, segsim_ns now);

void segsim_panel_check_keys(segsim_panel_check *panel, const segsim_matrix *matrix, segsim_ns now);

/* Adds to `findings` what would be wrong if the run ended now. */
void segsim_panel_check_ending(const segsim_panel_check *panel, segsim_findings *findings,
                               segsim_ns now);

#endif
