#include "sim/hosts/firmware/cpus/mcs51/state.h"

void segsim_mcs51_write_pcon(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    segsim_mcs51_power *power = &mcu->power;
    segsim_mcs51_clock *clock = &mcu->clock;
    mcu->sfr[address] = value;
    if (value & (PCON_PD | PCON_IDL)) {
        power->mode = (value & PCON_PD) ? SEGSIM_MCS51_POWERED_DOWN : SEGSIM_MCS51_IDLE;
    }
    if (power->mode > power->watchdog_runs_in &&
        segsim_mcs51_alarm_is_set(clock, SEGSIM_MCS51_ALARM_WATCHDOG)) {
        power->watchdog_left =
            clock->alarms[SEGSIM_MCS51_ALARM_WATCHDOG].time - segsim_mcs51_time(clock);
        segsim_mcs51_cancel_alarm(clock, SEGSIM_MCS51_ALARM_WATCHDOG);
    }
}

/* Assumed: the oscillator starts at once. */
void segsim_mcs51_wake(segsim_mcs51 *mcu) {
    segsim_mcs51_power *power = &mcu->power;
    power->mode = SEGSIM_MCS51_AWAKE;
    segsim_mcs51_write_bits(mcu, SFR_PCON, PCON_PD | PCON_IDL, false);
    if (power->watchdog_left) {
        segsim_mcs51_feed_watchdog(mcu, power->watchdog_left, power->watchdog_runs_in,
                                   power->watchdog_action);
    }
}

void segsim_mcs51_stall(segsim_mcs51 *mcu, segsim_ns duration) {
    const segsim_mcs51_clock *clock = &mcu->clock;
    const unsigned cycle = mcu->part->timing->clocks_per_cycle;
    const uint64_t end = segsim_mcs51_clock_from(clock, segsim_mcs51_time(clock) + duration);
    mcu->core.busy_until += (end - clock->now + cycle - 1) / cycle * cycle;
}

void segsim_mcs51_feed_watchdog(segsim_mcs51 *mcu, segsim_ns timeout,
                                segsim_mcs51_power_mode runs_in, segsim_mcs51_action *action) {
    mcu->power.watchdog_runs_in = runs_in;
    mcu->power.watchdog_action = action;
    mcu->power.watchdog_left = 0;
    segsim_mcs51_set_alarm_by_time(&mcu->clock, SEGSIM_MCS51_ALARM_WATCHDOG,
                                   segsim_mcs51_time(&mcu->clock) + timeout, action);
}

void segsim_mcs51_reset_by_watchdog(segsim_mcs51 *mcu) {
    segsim_mcs51_halt(mcu, SEGSIM_MCS51_WATCHDOG_EXPIRED);
}
