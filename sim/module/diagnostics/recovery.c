#include "sim/module/diagnostics/recovery.h"

static const segsim_diagnostic_set loss_ids = SEGSIM_DIAG_BIT(SEGSIM_DIAG_PARTIAL_BYTE) |
                                              SEGSIM_DIAG_BIT(SEGSIM_DIAG_EXTRA_BYTE) |
                                              SEGSIM_DIAG_BIT(SEGSIM_DIAG_UNADDRESSED_DATA);

static uint64_t count_losses(const segsim_panel_check *panel) {
    return segsim_diagnostics_total(panel->protocol->diagnostics, loss_ids);
}

static void note_loss(segsim_recovery *recovery, const segsim_panel_check *panel,
                      bool of_first_byte) {
    recovery->longest_gap = segsim_max(recovery->longest_gap, recovery->transactions_since);
    recovery->losses = count_losses(panel);
    recovery->transactions_since = 0;
    recovery->awaits_display = true;
    recovery->lost_command |= of_first_byte;
    recovery->was_lit |= panel->flicker.ever_lit;
    /* Under STB, a cut first byte had no data after it. After a stray STOP, data goes unseen. */
    if (!of_first_byte || panel->board->chip->bus != SEGSIM_BUS_STROBE) {
        recovery->stale = panel->protocol->written;
        recovery->awaits_write = true;
    }
}

void segsim_recovery_begin_transaction(segsim_recovery *recovery, const segsim_panel_check *panel) {
    if (count_losses(panel) != recovery->losses) {
        note_loss(recovery, panel, true);
    }
}

void segsim_recovery_end_transaction(segsim_recovery *recovery, const segsim_panel_check *panel,
                                     const segsim_transaction *transaction) {
    if (count_losses(panel) != recovery->losses) {
        note_loss(recovery, panel, false);
    } else if (recovery->losses) {
        const uint16_t stored = panel->protocol->being_written;
        recovery->transactions_since++;
        recovery->stale &= (uint16_t)~stored;
        recovery->awaits_write &= !stored;
        recovery->awaits_display &=
            segsim_kind_of(panel->board->chip, transaction->host[0]) != SEGSIM_SETS_DISPLAY;
    }
}

static bool has_recovered(const segsim_recovery *recovery, const segsim_panel_check *panel,
                          const segsim_diagnostics *diagnostics) {
    /* A loss that comes in each round of a loop is never made good. */
    const bool losses_ended = count_losses(panel) == recovery->losses &&
                              recovery->transactions_since > recovery->longest_gap;
    const bool lacks_data = recovery->stale || recovery->awaits_write || panel->unwritten_is_lit;
    const bool lacks_display =
        recovery->awaits_display &&
        (!panel->chip.display_on || (recovery->lost_command && recovery->was_lit));
    const bool lacks_mode =
        panel->hiding || segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_FIXED_ADDRESS_BURST);
    return losses_ended && !lacks_data && !lacks_display && !lacks_mode;
}

void segsim_recovery_excuse(const segsim_recovery *recovery, const segsim_panel_check *panel,
                            segsim_diagnostics *diagnostics) {
    if (!has_recovered(recovery, panel, diagnostics)) {
        return;
    }
    for (size_t i = 0; i < diagnostics->count; i++) {
        segsim_diagnostic *each = &diagnostics->list[i];
        if ((loss_ids & SEGSIM_DIAG_BIT(each->id)) && each->harm == SEGSIM_HARM_CERTAIN) {
            each->harm = recovery->was_lit ? SEGSIM_HARM_POSSIBLE : SEGSIM_HARM_UNLIKELY;
        }
    }
}
