/* What reading and writing a timer's registers does. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

static bool is_wide(const segsim_avr_timer *timer) {
    return timer->layout->kind == SEGSIM_AVR_TIMER_16_BIT;
}

static uint16_t written_value(const segsim_avr_timer *timer, segsim_avr_write write) {
    return (uint16_t)(timer->high_byte << 8 | write.value);
}

/* PRR freezes a timer's own registers, unless it runs from its crystal. This undoes the write. */
static bool takes_write(segsim_avr *avr, const segsim_avr_timer *timer, segsim_avr_write write) {
    const bool has_power = segsim_avr_is_set(avr, timer->layout->crystal) ||
                           segsim_avr_has_power(avr, timer->layout->off, "timer");
    if (!has_power) {
        avr->data[write.address] = write.old;
    }
    return has_power;
}

static void write_high_byte(segsim_avr *avr, void *timer, segsim_avr_write write) {
    avr->data[write.address] = write.old;
    ((segsim_avr_timer *)timer)->high_byte = write.value;
}

static uint8_t read_high_byte(segsim_avr *avr, void *unit, uint16_t address) {
    segsim_avr_timer *timer = unit;
    segsim_avr_wait_reads_high_byte(avr, timer, address);
    return timer->high_byte;
}

static void write_count(segsim_avr *avr, void *unit, segsim_avr_write write) {
    segsim_avr_timer *timer = unit;
    if (!takes_write(avr, timer, write)) {
        return;
    }
    segsim_avr_catch_up_timer(avr, timer);
    timer->counter.count = written_value(timer, write);
    timer->counter.skips_matches = true;
    segsim_avr_configure_timer(avr, timer);
}

static uint8_t read_count(segsim_avr *avr, void *unit, uint16_t address) {
    segsim_avr_timer *timer = unit;
    segsim_avr_catch_up_timer(avr, timer);
    const segsim_avr_counter *counter = &timer->counter;
    if (timer->clock == SEGSIM_AVR_IO_CLOCK) {
        if (avr->trace.is_recording) {
            const uint64_t cycles =
                segsim_avr_timer_source_cycles(avr, timer) - timer->prescaler_start;
            const segsim_avr_count_forecast forecast = {
                counter->count, counter->counts_down, timer->prescaler_shift,
                (uint32_t)(cycles - (timer->ticks << timer->prescaler_shift)),
                segsim_avr_counter_straight_ticks(counter)};
            segsim_avr_wait_reads_count(avr, timer, address, forecast);
        }
    } else if (timer->clock == SEGSIM_AVR_CRYSTAL || timer->high_byte != counter->count >> 8) {
        segsim_avr_disturb_wait(avr);
    }
    timer->high_byte = (uint8_t)(counter->count >> 8);
    return (uint8_t)counter->count;
}

static void write_compare(segsim_avr *avr, void *unit, segsim_avr_write write) {
    segsim_avr_timer *timer = unit;
    segsim_avr_counter *counter = &timer->counter;
    if (!takes_write(avr, timer, write)) {
        return;
    }
    segsim_avr_catch_up_timer(avr, timer);
    uint16_t value = written_value(timer, write);
    if (is_wide(timer)) {
        value &= counter->top_source == SEGSIM_AVR_FIXED_TOP ? counter->top : UINT16_MAX;
        avr->data[write.address + 1] = (uint8_t)(value >> 8);
    }
    for (unsigned i = 0; i < counter->units; i++) {
        if (timer->layout->compare[i].value == write.address) {
            counter->buffer[i] = value;
        }
    }
    segsim_avr_configure_timer(avr, timer);
}

static void write_capture(segsim_avr *avr, void *unit, segsim_avr_write write) {
    segsim_avr_timer *timer = unit;
    if (!takes_write(avr, timer, write)) {
        return;
    }
    segsim_avr_catch_up_timer(avr, timer);
    const uint16_t value = written_value(timer, write);
    if (timer->counter.top_source != SEGSIM_AVR_TOP_IN_ICR && value && value != timer->captured) {
        segsim_cpu_add_note(
            &avr->cpu, "%s",
            "The program writes a timer's ICR before it chooses a mode that has ICR as TOP. "
            "That worked here, but the datasheet allows it only afterwards.");
    }
    timer->captured = value;
    segsim_avr_configure_timer(avr, timer);
}

static uint8_t read_capture(segsim_avr *avr, void *unit, uint16_t address) {
    (void)address;
    segsim_avr_timer *timer = unit;
    segsim_avr_disturb_wait(avr);
    timer->high_byte = (uint8_t)(timer->captured >> 8);
    return (uint8_t)timer->captured;
}

/* A reset bit clears itself, unless TSM holds it. */
static void follow_prescaler_reset(segsim_avr *avr, segsim_avr_timer *timer,
                                   segsim_avr_write write) {
    const segsim_avr_bits reset = timer->layout->prescaler_reset;
    if (write.address != reset.address) {
        return;
    }
    if ((write.value & reset.mask) || timer->prescaler_is_held) {
        timer->prescaler_start = segsim_avr_timer_source_cycles(avr, timer);
    }
    timer->prescaler_is_held =
        (write.value & reset.mask) && segsim_avr_is_set(avr, avr->layout->hold_prescalers);
    if (!timer->prescaler_is_held) {
        avr->data[reset.address] &= (uint8_t)~reset.mask;
    }
}

static void write_control(segsim_avr *avr, void *unit, segsim_avr_write write) {
    segsim_avr_timer *timer = unit;
    const segsim_avr_timer_layout *layout = timer->layout;
    const bool is_own =
        write.address == layout->mode_low.address || write.address == layout->clock.address;
    if (is_own && !takes_write(avr, timer, write)) {
        return;
    }
    segsim_avr_catch_up_timer(avr, timer);
    follow_prescaler_reset(avr, timer, write);
    if (write.address == layout->crystal.address &&
        ((write.old ^ write.value) & layout->crystal.mask)) {
        timer->prescaler_start = segsim_avr_timer_source_cycles(avr, timer);
        segsim_cpu_add_note(
            &avr->cpu, "%s",
            "The program runs a timer from its own crystal, which is taken to be of 32.768 kHz. "
            "Writes to that timer act at once, so ASSR never shows it busy.");
    }
    segsim_avr_decode_timer_mode(avr, timer);
    for (unsigned i = 0; i < timer->counter.units; i++) {
        const segsim_avr_bits force = layout->compare[i].force;
        if (write.address == force.address && (write.value & force.mask) &&
            timer->counter.waveform == SEGSIM_AVR_NO_PWM) {
            segsim_avr_counter_force_match(&timer->counter, i);
        }
    }
    segsim_avr_configure_timer(avr, timer);
}

static void attach_value(segsim_avr *avr, segsim_avr_timer *timer, unsigned address,
                         segsim_avr_writer *writer, segsim_avr_reader *reader) {
    segsim_avr_on_write(avr, address, writer, timer);
    if (is_wide(timer)) {
        segsim_avr_on_write(avr, address + 1, write_high_byte, timer);
    }
    if (reader) {
        segsim_avr_on_read(avr, address, reader, timer);
        segsim_avr_on_read(avr, is_wide(timer) ? address + 1 : 0, read_high_byte, timer);
    }
}

static void attach_control(segsim_avr *avr, segsim_avr_timer *timer, segsim_avr_bits bits) {
    segsim_avr_on_write(avr, bits.address, write_control, timer);
    segsim_avr_define_register(avr, bits.address)->is_only_setting = true;
}

void segsim_avr_attach_timer_registers(segsim_avr *avr, segsim_avr_timer *timer) {
    const segsim_avr_timer_layout *layout = timer->layout;
    attach_value(avr, timer, layout->count, write_count, read_count);
    if (is_wide(timer)) {
        attach_value(avr, timer, layout->top, write_capture, read_capture);
    } else if (layout->top) {
        attach_control(avr, timer, (segsim_avr_bits){layout->top, UINT8_MAX});
        avr->data[layout->top] = UINT8_MAX;
    }
    attach_control(avr, timer, layout->mode_low);
    attach_control(avr, timer, layout->clock);
    attach_control(avr, timer, layout->prescaler_reset);
    attach_control(avr, timer, layout->off);
    attach_control(avr, timer, layout->capture.enable);
    attach_control(avr, timer, layout->crystal);
    /* Writes take effect at once, so ASSR's busy flags stay clear. */
    segsim_avr_define_register(avr, layout->crystal.address)->read_only =
        (uint8_t)(layout->crystal.mask - 1);
    for (unsigned i = 0; i < timer->counter.units; i++) {
        const segsim_avr_compare_layout *unit = &layout->compare[i];
        attach_value(avr, timer, unit->value, write_compare, NULL);
        attach_control(avr, timer, unit->output_mode);
        attach_control(avr, timer, unit->force);
        segsim_avr_define_register(avr, unit->force.address)->strobes |= unit->force.mask;
    }
}
