/* STC's STC8 family, whose core is the STC-Y6. The stc8 is as the manual of the STC8A and STC8F has
 * it, with the registers that later members added. The stc8g is the small STC8G1K08 and STC8H1K08:
 * their pins start as inputs, and their ADC has 10 bits and other pins. */
#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/mcs51/parts/stc.h"
#include "sim/hosts/firmware/cpus/mcs51/parts/stc8_i2c.h"

enum {
    IRCBAND = 0x9D,
    IRTRIM = 0x9F,
    VRTRIM = 0xA6,
    TA = 0xAE,
    VOCTRL = 0xBB,
    ADCCFG = 0xDE,
    DPS = 0xE3,
    DPL1 = 0xE4,
    DPH1 = 0xE5,
    AUXINTIF = 0xEF,
    IAP_TPS = 0xF5,
    RSTCFG = 0xFF,

    /* At FE00 and on. */
    CKSEL = SFR_EXTENDED,
    CLKDIV,
    HIRCCR,
    XOSCCR,
    IRC32KCR,
    MCLKOCR,
    IRCDB,
    IRC48MCR,
    X32KCR,
    P0NCS = SFR_EXTENDED + 0x18, /* from here on: thresholds, slew rates, currents, input buffers */
    P7IE = SFR_EXTENDED + 0x37,
    TM2PS = SFR_EXTENDED + 0xA2,
    TM4PS = SFR_EXTENDED + 0xA4,
    ADCTIM = SFR_EXTENDED + 0xA8,
};

enum {
    OSCILLATOR_ON = 0x80,
    OSCILLATOR_READY = 0x01,
    CKSEL_SOURCE = 0x03,
    SLOW_OSCILLATOR_HZ = 32768,

    ADC_START = 0x40,
    ADC_FLAG = 0x20,
    ADC_CHANNEL = 0x0F,
    ADCCFG_RESFMT = 0x20,
    ADCCFG_SPEED = 0x0F,
    REFERENCE_CHANNEL = 15,
    REFERENCE_MV = 1190,
};

/* clang-format off */
static const segsim_mcs51_timing timing = {
    .clocks_per_cycle = 1,
    .interrupt_entry = 3, /* assumed: as long as LCALL */
    .taken_branch = 3,
    .cycles = {
        /*       0  1  2  3  4  5 @Ri Rn */
        /* 0 */ {1, 3, 3, 1, 1, 1, 1, 1},
        /* 1 */ {1, 3, 3, 1, 1, 1, 1, 1},
        /* 2 */ {1, 3, 3, 1, 1, 1, 1, 1},
        /* 3 */ {1, 3, 3, 1, 1, 1, 1, 1},
        /* 4 */ {1, 3, 1, 1, 1, 1, 1, 1},
        /* 5 */ {1, 3, 1, 1, 1, 1, 1, 1},
        /* 6 */ {1, 3, 1, 1, 1, 1, 1, 1},
        /* 7 */ {1, 3, 1, 4, 1, 1, 1, 1},
        /* 8 */ {3, 3, 1, 3, 6, 1, 1, 1},
        /* 9 */ {1, 3, 1, 4, 1, 1, 1, 1},
        /* A */ {1, 3, 1, 1, 2, 1, 1, 1},
        /* B */ {1, 3, 1, 1, 1, 2, 2, 2},
        /* C */ {1, 3, 1, 1, 1, 1, 1, 1},
        /* D */ {1, 3, 1, 1, 3, 2, 1, 2},
        /* E */ {2, 3, 3, 3, 1, 1, 1, 1},
        /* F */ {2, 3, 3, 3, 1, 1, 1, 1},
    },
};
/* clang-format on */

static segsim_mcs51_timer_setup timer_setup(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    segsim_mcs51_timer_setup setup = segsim_stc_timer_setup(mcu, id);
    if (id >= SEGSIM_MCS51_T2 && id <= SEGSIM_MCS51_T4) {
        setup.prescale = (uint16_t)(setup.prescale * (mcu->sfr[TM2PS + id - SEGSIM_MCS51_T2] + 1));
    }
    return setup;
}

/* The fast oscillator and a crystal both have the frequency that the user gave. */
static void write_clock_setting(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    const bool is_slow = (mcu->sfr[CKSEL] & CKSEL_SOURCE) >= 3;
    segsim_mcs51_set_frequency(&mcu->clock, is_slow ? SLOW_OSCILLATOR_HZ : mcu->oscillator_hz,
                               mcu->sfr[CLKDIV] ? mcu->sfr[CLKDIV] : 1);
}

/* Assumed: an oscillator is ready as soon as it is on. */
static uint8_t read_oscillator(segsim_mcs51 *mcu, unsigned address) {
    const unsigned control = mcu->sfr[address] & ~(unsigned)OSCILLATOR_READY;
    return (uint8_t)(control | ((control & OSCILLATOR_ON) ? OSCILLATOR_READY : 0));
}

static void write_dps(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value & 0xF9;
    mcu->core.dptr = (value & 1) ? DPL1 : SFR_DPL;
}

static uint8_t read_flags(segsim_mcs51 *mcu, unsigned address) {
    (void)address;
    return mcu->sfr[STC_FLAGS];
}

static void write_flags(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    (void)address;
    mcu->sfr[STC_FLAGS] = value;
}

static void finish_conversion(segsim_mcs51 *mcu, unsigned bits) {
    const unsigned channel = mcu->sfr[ADC_CONTR] & ADC_CHANNEL;
    const uint32_t millivolts =
        channel == REFERENCE_CHANNEL ? REFERENCE_MV : segsim_mcs51_analog_input(mcu, channel);
    const unsigned shift = (mcu->sfr[ADCCFG] & ADCCFG_RESFMT) ? 0 : 16 - bits;
    const unsigned result = segsim_mcs51_convert(mcu, millivolts, bits) << shift;
    mcu->sfr[ADC_RES] = (uint8_t)(result >> 8);
    mcu->sfr[ADC_RESL] = (uint8_t)result;
    segsim_mcs51_write_bits(mcu, ADC_CONTR, ADC_START, false);
    segsim_mcs51_write_bits(mcu, ADC_CONTR, ADC_FLAG, true);
}

static void finish_12_bits(segsim_mcs51 *mcu) {
    finish_conversion(mcu, 12);
}

static void finish_10_bits(segsim_mcs51 *mcu) {
    finish_conversion(mcu, 10);
}

/* The register's `unit` is the ADC's width. Assumed: later members take as long as the first. */
static void write_adc_contr(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    segsim_stc_control_adc(mcu, value, ADC_START, 32 * ((mcu->sfr[ADCCFG] & ADCCFG_SPEED) + 1U),
                           mcu->registers[address]->unit == 10 ? finish_10_bits : finish_12_bits);
}

static const segsim_mcs51_register registers[] = {
    {.at = CKSEL, .last = CLKDIV, .write = write_clock_setting},
    {.at = HIRCCR, .reset = OSCILLATOR_ON, .read = read_oscillator},
    {.at = XOSCCR, .last = IRC32KCR, .read = read_oscillator},
    {.at = IRC48MCR, .last = X32KCR, .read = read_oscillator},
    {.at = MCLKOCR, .unsimulated = "clock output"},
    {.at = IRCDB},
    {.at = IRCBAND, .last = IRTRIM, .unsimulated = "oscillator trimming"},
    {.at = VRTRIM},
    {.at = VOCTRL},
    {.at = RSTCFG},
    {.at = IAP_TPS},
    {.at = TA},
    {.at = DPS, .write = write_dps, .unsimulated = "stepping of DPTR", .unsimulated_bits = 0xF8},
    {.at = DPL1, .last = DPH1},

    {.at = SFR_IPH, .traits = SFR_SETS_INTERRUPTS},
    {.at = IP2H, .traits = SFR_SETS_INTERRUPTS},
    {.at = IP3, .traits = SFR_SETS_INTERRUPTS},
    {.at = IP3H, .traits = SFR_SETS_INTERRUPTS},
    {.at = AUXINTIF, .traits = SFR_SETS_TIMING, .read = read_flags, .write = write_flags},
    {.at = TM2PS, .last = TM4PS, .traits = SFR_SETS_TIMING},

    {.at = ADC_CONTR, .unit = 12, .write = write_adc_contr},
    {.at = ADCCFG},
    {.at = ADCTIM},

    {.at = P0PU, .traits = SFR_SETS_PINS, .unit = 0},
    {.at = P0PU + 1, .traits = SFR_SETS_PINS, .unit = 1},
    {.at = P0PU + 2, .traits = SFR_SETS_PINS, .unit = 2},
    {.at = P0PU + 3, .traits = SFR_SETS_PINS, .unit = 3},
    {.at = P0PU + 4, .traits = SFR_SETS_PINS, .unit = 4},
    {.at = P0PU + 5, .traits = SFR_SETS_PINS, .unit = 5},
    {.at = P0PU + 6, .traits = SFR_SETS_PINS, .unit = 6},
    {.at = P0PU + 7, .traits = SFR_SETS_PINS, .unit = 7},
    {.at = P0NCS, .last = P7IE},

    {.at = SFR_EXTENDED + 0x60, .last = SFR_EXTENDED + 0x76, .unsimulated = "real-time clock"},
    {.at = SFR_EXTENDED + 0xB0, .last = SFR_EXTENDED + 0xFF, .unsimulated = "PCA or PWM"},
    {0},
};

/* All pins but the programmer's two start as inputs. */
static const segsim_mcs51_register registers_of_stc8g[] = {
    {.at = P0M1, .traits = SFR_SETS_PINS, .unit = 0, .reset = 0xFF},
    {.at = P1M1, .traits = SFR_SETS_PINS, .unit = 1, .reset = 0xFF},
    {.at = P2M1, .traits = SFR_SETS_PINS, .unit = 2, .reset = 0xFF},
    {.at = P3M1, .traits = SFR_SETS_PINS, .unit = 3, .reset = 0xFC},
    {.at = P4M1, .traits = SFR_SETS_PINS, .unit = 4, .reset = 0xFF},
    {.at = P5M1, .traits = SFR_SETS_PINS, .unit = 5, .reset = 0xFF},
    {.at = P6M1, .traits = SFR_SETS_PINS, .unit = 6, .reset = 0xFF},
    {.at = P7M1, .traits = SFR_SETS_PINS, .unit = 7, .reset = 0xFF},
    {.at = ADC_CONTR, .unit = 10, .write = write_adc_contr},
    {0},
};

static const segsim_mcs51_interrupt interrupts[] = {
    INT0_INTERRUPT,
    T0_INTERRUPT,
    INT1_INTERRUPT,
    T1_INTERRUPT,
    UART_INTERRUPT,
    MAIN_INTERRUPT(5, ADC_CONTR, ADC_FLAG, false),
    STC_LATER_INTERRUPTS,
    {24, false, {I2CMSST, I2CMSST_MSIF}, {I2CMSCR, I2CMSCR_EMSI}, {IP2, 0x40}, {IP2H, 0x40}},
};

/* clang-format off */
#define STC8_PART                                \
    .timing = &timing,                           \
    .xram_size = 8192,                           \
    .interrupts = interrupts,                    \
    .interrupt_count = SEGSIM_COUNT(interrupts), \
    .i2c_clock = PIN(1, 5),                      \
    .i2c_data = PIN(1, 4),                       \
    .timer_setup = timer_setup,                  \
    STC_PART
/* clang-format on */

const segsim_mcs51_part segsim_stc8 = {
    .name = "stc8",
    .aliases = {"stc8a", "stc8f"},
    .registers = {segsim_mcs51_common_registers, segsim_stc_registers, registers,
                  segsim_stc8_i2c_registers},
    .analog_inputs = {PINS_OF_PORT(1), PINS_OF_PORT(0)},
    .spi_pins = {{PIN(1, 5), PIN(1, 3), PIN(1, 4)},
                 {PIN(2, 5), PIN(2, 3), PIN(2, 4)},
                 {PIN(7, 7), PIN(7, 5), PIN(7, 6)},
                 {PIN(3, 2), PIN(3, 4), PIN(3, 3)}},
    STC8_PART,
};

const segsim_mcs51_part segsim_stc8g = {
    .name = "stc8g",
    .aliases = {"stc8h"},
    .registers = {segsim_mcs51_common_registers, segsim_stc_registers, registers,
                  segsim_stc8_i2c_registers, registers_of_stc8g},
    .analog_inputs = {PINS_OF_PORT(1), PINS_OF_PORT(3)},
    .spi_pins = {{PIN(1, 5), PIN(1, 3), PIN(1, 4)},
                 {PIN(2, 5), PIN(2, 3), PIN(2, 4)},
                 {PIN(4, 3), PIN(4, 0), PIN(4, 1)},
                 {PIN(3, 2), PIN(3, 4), PIN(3, 3)}},
    STC8_PART,
};
