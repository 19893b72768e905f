#include "sim/hosts/firmware/cpus/mcs51/parts/stc.h"

#include "sim/hosts/firmware/cpus/mcs51/parts/stc_system.h"

enum {
    AUXR_T0X12 = 0x80,
    AUXR_T1X12 = 0x40,
    AUXR_UART_M0X6 = 0x20,
    AUXR_S1ST2 = 0x01,
    SCON_OWN_TIMER = 0x40, /* of UARTs 3 and 4, which otherwise use timer 2 */
    WKTCH_ENABLE = 0x80,
    WDT_FLAG = 0x80,

    /* Timers 2 to 4 each have these three bits somewhere. */
    TIMER_RUNS = 4,
    TIMER_COUNTS_PIN = 2,
    TIMER_IS_UNDIVIDED = 1,

    WAKE_TIMER_HZ = 32768 / 16,
};

/* clang-format off */
static const struct {
    uint16_t high, low, control;
    uint8_t shift, flag;
    segsim_mcs51_pins input;
    segsim_mcs51_bits has_output;
    segsim_mcs51_pins output;
} timers[] = {
    {SFR_TH0, SFR_TL0, 0,        0, 0,       0,         {INTCLKO, 0x01}, PIN(3, 5)},
    {SFR_TH1, SFR_TL1, 0,        0, 0,       0,         {INTCLKO, 0x02}, PIN(3, 4)},
    {T2H,     T2L,     SFR_AUXR, 2, FLAG_T2, PIN(1, 2), {INTCLKO, 0x04}, PIN(1, 3)},
    {T3H,     T3L,     T4T3M,    1, FLAG_T3, PIN(0, 4), {T4T3M, 0x01},   PIN(0, 5)},
    {T4H,     T4L,     T4T3M,    5, FLAG_T4, PIN(0, 6), {T4T3M, 0x10},   PIN(0, 7)},
};
/* clang-format on */

/* Timers 2 to 4 have only this mode. */
static bool reloads_16_bits(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    const unsigned mode = segsim_mcs51_tmod_of(mcu, id) & TMOD_MODE;
    return id > SEGSIM_MCS51_T1 || mode == 0 || (id == SEGSIM_MCS51_T0 && mode == 3);
}

static bool is_switched_on(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    if (id <= SEGSIM_MCS51_T1) {
        return mcu->sfr[SFR_TCON] & (id == SEGSIM_MCS51_T0 ? TCON_TR0 : TCON_TR1);
    }
    return mcu->sfr[timers[id].control] >> timers[id].shift & TIMER_RUNS;
}

static segsim_mcs51_timer_setup timer_2_to_4(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    const unsigned control = mcu->sfr[timers[id].control] >> timers[id].shift;
    segsim_mcs51_timer_setup setup = segsim_mcs51_16_bit_timer(timers[id].high, timers[id].low);
    setup.sets = (segsim_mcs51_bits){STC_FLAGS, timers[id].flag};
    if ((control & TIMER_RUNS) && (control & TIMER_COUNTS_PIN)) {
        setup.count_pin = timers[id].input;
    } else if (control & TIMER_RUNS) {
        setup.prescale = (control & TIMER_IS_UNDIVIDED) ? 1 : 12;
    }
    return setup;
}

segsim_mcs51_timer_setup segsim_stc_timer_setup(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    const unsigned mode = segsim_mcs51_tmod_of(mcu, id) & TMOD_MODE;
    if (id == SEGSIM_MCS51_T0_HIGH || (id == SEGSIM_MCS51_T1 && mode == 3)) {
        return (segsim_mcs51_timer_setup){0};
    }
    const bool is_fast = mcu->sfr[SFR_AUXR] & (id == SEGSIM_MCS51_T0 ? AUXR_T0X12 : AUXR_T1X12);
    segsim_mcs51_timer_setup setup =
        id > SEGSIM_MCS51_T1
            ? timer_2_to_4(mcu, id)
            : segsim_mcs51_timer_in_mode(mcu, id, mode == 2 ? 2 : 1, is_fast ? 1 : 12);
    if (reloads_16_bits(mcu, id)) {
        setup.restart =
            segsim_mcs51_register_pair(mcu, STC_RELOADS + 2 * id + 1, STC_RELOADS + 2 * id);
    }
    setup.toggles_pin = segsim_mcs51_is_set(mcu, timers[id].has_output) ? timers[id].output : 0;
    return setup;
}

/* The count and the reload share an address. While the timer runs, a write sets only the reload. */
static void write_count(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const segsim_mcs51_timer_id id = mcu->registers[address]->unit;
    mcu->sfr[STC_RELOADS + 2 * id + (address == timers[id].high)] = value;
    if (!reloads_16_bits(mcu, id) || !is_switched_on(mcu, id)) {
        mcu->sfr[address] = value;
    }
}

static void write_tmod(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    if ((value & TMOD_MODE) == 3 && (mcu->sfr[address] & TMOD_MODE) != 3) {
        segsim_cpu_add_note(&mcu->cpu,
                            "Timer 0's interrupt cannot be masked in mode 3. That is not "
                            "simulated: it needs EA, as in mode 0.");
    }
    mcu->sfr[address] = value;
}

segsim_mcs51_uart_setup segsim_stc_uart_setup(const segsim_mcs51 *mcu, unsigned unit) {
    static const segsim_mcs51_pins rxd[] = {PIN(3, 0), PIN(3, 6), PIN(1, 6), PIN(4, 3)};
    const unsigned control = mcu->sfr[mcu->part->uarts[unit].control];
    const unsigned auxr = mcu->sfr[SFR_AUXR];
    segsim_mcs51_uart_setup setup = segsim_mcs51_common_uart(unit ? control | SCON_SM1 : control,
                                                             mcu->sfr[SFR_PCON] & PCON_SMOD);
    if (unit) {
        const bool has_own = unit > 1 && (control & SCON_OWN_TIMER);
        setup.send = (segsim_mcs51_baud){has_own ? SEGSIM_MCS51_T1 + unit : SEGSIM_MCS51_T2, 4};
    } else if (!setup.data_bits) {
        setup.send.ticks = (auxr & AUXR_UART_M0X6) ? 2 : 12;
        setup.rxd = rxd[mcu->sfr[P_SW1] >> 6];
        setup.txd = setup.rxd << 1;
    } else if ((control & SCON_SM1) && (auxr & AUXR_S1ST2)) {
        setup.send = (segsim_mcs51_baud){SEGSIM_MCS51_T2, 4};
    } else if ((control & SCON_SM1) && reloads_16_bits(mcu, SEGSIM_MCS51_T1)) {
        setup.send.ticks = 4;
    }
    setup.receive = setup.send;
    return setup;
}

void segsim_stc_see_edges(segsim_mcs51 *mcu, segsim_mcs51_pins changed) {
    const segsim_mcs51_pins fallen = changed & ~mcu->ports.levels;
    const unsigned flags = ((fallen & PIN(3, 6)) ? FLAG_INT2 : 0) |
                           ((fallen & PIN(3, 7)) ? FLAG_INT3 : 0) |
                           ((fallen & PIN(3, 0)) ? FLAG_INT4 : 0);
    segsim_mcs51_common_edges(mcu, changed);
    if (flags & mcu->sfr[INTCLKO]) {
        segsim_mcs51_write_bits(mcu, STC_FLAGS, flags & mcu->sfr[INTCLKO], true);
    }
}

static void end_power_down(segsim_mcs51 *mcu) {
    if (mcu->power.mode == SEGSIM_MCS51_POWERED_DOWN) {
        segsim_mcs51_wake(mcu);
    }
}

/* The wake-up timer starts with each power-down, and ends it with no interrupt. */
static void write_pcon(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    segsim_mcs51_write_pcon(mcu, address, value);
    segsim_mcs51_cancel_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_WAKE_TIMER);
    if ((value & PCON_PD) && (mcu->sfr[WKTCH] & WKTCH_ENABLE)) {
        const unsigned count = (segsim_mcs51_register_pair(mcu, WKTCH, WKTCL) & 0x7FFFU) + 1;
        segsim_mcs51_set_alarm_by_time(&mcu->clock, SEGSIM_MCS51_ALARM_WAKE_TIMER,
                                       segsim_mcs51_time(&mcu->clock) +
                                           segsim_time_of_cycle(count, WAKE_TIMER_HZ),
                                       end_power_down);
    }
}

void segsim_stc_after_reset(segsim_mcs51 *mcu, segsim_mcs51_reset_cause cause,
                            const uint8_t *before) {
    const bool was_flagged = cause != SEGSIM_MCS51_POWER_ON && (before[WDT_CONTR] & WDT_FLAG);
    segsim_mcs51_write_bits(mcu, WDT_CONTR, WDT_FLAG,
                            was_flagged || cause == SEGSIM_MCS51_WATCHDOG);
}

void segsim_stc_control_adc(segsim_mcs51 *mcu, uint8_t value, unsigned start, unsigned clocks,
                            segsim_mcs51_action *finish) {
    const bool is_busy = segsim_mcs51_alarm_is_set(&mcu->clock, SEGSIM_MCS51_ALARM_ADC);
    mcu->sfr[ADC_CONTR] = (uint8_t)(is_busy ? value | start : value);
    if (!is_busy && (value & ADC_POWER) && (value & start)) {
        segsim_mcs51_set_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_ADC, mcu->clock.now + clocks,
                               finish);
    }
}

static segsim_mcs51_spi spi_of(const segsim_mcs51 *mcu) {
    return (segsim_mcs51_spi){
        .control = mcu->sfr[SPCTL],
        .status = SPSTAT,
        .half_bit = 2U << (mcu->sfr[SPCTL] & SPI_RATE),
        .pins = mcu->part->spi_pins[mcu->sfr[P_SW1] >> 2 & 3],
    };
}

void segsim_stc_write_spi_setting(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    const segsim_mcs51_spi spi = spi_of(mcu);
    segsim_mcs51_set_up_spi(mcu, &spi);
}

static void finish_spi(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    mcu->sfr[SPDAT] = (uint8_t)waveform->received;
    segsim_mcs51_write_bits(mcu, SPSTAT, SPI_FINISHED, true);
}

static void write_spdat(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const segsim_mcs51_spi spi = spi_of(mcu);
    (void)address;
    segsim_mcs51_spi_send(mcu, &spi, value, finish_spi);
}

static void clear_by_ones(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    segsim_mcs51_write_bits(mcu, address, value, false);
}

const segsim_mcs51_port segsim_stc_ports[SEGSIM_MCS51_PORTS] = {
    {0xFF, SFR_P0, P0M1, P0M0, P0PU},     {0xFF, SFR_P1, P1M1, P1M0, P0PU + 1},
    {0xFF, SFR_P2, P2M1, P2M0, P0PU + 2}, {0xFF, SFR_P3, P3M1, P3M0, P0PU + 3},
    {0xFF, P4, P4M1, P4M0, P0PU + 4},     {0x3F, P5, P5M1, P5M0, P0PU + 5},
    {0xFF, P6, P6M1, P6M0, P0PU + 6},     {0xFF, P7, P7M1, P7M0, P0PU + 7},
};

const segsim_mcs51_register segsim_stc_registers[] = {
    {.at = P4, .traits = SFR_IS_PORT, .unit = 4, .reset = 0xFF},
    {.at = P5, .traits = SFR_IS_PORT, .unit = 5, .reset = 0xFF},
    {.at = P6, .traits = SFR_IS_PORT, .unit = 6, .reset = 0xFF},
    {.at = P7, .traits = SFR_IS_PORT, .unit = 7, .reset = 0xFF},
    {.at = P0M1, .last = P0M0, .traits = SFR_SETS_PINS, .unit = 0},
    {.at = P1M1, .last = P1M0, .traits = SFR_SETS_PINS, .unit = 1},
    {.at = P2M1, .last = P2M0, .traits = SFR_SETS_PINS, .unit = 2},
    {.at = P3M1, .last = P3M0, .traits = SFR_SETS_PINS, .unit = 3},
    {.at = P4M1, .last = P4M0, .traits = SFR_SETS_PINS, .unit = 4},
    {.at = P5M1, .last = P5M0, .traits = SFR_SETS_PINS, .unit = 5},
    {.at = P6M1, .last = P6M0, .traits = SFR_SETS_PINS, .unit = 6},
    {.at = P7M1, .last = P7M0, .traits = SFR_SETS_PINS, .unit = 7},

    {.at = STC_FLAGS, .traits = SFR_SETS_TIMING},
    {.at = SFR_TMOD, .traits = SFR_SETS_TIMING, .write = write_tmod},
    {.at = SFR_AUXR, .traits = SFR_SETS_TIMING, .reset = AUXR_S1ST2},
    {.at = INTCLKO, .traits = SFR_SETS_TIMING},
    {.at = T4T3M, .traits = SFR_SETS_TIMING},
    {.at = SFR_TL0, .traits = SFR_IS_COUNT, .unit = SEGSIM_MCS51_T0, .write = write_count},
    {.at = SFR_TH0, .traits = SFR_IS_COUNT, .unit = SEGSIM_MCS51_T0, .write = write_count},
    {.at = SFR_TL1, .traits = SFR_IS_COUNT, .unit = SEGSIM_MCS51_T1, .write = write_count},
    {.at = SFR_TH1, .traits = SFR_IS_COUNT, .unit = SEGSIM_MCS51_T1, .write = write_count},
    {.at = T2H, .last = T2L, .traits = SFR_IS_COUNT, .unit = SEGSIM_MCS51_T2, .write = write_count},
    {.at = T3H, .last = T3L, .traits = SFR_IS_COUNT, .unit = SEGSIM_MCS51_T3, .write = write_count},
    {.at = T4H, .last = T4L, .traits = SFR_IS_COUNT, .unit = SEGSIM_MCS51_T4, .write = write_count},

    {.at = S2CON, .traits = SFR_SETS_TIMING},
    {.at = S3CON, .traits = SFR_SETS_TIMING},
    {.at = S4CON, .traits = SFR_SETS_TIMING},
    {.at = S2BUF, .traits = SFR_SETS_TIMING, .unit = 1, .write = segsim_mcs51_write_uart},
    {.at = S3BUF, .traits = SFR_SETS_TIMING, .unit = 2, .write = segsim_mcs51_write_uart},
    {.at = S4BUF, .traits = SFR_SETS_TIMING, .unit = 3, .write = segsim_mcs51_write_uart},
    {.at = SPSTAT, .write = clear_by_ones},
    {.at = SPCTL, .reset = SPI_CPHA, .write = segsim_stc_write_spi_setting},
    {.at = SPDAT, .write = write_spdat},
    {.at = P_SW1, .write = segsim_stc_write_spi_setting},
    {.at = P_SW2},
    {.at = BUS_SPEED},
    {.at = ADC_RES, .last = ADC_RESL},

    {.at = IE2, .traits = SFR_SETS_INTERRUPTS | SFR_SETS_TIMING},
    {.at = IP2, .traits = SFR_SETS_INTERRUPTS},
    {.at = SFR_PCON, .traits = SFR_SETS_TIMING, .reset = 0x30, .write = write_pcon},
    {.at = WKTCL, .reset = 0xFF},
    {.at = WKTCH, .reset = 0x7F},
    {.at = WDT_CONTR, .write = segsim_stc_write_watchdog},
    {.at = IAP_DATA, .last = IAP_TRIG - 1},
    {.at = IAP_TRIG, .write = segsim_stc_write_iap_trigger},
    {.at = IAP_CONTR, .absent_bits = 0x08, .write = segsim_stc_write_iap_control},

    {.at = SADDR, .unsimulated = "UART address recognition"},
    {.at = SADEN, .unsimulated = "UART address recognition"},
    {.at = CMPCR1, .last = CMPCR2, .unsimulated = "comparator"},
    {.at = 0xD8, .last = 0xDD, .unsimulated = "PCA or PWM"},
    {.at = 0xE9, .last = 0xED, .unsimulated = "PCA or PWM"},
    {.at = 0xF1, .last = 0xF7, .unsimulated = "PCA or PWM"},
    {.at = 0xF9, .last = 0xFE, .unsimulated = "PCA or PWM"},
    {0},
};
