/* Checks on what a person at the panel sees: light that is missing, or that nobody asked for. */
#ifndef SEGSIM_DIAGNOSTICS_PANEL_H
#define SEGSIM_DIAGNOSTICS_PANEL_H

#include "sim/base/units.h"
#include "sim/module/board/light_meter.h"
#include "sim/module/diagnostics/flicker.h"
#include "sim/module/diagnostics/protocol.h"

typedef struct segsim_panel_check {
    const segsim_board *board;
    const segsim_protocol *protocol;
    bool unknown_past;
    segsim_ns powered_at;
    uint16_t fitted[SEGSIM_MAX_GRIDS];
    uint16_t fitted_addresses; /* those that drive an LED */

    /* As they were after the last transaction. */
    segsim_registers chip;
    uint16_t written;
    uint16_t wanted[SEGSIM_MAX_GRIDS]; /* for each grid, the SEG bits that the host has set */

    uint8_t display_bytes[2];  /* of the last display command */
    size_t display_byte_count; /* 0 before the first */
    segsim_ns display_command_time;
    bool wanted_on; /* by that command; before one, a capture's may have been */
    bool ever_on;
    bool mode_known;
    bool off_by_mode; /* a mode change turned the display off, and no display command followed */
    segsim_ns mode_changed;

    bool hiding;
    bool has_unwired_bits;
    bool showing_unwritten;
    bool unwritten_is_lit; /* it is showing, and some of it is not blank */
    segsim_ns unwritten_since;
    segsim_flicker_check flicker;
} segsim_panel_check;

void segsim_panel_check_start(segsim_panel_check *panel, const segsim_board *board,
                              const segsim_protocol *protocol, bool unknown_past, segsim_ns now);

/* Returns whether the transaction changed the RAM or a display setting. */
bool segsim_panel_check_transaction(segsim_panel_check *panel,
                                    const segsim_transaction *transaction);

/* Whether segsim_panel_check_frame() could find anything. If not, the caller can skip computing the
 * time. */
static inline bool segsim_panel_check_wants_frames(const segsim_panel_check *panel) {
    return (panel->fitted_addresses & ~panel->protocol->written) || panel->showing_unwritten;
}

void segsim_panel_check_frame(segsim_panel_check *panel, const segsim_frame *frame, segsim_ns now);

/* The last display command, as in "8F". */
segsim_quantity_text segsim_panel_display_command(const segsim_panel_check *panel);

/* Whether the host has set any bit of the RAM. */
bool segsim_panel_holds_data(const segsim_panel_check *panel);

/* Adds to `diagnostics` what would be wrong if the run ended now. */
void segsim_panel_check_ending(const segsim_panel_check *panel, segsim_diagnostics *diagnostics,
                               segsim_ns now);

#endif
