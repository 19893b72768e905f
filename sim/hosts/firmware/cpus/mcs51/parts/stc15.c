/* STC's STC15 family, with the most that any member has. Its core is the STC-Y5. The cycle counts
 * are its manual's; the registers are as STC's headers and examples use them. */
#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/mcs51/parts/stc.h"

enum {
    CLK_DIV = 0x97,
    P1ASF = 0x9D,

    CLK_DIV_OUTPUT = 0xC0,
    CLK_DIV_ADRJ = 0x20,
    CLK_DIV_SHIFT = 0x07,

    ADC_FLAG = 0x10,
    ADC_START = 0x08,
    ADC_CHANNEL = 0x07,
    BAND_GAP_MV = 1250,
};

/* clang-format off */
static const segsim_mcs51_timing timing = {
    .clocks_per_cycle = 1,
    .interrupt_entry = 4, /* assumed: as long as LCALL */
    .cycles = {
        /*       0  1  2  3  4  5 @Ri Rn */
        /* 0 */ {1, 3, 4, 1, 1, 3, 3, 2},
        /* 1 */ {5, 4, 4, 1, 1, 3, 3, 2},
        /* 2 */ {5, 3, 4, 1, 2, 2, 2, 1},
        /* 3 */ {5, 4, 4, 1, 2, 2, 2, 1},
        /* 4 */ {3, 3, 3, 3, 2, 2, 2, 1},
        /* 5 */ {3, 4, 3, 3, 2, 2, 2, 1},
        /* 6 */ {4, 3, 3, 3, 2, 2, 2, 1},
        /* 7 */ {4, 4, 2, 5, 2, 3, 2, 2},
        /* 8 */ {3, 3, 2, 4, 6, 3, 3, 2},
        /* 9 */ {3, 4, 3, 5, 2, 2, 2, 1},
        /* A */ {2, 3, 2, 1, 2, 1, 3, 3},
        /* B */ {2, 4, 3, 1, 4, 5, 5, 4},
        /* C */ {3, 3, 3, 1, 1, 3, 3, 2},
        /* D */ {2, 4, 3, 1, 3, 5, 3, 4},
        /* E */ {2, 3, 3, 3, 1, 2, 2, 1},
        /* F */ {3, 4, 4, 4, 1, 2, 2, 1},
    },
};
/* clang-format on */

/* A program cannot clear the flags of timers 2 to 4. Assumed: they are set only while enabled. */
static segsim_mcs51_timer_setup timer_setup(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    static const uint8_t enables[SEGSIM_MCS51_TIMERS] = {0, 0, IE2_ET2, IE2_ET3, IE2_ET4};
    segsim_mcs51_timer_setup setup = segsim_stc_timer_setup(mcu, id);
    if (enables[id] & ~mcu->sfr[IE2]) {
        setup.sets.mask = 0;
    }
    if (id == SEGSIM_MCS51_T2) { /* its pins are not where the STC8 has them */
        setup.count_pin = setup.count_pin ? PIN(3, 1) : 0;
        setup.toggles_pin = setup.toggles_pin ? PIN(3, 0) : 0;
    }
    return setup;
}

static void write_clk_div(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    segsim_mcs51_set_frequency(&mcu->clock, mcu->oscillator_hz, 1U << (value & CLK_DIV_SHIFT));
}

static void write_p_sw1(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    segsim_mcs51_write_dptr_choice(mcu, address, value);
    segsim_stc_write_spi_setting(mcu, address, mcu->sfr[address]);
}

/* With no pin set to be analog, channel 0 measures the band gap. */
static void finish_conversion(segsim_mcs51 *mcu) {
    const unsigned channel = mcu->sfr[ADC_CONTR] & ADC_CHANNEL;
    const uint32_t millivolts =
        channel || mcu->sfr[P1ASF] ? segsim_mcs51_analog_input(mcu, channel) : BAND_GAP_MV;
    const unsigned result = segsim_mcs51_convert(mcu, millivolts, 10);
    const bool is_right_aligned = mcu->sfr[CLK_DIV] & CLK_DIV_ADRJ;
    mcu->sfr[ADC_RES] = (uint8_t)(result >> (is_right_aligned ? 8 : 2));
    mcu->sfr[ADC_RESL] = (uint8_t)(is_right_aligned ? result : result & 3);
    segsim_mcs51_write_bits(mcu, ADC_CONTR, ADC_START, false);
    segsim_mcs51_write_bits(mcu, ADC_CONTR, ADC_FLAG, true);
}

static void write_adc_contr(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    static const unsigned clocks[] = {540, 360, 180, 90};
    (void)address;
    segsim_stc_control_adc(mcu, value, ADC_START, clocks[value >> 5 & 3], finish_conversion);
}

static const segsim_mcs51_register registers[] = {
    {.at = CLK_DIV,
     .write = write_clk_div,
     .unsimulated = "clock output",
     .unsimulated_bits = CLK_DIV_OUTPUT},
    {.at = P_SW1, .write = write_p_sw1},
    {.at = P1ASF},
    {.at = ADC_CONTR, .write = write_adc_contr},
    {0},
};

static const segsim_mcs51_interrupt interrupts[] = {
    INT0_INTERRUPT,       T0_INTERRUPT,   INT1_INTERRUPT,
    T1_INTERRUPT,         UART_INTERRUPT, MAIN_INTERRUPT(5, ADC_CONTR, ADC_FLAG, false),
    STC_LATER_INTERRUPTS,
};

const segsim_mcs51_part segsim_stc15 = {
    .name = "stc15",
    .timing = &timing,
    .xram_size = 4096,
    .registers = {segsim_mcs51_common_registers, segsim_stc_registers, registers},
    .interrupts = interrupts,
    .interrupt_count = SEGSIM_COUNT(interrupts),
    .analog_inputs = {PINS_OF_PORT(1)},
    .spi_pins = {{PIN(1, 5), PIN(1, 3), PIN(1, 4)},
                 {PIN(2, 1), PIN(2, 3), PIN(2, 2)},
                 {PIN(4, 3), PIN(4, 0), PIN(4, 1)},
                 {PIN(1, 5), PIN(1, 3), PIN(1, 4)}}, /* assumed: the fourth choice is not valid */
    .timer_setup = timer_setup,
    STC_PART,
};
