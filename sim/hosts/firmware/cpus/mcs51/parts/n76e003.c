#include "sim/hosts/firmware/cpus/mcs51/parts/n76e003.h"

#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/spi.h"

enum {
    CKCON_T1M = 0x10,
    CKCON_T0M = 0x08,
    CKCON_CLOEN = 0x02,
    P2S_T1OE = 0x08,
    P2S_T0OE = 0x04,
    T2CON_TF2 = 0x80,
    T2CON_TR2 = 0x04,
    T2CON_COMPARE = 0x01,
    T2MOD_LDEN = 0x80,
    T2MOD_CMPCR = 0x04,
    T2MOD_LDTS = 0x03,
    T3CON_SMOD_1 = 0x80,
    T3CON_BRCK = 0x20,
    T3CON_TF3 = 0x10,
    T3CON_TR3 = 0x08,
    T3CON_PRESCALE = 0x07,
    AUXR1_UART0PX = 0x04,
    PICON_PORT = 0x03,

    ADCCON0_ADCF = 0x80,
    ADCCON0_ADCS = 0x40,
    ADCCON0_CHANNEL = 0x0F,
    ADCCON1_ADCEX = 0x02,
    ADCCON1_ADCEN = 0x01,
    BAND_GAP_CHANNEL = 8,
    CONVERSION_CLOCKS = 32, /* 500,000 a second at 16 MHz */
};

/* clang-format off */
static const segsim_mcs51_timing timing = {
    .clocks_per_cycle = 1,
    .interrupt_entry = 4,
    .cycles = {
        /*       0  1  2  3  4  5 @Ri Rn */
        /* 0 */ {1, 3, 4, 1, 1, 4, 5, 3},
        /* 1 */ {5, 4, 4, 1, 1, 4, 5, 3},
        /* 2 */ {5, 3, 5, 1, 2, 3, 4, 2},
        /* 3 */ {5, 4, 5, 1, 2, 3, 4, 2},
        /* 4 */ {3, 3, 4, 4, 2, 3, 4, 2},
        /* 5 */ {3, 4, 4, 4, 2, 3, 4, 2},
        /* 6 */ {3, 3, 4, 4, 2, 3, 4, 2},
        /* 7 */ {3, 4, 3, 3, 2, 3, 3, 2},
        /* 8 */ {3, 3, 3, 4, 4, 4, 5, 3},
        /* 9 */ {3, 4, 4, 4, 2, 3, 4, 2},
        /* A */ {3, 3, 3, 1, 4, 1, 4, 4},
        /* B */ {3, 4, 4, 1, 4, 5, 6, 4},
        /* C */ {4, 3, 4, 1, 1, 3, 4, 2},
        /* D */ {3, 4, 4, 1, 1, 5, 5, 4},
        /* E */ {4, 3, 5, 5, 1, 3, 4, 1},
        /* F */ {5, 4, 6, 6, 1, 2, 3, 1},
    },
};
/* clang-format on */

static segsim_mcs51_timer_setup timer_2(const segsim_mcs51 *mcu) {
    static const uint16_t prescales[] = {1, 4, 16, 32, 64, 128, 256, 512};
    const unsigned mode = mcu->sfr[T2MOD];
    const uint16_t rcmp2 = segsim_mcs51_register_pair(mcu, RCMP2H, RCMP2L);
    segsim_mcs51_timer_setup setup = segsim_mcs51_16_bit_timer(TH2, TL2);
    setup.prescale = (mcu->sfr[T2CON] & T2CON_TR2) ? prescales[mode >> 4 & 7] : 0;
    setup.sets = (segsim_mcs51_bits){T2CON, T2CON_TF2};
    if (mcu->sfr[T2CON] & T2CON_COMPARE) { /* assumed: a match acts as the count leaves it */
        setup.last = rcmp2;
        setup.restart = (uint16_t)((mode & T2MOD_CMPCR) ? 0 : rcmp2 + 1);
    } else if ((mode & (T2MOD_LDEN | T2MOD_LDTS)) == T2MOD_LDEN) {
        setup.restart = rcmp2;
    }
    return setup;
}

static segsim_mcs51_timer_setup timer_3(const segsim_mcs51 *mcu) {
    const unsigned control = mcu->sfr[T3CON];
    segsim_mcs51_timer_setup setup = segsim_mcs51_16_bit_timer(T3_HIGH, T3_LOW);
    setup.prescale = (uint16_t)((control & T3CON_TR3) ? 1U << (control & T3CON_PRESCALE) : 0);
    setup.restart = segsim_mcs51_register_pair(mcu, RH3, RL3);
    setup.sets = (segsim_mcs51_bits){T3CON, T3CON_TF3};
    return setup;
}

/* Assumed, as Nuvoton's delay functions need it: timer 3 starts from its reload. */
static void write_t3con(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    if (!(mcu->sfr[address] & T3CON_TR3)) {
        memcpy(&mcu->sfr[T3_LOW], &mcu->sfr[RL3], 2);
    }
    mcu->sfr[address] = value;
}

static segsim_mcs51_timer_setup timer_setup(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    if (id == SEGSIM_MCS51_T2 || id == SEGSIM_MCS51_T3) {
        return id == SEGSIM_MCS51_T2 ? timer_2(mcu) : timer_3(mcu);
    }
    const bool is_second = id == SEGSIM_MCS51_T1;
    const bool is_fast = mcu->sfr[CKCON] & (is_second ? CKCON_T1M : CKCON_T0M);
    segsim_mcs51_timer_setup setup = segsim_mcs51_common_timer(mcu, id, is_fast ? 1 : 12);
    if (id <= SEGSIM_MCS51_T1 && (mcu->sfr[P2S] & (is_second ? P2S_T1OE : P2S_T0OE))) {
        setup.toggles_pin = setup.count_pin ? 0 : mcu->part->timer_pins[id];
    }
    return setup;
}

static segsim_mcs51_uart_setup uart_setup(const segsim_mcs51 *mcu, unsigned unit) {
    const unsigned control = mcu->sfr[mcu->part->uarts[unit].control];
    const bool is_swapped = mcu->sfr[SFR_AUXR1] & AUXR1_UART0PX;
    segsim_mcs51_uart_setup setup = segsim_mcs51_common_uart(
        control, unit ? mcu->sfr[T3CON] & T3CON_SMOD_1 : mcu->sfr[SFR_PCON] & PCON_SMOD);
    if (!setup.data_bits) {
        setup.send.ticks = (control & SCON_SM2) ? 2 : 12;
    } else if ((control & SCON_SM1) && unit) {
        setup.send = (segsim_mcs51_baud){SEGSIM_MCS51_T3, 16};
    } else if ((control & SCON_SM1) && (mcu->sfr[T3CON] & T3CON_BRCK)) {
        setup.send.timer = SEGSIM_MCS51_T3;
    }
    setup.receive = setup.send;
    setup.rxd = unit ? PIN(0, 2) : PIN(0, is_swapped ? 6 : 7);
    setup.txd = unit ? PIN(1, 6) : PIN(0, is_swapped ? 7 : 6);
    return setup;
}

/* Eight channels watch one port. A channel's flag keeps an edge, or else follows a level. */
static void update_pin_flags(segsim_mcs51 *mcu, segsim_mcs51_pins changed) {
    const unsigned control = mcu->sfr[PICON];
    const unsigned shift = 8 * (control & PICON_PORT);
    const unsigned levels = (uint8_t)(mcu->ports.levels >> shift);
    const unsigned active = (levels & mcu->sfr[PIPEN]) | (~levels & mcu->sfr[PINEN]);
    const unsigned by_edge =
        (control >> 2 & 0x0F) | ((control & 0x40) ? 0x30 : 0) | ((control & 0x80) ? 0xC0 : 0);
    const unsigned kept = mcu->sfr[PIF] | (active & (uint8_t)(changed >> shift));
    mcu->sfr[PIF] = (uint8_t)((kept & by_edge) | (active & ~by_edge));
    segsim_mcs51_end_free_run(mcu);
}

static void write_pin_interrupt(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    update_pin_flags(mcu, 0);
}

static void see_edges(segsim_mcs51 *mcu, segsim_mcs51_pins changed) {
    segsim_mcs51_common_edges(mcu, changed);
    if (mcu->sfr[PINEN] | mcu->sfr[PIPEN]) {
        update_pin_flags(mcu, changed);
    }
}

static void finish_conversion(segsim_mcs51 *mcu) {
    const unsigned channel = mcu->sfr[ADCCON0] & ADCCON0_CHANNEL;
    const uint32_t millivolts =
        channel == BAND_GAP_CHANNEL ? BAND_GAP_MV : segsim_mcs51_analog_input(mcu, channel);
    const unsigned result = segsim_mcs51_convert(mcu, millivolts, 12);
    mcu->sfr[ADCRH] = (uint8_t)(result >> 4);
    mcu->sfr[ADCRL] = result & 0x0F;
    segsim_mcs51_write_bits(mcu, ADCCON0, ADCCON0_ADCS, false);
    segsim_mcs51_write_bits(mcu, ADCCON0, ADCCON0_ADCF, true);
}

/* ADCS reads as whether it is busy. No conversion starts while ADCF is set. */
static void write_adccon0(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    if ((value & (ADCCON0_ADCS | ADCCON0_ADCF)) == ADCCON0_ADCS &&
        (mcu->sfr[ADCCON1] & ADCCON1_ADCEN) && !(mcu->sfr[address] & ADCCON0_ADCS)) {
        segsim_mcs51_set_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_ADC,
                               mcu->clock.now + CONVERSION_CLOCKS, finish_conversion);
    }
    mcu->sfr[address] = value;
    segsim_mcs51_write_bits(mcu, address, ADCCON0_ADCS,
                            segsim_mcs51_alarm_is_set(&mcu->clock, SEGSIM_MCS51_ALARM_ADC));
}

static const segsim_mcs51_register registers[] = {
    {.at = P0M1, .traits = SFR_SETS_PINS, .unit = 0, .reset = 0xFF},
    {.at = P0M2, .traits = SFR_SETS_PINS, .unit = 0},
    {.at = P1M1, .traits = SFR_SETS_PINS, .unit = 1, .reset = 0xFF},
    {.at = P1M2, .traits = SFR_SETS_PINS, .unit = 1},
    {.at = P3M1, .traits = SFR_SETS_PINS, .unit = 3, .reset = 0x01},
    {.at = P3M2, .traits = SFR_SETS_PINS, .unit = 3},
    {.at = P2S, .traits = SFR_SETS_TIMING},
    {.at = PAGE_1 + P0M1, .last = PAGE_1 + P1M2}, /* thresholds and slew rates */
    {.at = PAGE_1 + P3M1, .last = PAGE_1 + P3M2},
    {.at = PICON, .last = PIF, .write = write_pin_interrupt},

    {.at = CKCON,
     .traits = SFR_SETS_TIMING,
     .absent_bits = 0xA5,
     .unsimulated = "clock output",
     .unsimulated_bits = CKCON_CLOEN},
    {.at = T2CON, .last = RCMP2H, .traits = SFR_SETS_TIMING},
    {.at = TL2, .last = TH2, .traits = SFR_IS_COUNT},
    {.at = T3CON, .traits = SFR_SETS_TIMING, .write = write_t3con},
    {.at = RL3, .last = RH3, .traits = SFR_SETS_TIMING},
    {.at = SCON_1, .traits = SFR_SETS_TIMING},
    {.at = SBUF_1, .traits = SFR_SETS_TIMING, .unit = 1, .write = segsim_mcs51_write_uart},
    {.at = SFR_AUXR1, .write = segsim_mcs51_write_dptr_choice},

    {.at = EIE, .last = EIE1, .traits = SFR_SETS_INTERRUPTS},
    {.at = SFR_IPH, .traits = SFR_SETS_INTERRUPTS},
    {.at = EIP, .traits = SFR_SETS_INTERRUPTS},
    {.at = EIPH, .traits = SFR_SETS_INTERRUPTS},
    {.at = EIP1, .last = EIPH1, .traits = SFR_SETS_INTERRUPTS},

    {.at = ADCCON0, .write = write_adccon0},
    {.at = ADCCON1, .unsimulated = "ADC trigger", .unsimulated_bits = ADCCON1_ADCEX},
    {.at = ADCRL, .last = ADCRH},
    {.at = AINDIDS},

    {.at = 0xCE, .last = 0xCF, .unsimulated = "ADC comparison"},
    {.at = 0xE2, .last = 0xE3, .unsimulated = "ADC comparison"},
    {.at = 0xA9, .unsimulated = "UART address recognition"},
    {.at = 0xB9, .last = 0xBB, .unsimulated = "UART address recognition"},
    {.at = 0x92, .last = 0x94, .unsimulated = "input capture"},
    {.at = 0xE4, .last = 0xE7, .unsimulated = "input capture"},
    {.at = 0xED, .last = 0xEE, .unsimulated = "input capture"},
    {.at = 0xF1, .last = 0xF2, .unsimulated = "input capture"},
    {.at = 0xD1, .last = 0xDF, .unsimulated = "PWM"},
    {.at = 0xF9, .last = 0xFC, .unsimulated = "PWM"},
    {.at = PAGE_1 + SFR_IPH, .unsimulated = "PWM"},
    {.at = PAGE_1 + T3CON, .last = PAGE_1 + RH3, .unsimulated = "PWM"},
    {.at = PAGE_1 + TL2, .last = PAGE_1 + TH2, .unsimulated = "PWM"},
    {0},
};

/* P2.0 is only ever an input. */
static const segsim_mcs51_port ports[SEGSIM_MCS51_PORTS] = {
    {.pins = 0xFF, .latch = SFR_P0, .mode1 = P0M1, .mode0 = P0M2},
    {.pins = 0xFF, .latch = SFR_P1, .mode1 = P1M1, .mode0 = P1M2},
    {.pins = 0x01, .latch = SFR_P2, .mode1 = SFR_ONES},
    {.pins = 0x01, .latch = SFR_P3, .mode1 = P3M1, .mode0 = P3M2},
};

/* clang-format off */
static const segsim_mcs51_interrupt interrupts[] = {
    INT0_INTERRUPT,
    {10, false, {WDCON, WDCON_WDTF},         {EIE, 0x10},    {EIP, 0x10},    {EIPH, 0x10}},
    T0_INTERRUPT,
    { 6, false, {I2CON, I2CON_SI},           {EIE, 0x01},    {EIP, 0x01},    {EIPH, 0x01}},
    {11, false, {ADCCON0, ADCCON0_ADCF},     {SFR_IE, 0x40}, {SFR_IP, 0x40}, {SFR_IPH, 0x40}},
    INT1_INTERRUPT,
    { 7, false, {PIF, 0xFF},                 {EIE, 0x02},    {EIP, 0x02},    {EIPH, 0x02}},
    T1_INTERRUPT,
    UART_INTERRUPT,
    { 9, false, {SPSR, SPI_FINISHED},        {EIE, 0x40},    {EIP, 0x40},    {EIPH, 0x40}},
    { 5, false, {T2CON, T2CON_TF2},          {EIE, 0x80},    {EIP, 0x80},    {EIPH, 0x80}},
    {15, false, {SCON_1, SCON_RI | SCON_TI}, {EIE1, 0x01},   {EIP1, 0x01},   {EIPH1, 0x01}},
    {16, true,  {T3CON, T3CON_TF3},          {EIE1, 0x02},   {EIP1, 0x02},   {EIPH1, 0x02}},
    {17, false, {WKCON, WKCON_WKTF},         {EIE1, 0x04},   {EIP1, 0x04},   {EIPH1, 0x04}},
};
/* clang-format on */

const segsim_mcs51_part segsim_n76e003 = {
    .name = "n76e003",
    .usual_hz = 16000000,
    .has_fixed_clock = true,
    .timing = &timing,
    .flash_size = 18 << 10,
    .ram_size = 256,
    .xram_size = 768,
    .writes_flash = true,
    .registers = {segsim_mcs51_common_registers, registers, segsim_n76e003_system_registers,
                  segsim_n76e003_serial_registers},
    .ports = ports,
    .interrupts = interrupts,
    .interrupt_count = SEGSIM_COUNT(interrupts),
    .interrupt_pins = {PIN(3, 0), PIN(1, 7)},
    .timer_pins = {PIN(0, 5), PIN(0, 0)},
    .uarts = {{SFR_SCON, SFR_SBUF}, {SCON_1, SBUF_1}},
    .analog_inputs = {PIN(1, 7), PIN(3, 0), PIN(0, 7), PIN(0, 6), PIN(0, 5), PIN(0, 4), PIN(0, 3),
                      PIN(1, 1)},
    .spi_pins = {{PIN(1, 0), PIN(0, 0), PIN(0, 1)}},
    .i2c_clock = PIN(1, 3),
    .i2c_data = PIN(1, 4),
    .timer_setup = timer_setup,
    .uart_setup = uart_setup,
    .see_edges = see_edges,
    .after_reset = segsim_n76e003_after_reset,
};
