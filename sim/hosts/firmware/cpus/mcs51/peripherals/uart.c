#include "sim/hosts/firmware/cpus/mcs51/state.h"

/* Mode 0 */

static unsigned unit_of(const segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    return (unsigned)(waveform - &mcu->waveforms[SEGSIM_MCS51_UART0]);
}

static void shifted_out(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    segsim_mcs51_write_bits(mcu, mcu->part->uarts[unit_of(mcu, waveform)].control, SCON_TI, true);
}

static void shifted_in(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    const segsim_mcs51_uart_registers *uart = &mcu->part->uarts[unit_of(mcu, waveform)];
    mcu->sfr[uart->buffer] = (uint8_t)waveform->received;
    segsim_mcs51_write_bits(mcu, uart->control, SCON_RI, true);
}

/* The clock is low for the second half of a bit. Data is read just before the clock rises, and
 * changes a sixth of a bit after that. Receiving is sending ones. */
static void shift(segsim_mcs51 *mcu, unsigned unit, const segsim_mcs51_uart_setup *setup,
                  uint8_t byte, segsim_mcs51_waveform_done *done) {
    const unsigned half = setup->send.ticks / 2;
    const unsigned hold = setup->send.ticks / 6;
    segsim_mcs51_waveform *waveform = segsim_mcs51_begin_waveform(mcu, SEGSIM_MCS51_UART0 + unit);
    for (unsigned bit = 0; bit < 8; bit++) {
        segsim_mcs51_add_drive(waveform, bit ? hold : setup->send.ticks, setup->rxd,
                               byte >> bit & 1);
        segsim_mcs51_add_drive(waveform, half - hold, setup->txd, false);
        if (done == shifted_in) {
            segsim_mcs51_add_sample(waveform, half, setup->rxd, 1U << bit);
        }
        segsim_mcs51_add_drive(waveform, done == shifted_in ? 0 : half, setup->txd, true);
    }
    segsim_mcs51_add_drive(waveform, hold, setup->rxd, true);
    segsim_mcs51_play_waveform(mcu, waveform, done);
}

/* Modes 1 to 3 */

static uint64_t ticks_of(const segsim_mcs51 *mcu, segsim_mcs51_timer_id timer) {
    return timer == SEGSIM_MCS51_NO_TIMER ? mcu->clock.now : mcu->timers[timer].overflows;
}

static uint64_t clock_of_flag(const segsim_mcs51 *mcu, const segsim_mcs51_frame *frame) {
    if (!frame->is_under_way) {
        return SEGSIM_MCS51_NEVER;
    }
    return frame->timer == SEGSIM_MCS51_NO_TIMER
               ? frame->flag_tick
               : segsim_mcs51_clock_of_overflow(mcu, frame->timer, frame->flag_tick);
}

/* The start bit waits for the next boundary between bits. TI is set as the stop bit begins. */
static void begin_sending(segsim_mcs51 *mcu, segsim_mcs51_frame *frame,
                          const segsim_mcs51_uart_setup *setup) {
    const segsim_mcs51_baud baud = setup->send;
    const uint64_t start_bit = ticks_of(mcu, baud.timer) / baud.ticks + 1;
    frame->is_under_way = true;
    frame->timer = baud.timer;
    frame->flag_tick = (start_bit + 1 + setup->data_bits) * baud.ticks;
}

/* Input comes back to back. RI is set in the middle of the ninth bit after the start bit. */
static void begin_receiving(segsim_mcs51 *mcu, segsim_mcs51_frame *frame,
                            const segsim_mcs51_uart_setup *setup) {
    const segsim_mcs51_baud baud = setup->receive;
    const uint64_t start =
        segsim_max(ticks_of(mcu, baud.timer), frame->timer == baud.timer ? frame->end_tick : 0);
    frame->is_under_way = true;
    frame->timer = baud.timer;
    frame->flag_tick = start + baud.ticks * UINT64_C(19) / 2;
    frame->end_tick = start + (uint64_t)baud.ticks * (setup->data_bits + 2);
}

static void receive(segsim_mcs51 *mcu, const segsim_mcs51_uart_registers *uart) {
    uint8_t byte = 0;
    if (!segsim_serial_text_take(&mcu->cpu.console, &byte)) {
        return;
    }
    if (!(mcu->sfr[uart->control] & SCON_RI)) {
        mcu->sfr[uart->buffer] = byte;
        segsim_mcs51_write_bits(mcu, uart->control, SCON_RI | SCON_RB8, true);
    } else if (!mcu->noted.lost_input) {
        mcu->noted.lost_input = true;
        segsim_cpu_add_note(&mcu->cpu,
                            "The UART lost input, because RI was still set when the next "
                            "byte arrived.");
    }
}

static void on_alarm(segsim_mcs51 *mcu) {
    segsim_mcs51_update_timers(mcu);
    for (unsigned unit = 0; unit < SEGSIM_MCS51_UARTS; unit++) {
        segsim_mcs51_uart *uart = &mcu->uarts[unit];
        if (clock_of_flag(mcu, &uart->sending) <= mcu->clock.now) {
            uart->sending.is_under_way = false;
            segsim_serial_text_put(&mcu->cpu.console, uart->byte);
            segsim_mcs51_write_bits(mcu, mcu->part->uarts[unit].control, SCON_TI, true);
        }
        if (clock_of_flag(mcu, &uart->receiving) <= mcu->clock.now) {
            uart->receiving.is_under_way = false;
            receive(mcu, &mcu->part->uarts[unit]);
        }
    }
    segsim_mcs51_set_up_uarts(mcu);
}

/* Returns whether it listens to the console. A frame starts again if its timer is changed. */
static bool set_up(segsim_mcs51 *mcu, unsigned unit, bool may_listen) {
    segsim_mcs51_uart *uart = &mcu->uarts[unit];
    const unsigned control = mcu->sfr[mcu->part->uarts[unit].control];
    if (!(control & SCON_REN) && !uart->sending.is_under_way) {
        uart->receiving.is_under_way = false;
        return false;
    }
    const segsim_mcs51_uart_setup setup = mcu->part->uart_setup(mcu, unit);
    const bool listens = may_listen && setup.data_bits && (control & SCON_REN);
    if (!listens || mcu->cpu.console.taken == mcu->cpu.console.sent) {
        uart->receiving.is_under_way = false;
    } else if (!uart->receiving.is_under_way || uart->receiving.timer != setup.receive.timer) {
        begin_receiving(mcu, &uart->receiving, &setup);
    }
    if (setup.data_bits && uart->sending.is_under_way && uart->sending.timer != setup.send.timer) {
        begin_sending(mcu, &uart->sending, &setup);
    }
    if (!setup.data_bits && (control & (SCON_REN | SCON_RI)) == SCON_REN &&
        !mcu->waveforms[SEGSIM_MCS51_UART0 + unit].done) {
        shift(mcu, unit, &setup, UINT8_MAX, shifted_in);
    }
    return listens;
}

/* Input goes to the first UART that listens, and waits while none does. */
void segsim_mcs51_set_up_uarts(segsim_mcs51 *mcu) {
    uint64_t due = SEGSIM_MCS51_NEVER;
    bool has_listener = false;
    for (unsigned unit = 0; unit < SEGSIM_MCS51_UARTS && mcu->part->uarts[unit].control; unit++) {
        has_listener |= set_up(mcu, unit, !has_listener);
        due = segsim_min(due, clock_of_flag(mcu, &mcu->uarts[unit].sending));
        due = segsim_min(due, clock_of_flag(mcu, &mcu->uarts[unit].receiving));
    }
    segsim_mcs51_set_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_UARTS, due, on_alarm);
}

void segsim_mcs51_write_uart(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const unsigned unit = mcu->registers[address]->unit;
    const segsim_mcs51_uart_setup setup = mcu->part->uart_setup(mcu, unit);
    segsim_mcs51_uart *uart = &mcu->uarts[unit];
    if (!setup.data_bits) {
        shift(mcu, unit, &setup, value, shifted_out);
        return;
    }
    if (uart->sending.is_under_way && !mcu->noted.lost_output) {
        mcu->noted.lost_output = true;
        segsim_cpu_add_note(&mcu->cpu, "The UART lost output, because the program wrote a byte "
                                       "before the last had been sent. Wait for TI.");
    }
    uart->byte = value;
    begin_sending(mcu, &uart->sending, &setup);
    if (clock_of_flag(mcu, &uart->sending) == SEGSIM_MCS51_NEVER && !mcu->noted.no_baud_clock) {
        mcu->noted.no_baud_clock = true;
        segsim_cpu_add_note(&mcu->cpu,
                            "The program sent a byte while the UART's timer %u was stopped. TI is "
                            "not set until that timer runs.",
                            (unsigned)setup.send.timer);
    }
}
