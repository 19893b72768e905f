#include "sim/hosts/firmware/cpus/mcs51/state.h"

static unsigned mask_of(unsigned bits) {
    return (1U << bits) - 1;
}

static unsigned count_of(const segsim_mcs51 *mcu, const segsim_mcs51_timer_setup *setup) {
    return (unsigned)mcu->sfr[setup->high] << setup->low_bits |
           (mcu->sfr[setup->low] & mask_of(setup->low_bits));
}

static void set_count(segsim_mcs51 *mcu, const segsim_mcs51_timer_setup *setup, uint64_t count) {
    const unsigned mask = mask_of(setup->low_bits);
    mcu->sfr[setup->low] = (uint8_t)((mcu->sfr[setup->low] & ~mask) | (count & mask));
    if (setup->bits > setup->low_bits) {
        mcu->sfr[setup->high] = (uint8_t)(count >> setup->low_bits);
    }
}

static uint64_t steps_to_overflow(const segsim_mcs51_timer_setup *setup, unsigned count) {
    return ((setup->counts_down ? count - setup->last : setup->last - count) &
            mask_of(setup->bits)) +
           1U;
}

static void overflow(segsim_mcs51 *mcu, segsim_mcs51_timer *timer, uint64_t times) {
    const segsim_mcs51_timer_setup *setup = &timer->setup;
    timer->overflows += times;
    segsim_mcs51_write_bits(mcu, setup->sets.address, setup->sets.mask, true);
    if (times % 2) {
        mcu->sfr[setup->toggles.address] ^= setup->toggles.mask;
        timer->toggle_is_pending ^= setup->toggles_pin != 0;
    }
}

static void advance(segsim_mcs51 *mcu, segsim_mcs51_timer *timer, uint64_t steps) {
    const segsim_mcs51_timer_setup *setup = &timer->setup;
    unsigned count = count_of(mcu, setup);
    const uint64_t first = steps_to_overflow(setup, count);
    if (steps >= first) {
        const uint64_t period = steps_to_overflow(setup, setup->restart);
        overflow(mcu, timer, 1 + (steps - first) / period);
        steps = (steps - first) % period;
        count = setup->restart;
    }
    set_count(mcu, setup, setup->counts_down ? count - steps : count + steps);
}

/* Assumed: a prescaler runs freely from the reset, as the original's division by 12 does. */
void segsim_mcs51_update_timers(segsim_mcs51 *mcu) {
    const uint64_t now = mcu->clock.now;
    for (segsim_mcs51_timer *timer = mcu->timers; timer < mcu->timers + SEGSIM_MCS51_TIMERS;
         timer++) {
        const unsigned prescale = timer->setup.prescale;
        if (prescale) {
            advance(mcu, timer, now / prescale - timer->updated / prescale);
        }
        timer->updated = now;
    }
}

uint64_t segsim_mcs51_clock_of_overflow(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id,
                                        uint64_t total) {
    const segsim_mcs51_timer *timer = &mcu->timers[id];
    const segsim_mcs51_timer_setup *setup = &timer->setup;
    if (total <= timer->overflows) {
        return mcu->clock.now;
    }
    if (!setup->prescale) {
        return SEGSIM_MCS51_NEVER;
    }
    const uint64_t steps =
        steps_to_overflow(setup, count_of(mcu, setup)) +
        (total - timer->overflows - 1) * steps_to_overflow(setup, setup->restart);
    return (timer->updated / setup->prescale + steps) * setup->prescale;
}

/* Pins move only here, so that the host is never called while it is setting a level. */
static void on_alarm(segsim_mcs51 *mcu) {
    segsim_mcs51_update_timers(mcu);
    for (segsim_mcs51_timer *timer = mcu->timers; timer < mcu->timers + SEGSIM_MCS51_TIMERS;
         timer++) {
        if (timer->output_pin != timer->setup.toggles_pin) {
            segsim_mcs51_output(mcu, timer->output_pin, true);
            segsim_mcs51_take_pins(mcu, timer->output_pin, false);
            timer->output_pin = timer->setup.toggles_pin;
            timer->output_is_low = false;
            segsim_mcs51_take_pins(mcu, timer->output_pin, true);
        }
        if (timer->toggle_is_pending) {
            timer->toggle_is_pending = false;
            timer->output_is_low = !timer->output_is_low;
            segsim_mcs51_output(mcu, timer->output_pin, !timer->output_is_low);
        }
    }
    segsim_mcs51_set_up_timers(mcu);
}

static uint64_t next_effect(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    const segsim_mcs51_timer *timer = &mcu->timers[id];
    const segsim_mcs51_timer_setup *setup = &timer->setup;
    if (timer->toggle_is_pending || timer->output_pin != setup->toggles_pin) {
        return mcu->clock.now;
    }
    const bool sets_flag = setup->sets.mask && !segsim_mcs51_is_set(mcu, setup->sets);
    return sets_flag || setup->toggles_pin
               ? segsim_mcs51_clock_of_overflow(mcu, id, timer->overflows + 1)
               : SEGSIM_MCS51_NEVER;
}

void segsim_mcs51_set_up_timers(segsim_mcs51 *mcu) {
    uint64_t due = SEGSIM_MCS51_NEVER;
    mcu->ports.timer_inputs = 0;
    for (segsim_mcs51_timer_id id = 0; id < SEGSIM_MCS51_NO_TIMER; id++) {
        segsim_mcs51_timer *timer = &mcu->timers[id];
        timer->setup = mcu->part->timer_setup(mcu, id);
        mcu->ports.timer_inputs |= timer->setup.count_pin | timer->setup.watched;
        due = segsim_min(due, next_effect(mcu, id));
    }
    segsim_mcs51_set_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_TIMERS, due, on_alarm);
}

bool segsim_mcs51_timers_see_edges(segsim_mcs51 *mcu, segsim_mcs51_pins changed) {
    if (!(changed & mcu->ports.timer_inputs)) {
        return false;
    }
    segsim_mcs51_update_timers(mcu);
    for (segsim_mcs51_timer *timer = mcu->timers; timer < mcu->timers + SEGSIM_MCS51_TIMERS;
         timer++) {
        if (timer->setup.count_pin & changed & ~mcu->ports.levels) {
            advance(mcu, timer, 1);
        }
    }
    segsim_mcs51_set_up_timers(mcu);
    return true;
}
