/* The 8051 and the 8052, with 12 clocks in a machine cycle. The 8052 here also has the extras of
 * the two that are most used today, Atmel's AT89S52 and STC's STC89C52. Both can take 64 KiB each
 * of external program and data memory, whose bus is not shown on the pins. */
#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/mcs51/parts/common.h"
#include "sim/hosts/firmware/cpus/mcs51/parts/stc_system.h"

enum {
    DOWN_COUNT_EXF2 = SFR_PRIVATE, /* EXF2 while it is a 17th bit of the count, and no request */

    WDTRST = 0xA6, /* Atmel */
    SADDR = 0xA9,
    SADEN = 0xB9,
    XICON = 0xC0, /* STC */
    T2CON = 0xC8,
    T2MOD = 0xC9,
    RCAP2L = 0xCA,
    RCAP2H = 0xCB,
    TL2 = 0xCC,
    TH2 = 0xCD,
    WDT_CONTR = 0xE1, /* the rest are STC's */
    ISP_DATA = 0xE2,
    ISP_TRIG = 0xE6,
    ISP_CONTR = 0xE7,
    P4 = 0xE8,
};

enum {
    T2CON_TF2 = 0x80,
    T2CON_EXF2 = 0x40,
    T2CON_RCLK = 0x20,
    T2CON_TCLK = 0x10,
    T2CON_EXEN2 = 0x08,
    T2CON_TR2 = 0x04,
    T2CON_COUNTER = 0x02,
    T2CON_CAPTURE = 0x01,
    T2MOD_T2OE = 0x02,
    T2MOD_DCEN = 0x01,
    AUXR_WDIDLE = 0x10,
};

#define T2_PIN PIN(1, 0)
#define T2EX_PIN PIN(1, 1)

/* clang-format off */
static const segsim_mcs51_timing timing = {
    .clocks_per_cycle = 12,
    .interrupt_entry = 2,
    .cycles = {
        /*       0  1  2  3  4  5 @Ri Rn */
        /* 0 */ {1, 2, 2, 1, 1, 1, 1, 1},
        /* 1 */ {2, 2, 2, 1, 1, 1, 1, 1},
        /* 2 */ {2, 2, 2, 1, 1, 1, 1, 1},
        /* 3 */ {2, 2, 2, 1, 1, 1, 1, 1},
        /* 4 */ {2, 2, 1, 2, 1, 1, 1, 1},
        /* 5 */ {2, 2, 1, 2, 1, 1, 1, 1},
        /* 6 */ {2, 2, 1, 2, 1, 1, 1, 1},
        /* 7 */ {2, 2, 2, 2, 1, 2, 1, 1},
        /* 8 */ {2, 2, 2, 2, 4, 2, 2, 2},
        /* 9 */ {2, 2, 2, 2, 1, 1, 1, 1},
        /* A */ {2, 2, 1, 2, 4, 1, 2, 2},
        /* B */ {2, 2, 1, 1, 2, 2, 2, 2},
        /* C */ {2, 2, 1, 1, 1, 1, 1, 1},
        /* D */ {2, 2, 1, 1, 1, 2, 1, 2},
        /* E */ {2, 2, 2, 2, 1, 1, 1, 1},
        /* F */ {2, 2, 2, 2, 1, 1, 1, 1},
    },
};
/* clang-format on */

/* As a baud rate generator or a clock output, timer 2 is six times as fast and sets no flag. */
static bool is_generator(const segsim_mcs51 *mcu) {
    return (mcu->sfr[T2CON] & (T2CON_RCLK | T2CON_TCLK)) ||
           ((mcu->sfr[T2MOD] & T2MOD_T2OE) && !(mcu->sfr[T2CON] & T2CON_COUNTER));
}

static bool captures(const segsim_mcs51 *mcu) {
    return !is_generator(mcu) && (mcu->sfr[T2CON] & T2CON_CAPTURE);
}

static bool counts_both_ways(const segsim_mcs51 *mcu) {
    return !is_generator(mcu) && !captures(mcu) && (mcu->sfr[T2MOD] & T2MOD_DCEN);
}

static segsim_mcs51_timer_setup timer_2(const segsim_mcs51 *mcu) {
    const unsigned control = mcu->sfr[T2CON];
    segsim_mcs51_timer_setup setup = segsim_mcs51_16_bit_timer(TH2, TL2);
    setup.restart = captures(mcu) ? 0 : segsim_mcs51_register_pair(mcu, RCAP2H, RCAP2L);
    setup.sets = (segsim_mcs51_bits){T2CON, is_generator(mcu) ? 0 : T2CON_TF2};
    if (counts_both_ways(mcu)) {
        setup.watched = T2EX_PIN;
        setup.toggles = (segsim_mcs51_bits){DOWN_COUNT_EXF2, T2CON_EXF2};
        setup.counts_down = !(mcu->ports.levels & T2EX_PIN);
    }
    if (setup.counts_down) {
        setup.last = setup.restart;
        setup.restart = UINT16_MAX;
    }
    if (control & T2CON_COUNTER) {
        setup.count_pin = (control & T2CON_TR2) ? T2_PIN : 0;
    } else {
        setup.prescale = (control & T2CON_TR2) ? (is_generator(mcu) ? 2 : 12) : 0;
        setup.toggles_pin = (mcu->sfr[T2MOD] & T2MOD_T2OE) ? T2_PIN : 0;
    }
    return setup;
}

static uint8_t read_t2con(segsim_mcs51 *mcu, unsigned address) {
    return mcu->sfr[address] | mcu->sfr[DOWN_COUNT_EXF2];
}

static void write_t2con(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    mcu->sfr[DOWN_COUNT_EXF2] = counts_both_ways(mcu) ? value & T2CON_EXF2 : 0;
    mcu->sfr[address] ^= mcu->sfr[DOWN_COUNT_EXF2];
}

/* A fall of T2EX captures the count, or reloads it. */
static void see_edges(segsim_mcs51 *mcu, segsim_mcs51_pins changed) {
    segsim_mcs51_common_edges(mcu, changed);
    if (!(changed & T2EX_PIN & ~mcu->ports.levels) || !(mcu->sfr[T2CON] & T2CON_EXEN2) ||
        counts_both_ways(mcu)) {
        return;
    }
    segsim_mcs51_update_timers(mcu);
    if (captures(mcu)) {
        memcpy(&mcu->sfr[RCAP2L], &mcu->sfr[TL2], 2);
    } else if (!is_generator(mcu)) {
        memcpy(&mcu->sfr[TL2], &mcu->sfr[RCAP2L], 2);
    }
    segsim_mcs51_write_bits(mcu, T2CON, T2CON_EXF2, true);
    segsim_mcs51_set_up_timers(mcu);
}

static segsim_mcs51_timer_setup timer_setup(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id) {
    return id == SEGSIM_MCS51_T2 ? timer_2(mcu) : segsim_mcs51_common_timer(mcu, id, 12);
}

static segsim_mcs51_uart_setup uart_setup(const segsim_mcs51 *mcu, unsigned unit) {
    const segsim_mcs51_baud by_timer_2 = {SEGSIM_MCS51_T2, 16};
    segsim_mcs51_uart_setup setup =
        segsim_mcs51_common_uart(mcu->sfr[SFR_SCON], mcu->sfr[SFR_PCON] & PCON_SMOD);
    (void)unit;
    if (mcu->sfr[SFR_SCON] & SCON_SM1) {
        setup.send = (mcu->sfr[T2CON] & T2CON_TCLK) ? by_timer_2 : setup.send;
        setup.receive = (mcu->sfr[T2CON] & T2CON_RCLK) ? by_timer_2 : setup.receive;
    }
    return setup;
}

/* 1E and then E1 start or feed Atmel's watchdog, which allows 16,383 machine cycles. */
static void write_wdtrst(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    if (mcu->sfr[address] == 0x1E && value == 0xE1) {
        const bool stops_in_idle = mcu->sfr[SFR_AUXR] & AUXR_WDIDLE;
        segsim_mcs51_feed_watchdog(mcu, segsim_time_of_cycle(UINT64_C(12) * 16383, mcu->clock.hz),
                                   stops_in_idle ? SEGSIM_MCS51_AWAKE : SEGSIM_MCS51_IDLE,
                                   segsim_mcs51_reset_by_watchdog);
    }
    mcu->sfr[address] = value;
}

static const segsim_mcs51_register registers_of_8052[] = {
    {.at = T2CON, .traits = SFR_IS_COUNT, .read = read_t2con, .write = write_t2con},
    {.at = T2MOD, .last = RCAP2H, .traits = SFR_SETS_TIMING},
    {.at = TL2, .last = TH2, .traits = SFR_IS_COUNT},

    {.at = SFR_AUXR, .absent_bits = 0xE4},
    {.at = SFR_AUXR1, .absent_bits = 0xF4, .write = segsim_mcs51_write_dptr_choice},
    {.at = SFR_IPH, .traits = SFR_SETS_INTERRUPTS},
    {.at = WDTRST, .write = write_wdtrst},
    {.at = SADDR, .unsimulated = "UART address recognition"},
    {.at = SADEN, .unsimulated = "UART address recognition"},
    {.at = XICON, .unsimulated = "INT2 or INT3"},
    {.at = WDT_CONTR, .write = segsim_stc_write_watchdog},
    {.at = ISP_DATA, .last = ISP_TRIG - 1},
    {.at = ISP_TRIG, .write = segsim_stc89_write_iap_trigger},
    {.at = ISP_CONTR, .write = segsim_stc_write_iap_control},
    {.at = P4, .traits = SFR_IS_PORT, .unit = 4, .reset = 0xFF},
    {0},
};

static const segsim_mcs51_interrupt interrupts[] = {
    INT0_INTERRUPT, T0_INTERRUPT,   INT1_INTERRUPT,
    T1_INTERRUPT,   UART_INTERRUPT, MAIN_INTERRUPT(5, T2CON, T2CON_TF2 | T2CON_EXF2, false),
};

/* Port 0 is open drain, and the others are quasi-bidirectional. */
#define FOUR_PORTS                                                                                 \
    {.pins = 0xFF, .latch = SFR_P0, .mode1 = SFR_ONES, .mode0 = SFR_ONES},                         \
        {.pins = 0xFF, .latch = SFR_P1}, {.pins = 0xFF, .latch = SFR_P2}, {                        \
        .pins = 0xFF, .latch = SFR_P3                                                              \
    }

static const segsim_mcs51_port ports_of_8051[SEGSIM_MCS51_PORTS] = {FOUR_PORTS};
static const segsim_mcs51_port ports_of_8052[SEGSIM_MCS51_PORTS] = {FOUR_PORTS,
                                                                    {.pins = 0xFF, .latch = P4}};

/* clang-format off */
#define IN_BOTH                                       \
    .usual_hz = 12000000,                             \
    .timing = &timing,                                \
    .flash_size = 1 << 16,                            \
    .xram_size = 1 << 16,                             \
    .xram_page = SFR_P2,                              \
    .interrupts = interrupts,                         \
    .interrupt_count = SEGSIM_COUNT(interrupts),      \
    .interrupt_pins = {PIN(3, 2), PIN(3, 3)},         \
    .timer_pins = {PIN(3, 4), PIN(3, 5)},             \
    .uarts = {{SFR_SCON, SFR_SBUF}},                  \
    .timer_setup = timer_setup,                       \
    .uart_setup = uart_setup,                         \
    .see_edges = see_edges
/* clang-format on */

/* It lacks timer 2's registers, so that timer never starts. */
const segsim_mcs51_part segsim_8051 = {
    .name = "8051",
    .aliases = {"at89c51", "at89c2051", "at89c4051"},
    .ram_size = 128,
    .registers = {segsim_mcs51_common_registers},
    .ports = ports_of_8051,
    IN_BOTH,
};

const segsim_mcs51_part segsim_8052 = {
    .name = "8052",
    .aliases = {"at89c52", "at89s51", "at89s52", "stc89c51", "stc89c52", "stc89c52rc"},
    .ram_size = 256,
    .registers = {segsim_mcs51_common_registers, registers_of_8052},
    .ports = ports_of_8052,
    IN_BOTH,
};
