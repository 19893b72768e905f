#include "sim/hosts/firmware/cpus/simavr/state.h"

enum {
    HALTED_CYCLES = 4, /* after any sleep */
    RC_START_CYCLES = 6,
    CRYSTAL_START_CYCLES = 16384,
    FASTEST_RC_HZ = 8000000,
};

/* The fuses decide this, and they are not known. A fast ATmega is taken to be set up as an Arduino
 * is, and any other part to use its own oscillator. */
static uint64_t start_up_cycles(const segsim_avr *avr) {
    const segsim_avr_sleep_mode mode = avr->sleep.mode;
    if (mode == SEGSIM_AVR_IDLE || mode == SEGSIM_AVR_ADC_SLEEP) {
        return 0;
    }
    const bool has_crystal = avr->clock_hz > FASTEST_RC_HZ && avr->layout->spi.control;
    const bool has_stopped = mode == SEGSIM_AVR_POWER_DOWN || mode == SEGSIM_AVR_POWER_SAVE;
    const uint64_t cycles = has_crystal && has_stopped ? CRYSTAL_START_CYCLES : RC_START_CYCLES;
    return cycles >> avr->clock.prescaler_shift;
}

bool segsim_avr_timer_crystal_runs(const segsim_avr *avr) {
    return avr->sleep.mode != SEGSIM_AVR_POWER_DOWN && avr->sleep.mode != SEGSIM_AVR_STANDBY;
}

bool segsim_avr_timer_2_clock_runs(const segsim_avr *avr) {
    const bool saves_power =
        avr->sleep.mode == SEGSIM_AVR_POWER_SAVE || avr->sleep.mode == SEGSIM_AVR_EXTENDED_STANDBY;
    return segsim_avr_io_clock_runs(avr) || (saves_power && !avr->layout->is_old);
}

/* The EEPROM and the USI's counter go on without the I/O clock, but cannot end every sleep. */
static uint64_t vectors_that_wait(const segsim_avr *avr) {
    const segsim_avr_layout *layout = avr->layout;
    if (avr->sleep.mode == SEGSIM_AVR_IDLE) {
        return 0;
    }
    const uint64_t usi_overflow = layout->usi.control ? UINT64_C(2) << layout->usi.first_vector : 0;
    const uint64_t eeprom_ready = UINT64_C(1) << layout->eeprom.vector;
    return usi_overflow | (avr->sleep.mode == SEGSIM_AVR_ADC_SLEEP ? 0 : eeprom_ready);
}

static void wake(segsim_avr *avr, void *unit) {
    segsim_avr_sleep *sleep = unit;
    const bool io_clock_ran = segsim_avr_io_clock_runs(avr);
    if (!segsim_avr_timer_2_clock_runs(avr)) {
        sleep->timer_2_cycles_lost += avr->now - sleep->since;
    }
    sleep->mode = SEGSIM_AVR_AWAKE;
    if (!io_clock_ran) {
        sleep->io_cycles_lost += avr->now - sleep->since;
        segsim_avr_resume_clocked_events(avr, avr->now - sleep->since);
        segsim_avr_timer_clocks_changed(avr);
    }
    avr->core.cycle = avr->now + HALTED_CYCLES;
    segsim_avr_wait_ends_sleep(avr);
}

void segsim_avr_fall_asleep(segsim_avr *avr) {
    const segsim_avr_sleep_layout *layout = &avr->layout->sleep;
    if (!segsim_avr_is_set(avr, layout->enable)) {
        return;
    }
    avr->sleep.since = avr->now = avr->core.cycle;
    avr->sleep.mode = (segsim_avr_sleep_mode)layout->modes[segsim_avr_get(avr, layout->mode)];
    segsim_avr_adc_sleeps(avr);
    if (!segsim_avr_io_clock_runs(avr)) {
        segsim_avr_pause_clocked_events(avr);
        segsim_avr_timer_clocks_changed(avr);
    }
}

void segsim_avr_begin_waking(segsim_avr *avr) {
    if ((avr->interrupts.pending & ~vectors_that_wait(avr)) &&
        !segsim_avr_is_scheduled(avr, avr->sleep.wake_event)) {
        segsim_avr_schedule(avr, avr->sleep.wake_event, avr->core.cycle + start_up_cycles(avr));
    }
}

void segsim_avr_start_sleep(segsim_avr *avr) {
    avr->sleep.wake_event = segsim_avr_add_event(avr, wake, &avr->sleep);
}
