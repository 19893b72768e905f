#include "sim/hosts/firmware/cpus/mcs51/run.h"

#include "sim/hosts/firmware/cpus/mcs51/instructions.h"
#include "sim/hosts/firmware/cpus/mcs51/state.h"

/* Together these bound the work of one run. */
enum {
    STEPS_IN_A_RUN = 1024,
    INSTRUCTIONS_IN_A_STEP = 1024,
};

static void reset_registers(segsim_mcs51 *mcu) {
    for (unsigned address = 0; address < SFR_COUNT; address++) {
        mcu->sfr[address] = mcu->registers[address] ? mcu->registers[address]->reset : 0;
    }
}

void segsim_mcs51_reset(segsim_mcs51 *mcu, segsim_mcs51_reset_cause cause, segsim_ns time) {
    uint8_t before[SFR_COUNT];
    memcpy(before, mcu->sfr, sizeof before);
    if (cause != SEGSIM_MCS51_SOFTWARE) {
        segsim_mcs51_cancel_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_HOST);
    }
    segsim_mcs51_restart_clock(&mcu->clock, time, mcu->oscillator_hz);
    mcu->core = (segsim_mcs51_core){.dptr = SFR_DPL};
    mcu->access = (segsim_mcs51_access){0};
    mcu->interrupts = (segsim_mcs51_interrupts){0};
    mcu->power = (segsim_mcs51_power){0};
    memset(mcu->timers, 0, sizeof mcu->timers);
    memset(mcu->uarts, 0, sizeof mcu->uarts);
    memset(mcu->waveforms, 0, sizeof mcu->waveforms);
    reset_registers(mcu);
    if (cause == SEGSIM_MCS51_POWER_ON) {
        memset(mcu->ram, 0, sizeof mcu->ram); /* assumed: real RAM starts with any values */
        mcu->xram.used = 0;
    } else {
        segsim_mcs51_write_bits(mcu, SFR_PCON, PCON_POF, before[SFR_PCON] & PCON_POF);
    }
    segsim_mcs51_reset_ports(mcu,
                             cause == SEGSIM_MCS51_POWER_ON || cause == SEGSIM_MCS51_RESET_PIN);
    if (mcu->part->after_reset) {
        mcu->part->after_reset(mcu, cause, before);
    }
    segsim_mcs51_set_up_timers(mcu);
    segsim_mcs51_set_up_uarts(mcu);
    if (cause == SEGSIM_MCS51_SOFTWARE) {
        segsim_mcs51_stall(mcu, SEGSIM_MS); /* assumed */
    }
}

static uint64_t next_due(const segsim_mcs51_clock *clock) {
    return clock->alarms[segsim_mcs51_next_alarm(clock)].due;
}

/* A sleeping core next looks for an interrupt at the first end of a machine cycle from `due` on. */
static void sleep_until(segsim_mcs51 *mcu, uint64_t due) {
    const unsigned cycle = mcu->part->timing->clocks_per_cycle;
    mcu->core.busy_until = (due + cycle - 1) / cycle * cycle;
}

/* Chooses what comes after an instruction, and sets the core's time for it. */
static void begin_next(segsim_mcs51 *mcu) {
    segsim_mcs51_core *core = &mcu->core;
    const segsim_mcs51_timing *timing = mcu->part->timing;
    const bool is_requested = segsim_mcs51_interrupt_is_requested(mcu);
    const bool is_held = mcu->interrupts.are_held;
    unsigned number = 0;
    mcu->interrupts.are_held = false;
    if (is_requested && !is_held && segsim_mcs51_accept_interrupt(mcu, &number)) {
        segsim_mcs51_wake(mcu);
        segsim_mcs51_call_vector(mcu, number);
        core->busy_until += (uint64_t)timing->interrupt_entry * timing->clocks_per_cycle;
    } else if (mcu->power.mode == SEGSIM_MCS51_POWERED_DOWN && !is_requested) {
        segsim_mcs51_wait_with_clock_stopped(&mcu->clock);
    } else if (mcu->power.mode != SEGSIM_MCS51_AWAKE) {
        sleep_until(mcu, is_requested ? mcu->clock.now + 1 : next_due(&mcu->clock));
    } else {
        mcu->clock.horizon = is_requested ? 0 : next_due(&mcu->clock);
        if (!segsim_mcs51_execute_freely(mcu, INSTRUCTIONS_IN_A_STEP)) {
            core->in_instruction = true;
            core->busy_until += mcu->clocks[mcu->flash.opcodes[core->pc]];
        }
    }
}

/* Does the next thing that is due. An alarm comes before the core. Returns false at the pause. */
static bool step(segsim_mcs51 *mcu) {
    segsim_mcs51_clock *clock = &mcu->clock;
    const segsim_mcs51_alarm_id id = segsim_mcs51_next_alarm(clock);
    const segsim_mcs51_alarm alarm = clock->alarms[id];
    clock->now = segsim_min(alarm.due, mcu->core.busy_until);
    if (alarm.due == clock->now) {
        if (id == SEGSIM_MCS51_ALARM_PAUSE) {
            return false;
        }
        segsim_mcs51_cancel_alarm(clock, id);
        alarm.action(mcu);
    } else if (mcu->core.in_instruction) {
        mcu->core.in_instruction = false;
        clock->horizon = 0;
        segsim_mcs51_execute(mcu);
    } else {
        begin_next(mcu);
    }
    return true;
}

segsim_cpu_event segsim_mcs51_run(segsim_mcs51 *mcu, segsim_ns until, segsim_error *error) {
    segsim_mcs51_set_alarm_by_time(&mcu->clock, SEGSIM_MCS51_ALARM_PAUSE, until, NULL);
    segsim_mcs51_announce_ports(mcu);
    if (mcu->power.mode != SEGSIM_MCS51_AWAKE) {
        sleep_until(mcu, mcu->clock.now); /* the host may have changed an input */
    }
    for (unsigned steps = 0; steps < STEPS_IN_A_RUN && !mcu->core.stop; steps++) {
        segsim_mcs51_sample_requests(mcu);
        if (!step(mcu)) {
            break;
        }
    }
    const segsim_ns time = segsim_mcs51_time(&mcu->clock);
    switch (mcu->core.stop) {
    case SEGSIM_MCS51_CRASHED:
        segsim_mcs51_explain_crash(mcu, error);
        return SEGSIM_CPU_CRASHED;
    case SEGSIM_MCS51_WATCHDOG_EXPIRED:
        segsim_mcs51_reset(mcu, SEGSIM_MCS51_WATCHDOG, time);
        return SEGSIM_CPU_RESET;
    case SEGSIM_MCS51_RESET_REQUESTED:
        segsim_mcs51_note_reset(mcu);
        segsim_mcs51_reset(mcu, SEGSIM_MCS51_SOFTWARE, time);
        return SEGSIM_CPU_PAUSED;
    default:
        return SEGSIM_CPU_PAUSED;
    }
}
