#include "sim/check/panel.h"

#include "sim/base/units.h"

void segsim_panel_check_start(segsim_panel_check *panel, const segsim_board *board,
                              const segsim_protocol *protocol, bool unknown_past) {
    const segsim_spec *chip = board->chip;
    *panel = (segsim_panel_check){
        .board = board,
        .protocol = protocol,
        .wanted_on = unknown_past,
        .ever_on = unknown_past,
        .mode_known = !unknown_past,
        .grids = protocol->engine->ops->registers(protocol->engine).grids,
    };
    segsim_board_fitted_leds(board, panel->fitted);
    for (unsigned address = 0; !unknown_past && address < segsim_spec_ram_size(chip); address++) {
        const unsigned row = panel->fitted[address / chip->bytes_per_grid];
        if (row >> 8 * (address % chip->bytes_per_grid) & 0xFF) {
            panel->fitted_addresses |= (uint16_t)(1U << address);
        }
    }
}

static segsim_registers chip_state(const segsim_panel_check *panel) {
    const segsim_engine *engine = panel->protocol->engine;
    return engine->ops->registers(engine);
}

/* The first address from `first` on to which the host wrote a lit bit, or -1. */
static int first_lit_address(const segsim_panel_check *panel, const segsim_registers *chip,
                             unsigned first) {
    for (unsigned address = first; address < segsim_spec_ram_size(panel->board->chip); address++) {
        if ((panel->protocol->written >> address & 1) && chip->ram[address]) {
            return (int)address;
        }
    }
    return -1;
}

static void check_hidden_ram(segsim_panel_check *panel, const segsim_registers *chip,
                             segsim_ns now) {
    const unsigned per_grid = panel->board->chip->bytes_per_grid;
    const int hidden =
        chip->display_on ? first_lit_address(panel, chip, chip->grids * per_grid) : -1;
    if (hidden >= 0 && !panel->hiding) {
        SEGSIM_RAISE(panel->protocol->findings, SEGSIM_CHECK_HIDDEN_RAM, now,
                     "Address %02X holds %02X for GRID%u, but the mode scans only %u grids.",
                     (unsigned)hidden, chip->ram[hidden], (unsigned)hidden / per_grid + 1,
                     chip->grids);
    }
    panel->hiding = hidden >= 0;
}

static void follow_display(segsim_panel_check *panel, const segsim_transaction *transaction,
                           const segsim_registers *chip) {
    const unsigned kind = transaction->host[0] & SEGSIM_COMMAND_KIND;
    if (kind == SEGSIM_COMMAND_DISPLAY) {
        panel->wanted_on = chip->display_on;
        panel->ever_on |= chip->display_on;
        panel->off_by_mode = false;
    } else if (kind == SEGSIM_COMMAND_MODE) {
        /* A capture's first mode command may only repeat what the real chip already had. */
        if (panel->mode_known && chip->grids != panel->grids && panel->wanted_on) {
            panel->off_by_mode = true;
            panel->mode_changed = transaction->start;
        }
        panel->mode_known = true;
        panel->grids = chip->grids;
    }
}

void segsim_panel_check_transaction(segsim_panel_check *panel,
                                    const segsim_transaction *transaction) {
    const segsim_registers chip = chip_state(panel);
    follow_display(panel, transaction, &chip);
    check_hidden_ram(panel, &chip, transaction->end);

    segsim_keys returned = 0;
    if (panel->unread && segsim_transaction_keys(transaction, panel->board->chip, &returned)) {
        panel->unread &= ~returned;
    }
}

static void check_unwritten_ram(segsim_panel_check *panel, const segsim_frame *frame,
                                segsim_ns now) {
    const segsim_spec *spec = panel->board->chip;
    const unsigned unwritten = panel->fitted_addresses & ~panel->protocol->written;
    const uint16_t segs = segsim_spec_segs_in_mode(spec, panel->grids);
    for (unsigned address = 0; unwritten >> address; address++) {
        const unsigned grid = address / spec->bytes_per_grid;
        const unsigned leds =
            (unsigned)(panel->fitted[grid] & segs) >> 8 * (address % spec->bytes_per_grid);
        if ((unwritten >> address & 1) && (frame->pulsed_grids >> grid & 1) && (leds & 0xFF)) {
            if (!panel->showing_unwritten) {
                SEGSIM_RAISE(panel->protocol->findings, SEGSIM_CHECK_UNWRITTEN_RAM, now,
                             "GRID%u shows address %02X, which was never written; a real chip "
                             "starts with arbitrary RAM.",
                             grid + 1, address);
            }
            panel->showing_unwritten = true;
            return;
        }
    }
    panel->showing_unwritten = false;
}

static void raise_missed_keys(const segsim_panel_check *panel, segsim_keys keys,
                              segsim_findings *findings) {
    for (; keys; keys &= keys - 1) {
        char name[SEGSIM_NAME_SIZE];
        segsim_board_name_key(panel->board, keys, name);
        SEGSIM_RAISE(findings, SEGSIM_CHECK_MISSED_KEY, panel->released[__builtin_ctz(keys)],
                     "Key %s was pressed and released, and no read returned it.", name);
    }
}

void segsim_panel_check_frame(segsim_panel_check *panel, const segsim_frame *frame,
                              segsim_ns scan_time, segsim_ns now) {
    check_unwritten_ram(panel, frame, now);
    if (panel->protocol->reading) {
        return;
    }
    /* A released key can still be read until the scan after its last one has been latched. */
    segsim_keys missed = 0;
    for (segsim_keys keys = panel->unread & ~panel->held; keys; keys &= keys - 1) {
        missed |= now - panel->released[__builtin_ctz(keys)] >= 2 * scan_time ? keys & -keys : 0;
    }
    missed &= missed ? ~chip_state(panel).keys : 0;
    raise_missed_keys(panel, missed, panel->protocol->findings);
    panel->unread &= ~missed;
}

void segsim_panel_check_keys(segsim_panel_check *panel, const segsim_matrix *matrix,
                             segsim_ns now) {
    const segsim_keys pressed = matrix->held & ~panel->held;
    for (segsim_keys keys = panel->held & ~matrix->held; keys; keys &= keys - 1) {
        panel->released[__builtin_ctz(keys)] = now;
    }
    panel->held = matrix->held;
    panel->unread |= pressed;

    const unsigned shorted = segsim_matrix_short(matrix);
    if (shorted && pressed) {
        SEGSIM_RAISE(panel->protocol->findings, SEGSIM_CHECK_KEY_SHORT, now,
                     "Held keys join SEG%d to SEG%d, so each lights the other's LEDs.",
                     __builtin_ctz(shorted) + 1, __builtin_ctz(shorted & (shorted - 1)) + 1);
    }
}

void segsim_panel_check_ending(const segsim_panel_check *panel, segsim_findings *findings,
                               segsim_ns now) {
    raise_missed_keys(panel, panel->unread & ~panel->held, findings);
    const segsim_registers chip = chip_state(panel);
    if (chip.display_on || first_lit_address(panel, &chip, 0) < 0) {
        return;
    }
    if (panel->off_by_mode) {
        SEGSIM_RAISE(findings, SEGSIM_CHECK_DISPLAY_LEFT_OFF, now,
                     "The RAM holds data, but the mode change at %s turned the display off and it "
                     "stayed off.",
                     segsim_format_duration(panel->mode_changed).text);
    } else if (!panel->ever_on) {
        SEGSIM_RAISE(findings, SEGSIM_CHECK_DISPLAY_LEFT_OFF, now,
                     "The RAM holds data, but the display was never turned on.");
    }
}
