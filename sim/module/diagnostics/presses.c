#include "sim/module/diagnostics/presses.h"

/* A short circuit does harm once it lights an LED that the RAM leaves dark. */
static void blame_short(const segsim_press_check *presses) {
    const segsim_registers chip = segsim_protocol_registers(presses->protocol);
    uint16_t fitted[SEGSIM_MAX_GRIDS];
    segsim_board_fitted_leds(presses->board, fitted);
    for (unsigned grid = 0; chip.display_on && grid < chip.grids; grid++) {
        const uint16_t row = segsim_ram_row(chip.ram, presses->board->chip, grid);
        const uint16_t lit = segsim_matrix_conduct(presses->shorted, row, UINT16_MAX).segs;
        if (lit & ~row & fitted[grid]) {
            segsim_diagnostics_blame(presses->protocol->diagnostics, SEGSIM_DIAG_KEY_SHORT,
                                     SEGSIM_HARM_CERTAIN);
        }
    }
}

void segsim_press_check_keys(segsim_press_check *presses, const segsim_matrix *matrix,
                             segsim_ns now) {
    const segsim_keys pressed = matrix->held & ~presses->held;
    for (segsim_keys keys = presses->held & ~matrix->held; keys; keys &= keys - 1) {
        presses->released[__builtin_ctz(keys)] = now;
    }
    presses->held = matrix->held;
    presses->unread |= pressed;

    const unsigned shorted = segsim_matrix_short(matrix);
    presses->shorted = shorted ? matrix : NULL;
    if (shorted && pressed) {
        SEGSIM_RAISE(presses->protocol->diagnostics, SEGSIM_DIAG_KEY_SHORT, now,
                     "Held keys join SEG%d to SEG%d, so each lights the other's LEDs.",
                     __builtin_ctz(shorted) + 1, __builtin_ctz(shorted & (shorted - 1)) + 1);
        blame_short(presses);
    }
}

void segsim_press_check_transaction(segsim_press_check *presses,
                                    const segsim_transaction *transaction) {
    segsim_keys returned = 0;
    if (presses->unread && segsim_transaction_keys(transaction, presses->board->chip, &returned)) {
        presses->unread &= ~returned;
    }
    if (presses->shorted) {
        blame_short(presses);
    }
}

static void raise_missed_keys(const segsim_press_check *presses, segsim_keys keys,
                              segsim_diagnostics *diagnostics) {
    for (; keys; keys &= keys - 1) {
        char name[SEGSIM_NAME_SIZE];
        segsim_board_name_key(presses->board, keys, name);
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_MISSED_KEY, presses->released[__builtin_ctz(keys)],
                     "Key %s was pressed and released, and no read returned it.", name);
    }
}

void segsim_press_check_frame(segsim_press_check *presses, segsim_ns key_delay, segsim_ns now) {
    if (presses->protocol->reading) {
        return;
    }
    /* A released key can still be read until the scan after its last one has been latched. */
    segsim_keys missed = 0;
    for (segsim_keys keys = presses->unread & ~presses->held; keys; keys &= keys - 1) {
        missed |= now - presses->released[__builtin_ctz(keys)] >= key_delay ? keys & -keys : 0;
    }
    missed &= missed ? ~segsim_protocol_registers(presses->protocol).keys : 0;
    raise_missed_keys(presses, missed, presses->protocol->diagnostics);
    presses->unread &= ~missed;
}

void segsim_press_check_ending(const segsim_press_check *presses, segsim_diagnostics *diagnostics) {
    raise_missed_keys(presses, presses->unread & ~presses->held, diagnostics);
}
