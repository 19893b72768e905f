#include "sim/hosts/firmware/cpus/mcs51/state.h"

/* The core polls the flags as they were a machine cycle before. Assumed: that also holds for a flag
 * that the program sets itself. */
void segsim_mcs51_sample_requests(segsim_mcs51 *mcu) {
    segsim_mcs51_interrupts *interrupts = &mcu->interrupts;
    if (mcu->clock.horizon) {
        return; /* nothing has changed, or segsim_mcs51_end_free_run() would have cleared it */
    }
    uint32_t flagged = 0;
    uint32_t enabled = 0;
    for (size_t i = 0; i < mcu->part->interrupt_count; i++) {
        const segsim_mcs51_interrupt *source = &mcu->part->interrupts[i];
        flagged |= (uint32_t)segsim_mcs51_is_set(mcu, source->flags) << i;
        enabled |= (uint32_t)segsim_mcs51_is_set(mcu, source->enable) << i;
    }
    for (uint32_t risen = flagged & ~interrupts->flagged; risen; risen &= risen - 1) {
        interrupts->seen_at[__builtin_ctz(risen)] =
            mcu->clock.now + mcu->part->timing->clocks_per_cycle;
    }
    interrupts->flagged = flagged;
    interrupts->enabled = (mcu->sfr[SFR_IE] & IE_EA) ? enabled : 0;
    mcu->clock.horizon = mcu->clock.now;
}

/* As its bit of `in_service`. */
static unsigned priority_of(const segsim_mcs51 *mcu, const segsim_mcs51_interrupt *source) {
    return 1U << (2 * segsim_mcs51_is_set(mcu, source->priority_high) +
                  segsim_mcs51_is_set(mcu, source->priority_low));
}

/* Of the requests that the core sees by the clock `by`, and that outrank all in service. */
static const segsim_mcs51_interrupt *most_urgent(const segsim_mcs51 *mcu, uint64_t by) {
    const segsim_mcs51_interrupts *interrupts = &mcu->interrupts;
    const segsim_mcs51_interrupt *best = NULL;
    unsigned to_beat = interrupts->in_service;
    for (uint32_t left = interrupts->flagged & interrupts->enabled; left; left &= left - 1) {
        const int i = __builtin_ctz(left);
        const unsigned priority = priority_of(mcu, &mcu->part->interrupts[i]);
        if (priority > to_beat && interrupts->seen_at[i] <= by) {
            best = &mcu->part->interrupts[i];
            to_beat = priority;
        }
    }
    return best;
}

bool segsim_mcs51_interrupt_is_requested(const segsim_mcs51 *mcu) {
    return most_urgent(mcu, SEGSIM_MCS51_NEVER) != NULL;
}

bool segsim_mcs51_accept_interrupt(segsim_mcs51 *mcu, unsigned *number) {
    const segsim_mcs51_interrupt *source = most_urgent(mcu, mcu->clock.now);
    if (!source) {
        return false;
    }
    mcu->interrupts.in_service |= (uint8_t)priority_of(mcu, source);
    *number = mcu->interrupts.last_number = source->number;
    if (source->clears_flag) {
        const segsim_mcs51_bits flags = source->flags;
        segsim_mcs51_write_register(mcu, flags.address,
                                    (uint8_t)(mcu->sfr[flags.address] & ~flags.mask));
    }
    return true;
}

void segsim_mcs51_end_interrupt(segsim_mcs51 *mcu) {
    segsim_mcs51_interrupts *interrupts = &mcu->interrupts;
    if (interrupts->in_service) {
        interrupts->in_service ^= (uint8_t)(1U << (31 - __builtin_clz(interrupts->in_service)));
    }
    interrupts->are_held = true;
    segsim_mcs51_end_free_run(mcu);
}

bool segsim_mcs51_can_be_interrupted(const segsim_mcs51 *mcu) {
    return mcu->interrupts.enabled != 0;
}
