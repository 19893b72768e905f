/* The N76E003's timed access, clock, resets, slow timers and flash. */
#include "sim/hosts/firmware/cpus/mcs51/parts/n76e003.h"

enum {
    KEY_CLOCKS = 3,
    UNLOCKED_CLOCKS = 4,

    CKSWT_HIRCST = 0x20,
    CKSWT_LIRCST = 0x10,
    CKSWT_ECLKST = 0x08,
    CKEN_EXTERNAL = 0xC0,
    SOURCE_FAST = 0,
    SOURCE_SLOW = 2,
    SLOW_HZ = 10000,
    FACTORY_TRIM = 0x100, /* assumed: each chip has its own */
    TRIM_STEPS = 400,     /* in the whole frequency: 15 make 16 MHz into 16.6 MHz */

    WDCON_WDTR = 0x80,
    WDCON_WDCLR = 0x40,
    WDCON_WIDPD = 0x10,
    WDCON_WDTRF = 0x08,
    WDCON_PRESCALE = 0x07,
    WATCHDOG_RESET_DELAY_TICKS = 512,
    WKCON_WKTR = 0x08,
    WKCON_PRESCALE = 0x07,
    AUXR1_SWRF = 0x80,
    AUXR1_RSTPINF = 0x40,

    CHPCON_SWRST = 0x80,
    CHPCON_IAPFF = 0x40,
    CHPCON_IAPEN = 0x01,
    IAPUEN_CONFIG = 0x04,
    IAPUEN_APROM = 0x01,
    FLASH_PAGE_SIZE = 128,
    CONFIG_SIZE = 8, /* these bytes are kept in `eeprom` */
    CONFIG_WATCHDOG = 4,
};

static void write_ta(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const uint64_t now = mcu->clock.now;
    (void)address;
    if (value == 0x55 && now <= mcu->access.key_until) {
        mcu->access.unlocked_until = now + UNLOCKED_CLOCKS;
    }
    mcu->access.key_until = value == 0xAA ? now + KEY_CLOCKS : 0;
}

static void write_page(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value & 1;
    mcu->access.page = (value & 1) ? PAGE_1 : 0;
}

/* The clock */

/* The user's frequency is that of an external clock, and of the fast oscillator before trimming. */
static void write_clock_setting(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    const unsigned source = mcu->sfr[CKSWT] >> 1 & 3;
    const unsigned trim = (unsigned)mcu->sfr[RCTRIM0] << 1 | (mcu->sfr[RCTRIM1] & 1);
    uint64_t hz = source == SOURCE_SLOW ? SLOW_HZ : mcu->oscillator_hz;
    if (source == SOURCE_FAST) {
        hz = hz * (TRIM_STEPS + FACTORY_TRIM - trim) / TRIM_STEPS;
    }
    segsim_mcs51_set_frequency(&mcu->clock, (uint32_t)hz,
                               mcu->sfr[CKDIV] ? 2U * mcu->sfr[CKDIV] : 1);
}

/* Assumed: an oscillator is ready as soon as it is on. */
static uint8_t read_ckswt(segsim_mcs51 *mcu, unsigned address) {
    const unsigned enabled = mcu->sfr[CKEN];
    return (uint8_t)((mcu->sfr[address] & 0x06) | CKSWT_LIRCST | (enabled & CKSWT_HIRCST) |
                     ((enabled & CKEN_EXTERNAL) == CKEN_EXTERNAL ? CKSWT_ECLKST : 0));
}

/* The watchdog is only a timer, unless CONFIG4 makes it reset the MCU. */

static unsigned watchdog_config(const segsim_mcs51 *mcu) {
    return segsim_mcs51_memory_read(&mcu->eeprom, CONFIG_WATCHDOG) >> 4;
}

static void start_watchdog(segsim_mcs51 *mcu, unsigned ticks, segsim_mcs51_action *action) {
    const unsigned config = watchdog_config(mcu);
    const bool runs_asleep = config == 0x0F ? mcu->sfr[WDCON] & WDCON_WIDPD : config != 0x05;
    segsim_mcs51_feed_watchdog(mcu, segsim_time_of_cycle(ticks, SLOW_HZ),
                               runs_asleep ? SEGSIM_MCS51_POWERED_DOWN : SEGSIM_MCS51_AWAKE,
                               action);
}

static unsigned watchdog_ticks(const segsim_mcs51 *mcu) {
    const unsigned choice = mcu->sfr[WDCON] & WDCON_PRESCALE;
    return 64U << (choice ? choice + 1 : 0);
}

static void on_watchdog(segsim_mcs51 *mcu) {
    segsim_mcs51_write_bits(mcu, WDCON, WDCON_WDTF, true);
    if (mcu->sfr[WATCHDOG_RESETS]) {
        start_watchdog(mcu, WATCHDOG_RESET_DELAY_TICKS, segsim_mcs51_reset_by_watchdog);
    } else {
        start_watchdog(mcu, watchdog_ticks(mcu), on_watchdog);
    }
}

/* Assumed: any change of its settings also starts the count again. */
static void write_wdcon(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const unsigned settings = WDCON_WDTR | WDCON_WIDPD | WDCON_PRESCALE;
    const bool restarts = (value & WDCON_WDCLR) || ((value ^ mcu->sfr[address]) & settings);
    mcu->sfr[address] = (uint8_t)(value & ~WDCON_WDCLR);
    if (!(value & WDCON_WDTR) && !mcu->sfr[WATCHDOG_RESETS]) {
        segsim_mcs51_cancel_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_WATCHDOG);
    } else if (restarts) {
        start_watchdog(mcu, watchdog_ticks(mcu), on_watchdog);
    }
}

void segsim_n76e003_after_reset(segsim_mcs51 *mcu, segsim_mcs51_reset_cause cause,
                                const uint8_t *before) {
    if (cause != SEGSIM_MCS51_POWER_ON) {
        mcu->sfr[WDCON] = before[WDCON] & (WDCON_WDTRF | WDCON_PRESCALE);
        mcu->sfr[SFR_AUXR1] = before[SFR_AUXR1] & (AUXR1_SWRF | AUXR1_RSTPINF);
    }
    mcu->sfr[WDCON] |= cause == SEGSIM_MCS51_WATCHDOG ? WDCON_WDTRF : 0;
    mcu->sfr[SFR_AUXR1] |= cause == SEGSIM_MCS51_SOFTWARE ? AUXR1_SWRF : 0;
    mcu->sfr[SFR_AUXR1] |= cause == SEGSIM_MCS51_RESET_PIN ? AUXR1_RSTPINF : 0;
    mcu->sfr[WATCHDOG_RESETS] = watchdog_config(mcu) != 0x0F;
    if (mcu->sfr[WATCHDOG_RESETS]) {
        start_watchdog(mcu, watchdog_ticks(mcu), on_watchdog);
    }
}

/* The wake-up timer */

static void start_wake_timer(segsim_mcs51 *mcu, segsim_mcs51_action *action) {
    static const unsigned prescales[] = {1, 4, 16, 64, 256, 512, 1024, 2048};
    const unsigned ticks = (256U - mcu->sfr[RWK]) * prescales[mcu->sfr[WKCON] & WKCON_PRESCALE];
    segsim_mcs51_set_alarm_by_time(
        &mcu->clock, SEGSIM_MCS51_ALARM_WAKE_TIMER,
        segsim_mcs51_time(&mcu->clock) + segsim_time_of_cycle(ticks, SLOW_HZ), action);
}

static void on_wake_timer(segsim_mcs51 *mcu) {
    segsim_mcs51_write_bits(mcu, WKCON, WKCON_WKTF, true);
    start_wake_timer(mcu, on_wake_timer);
}

static void write_wkcon(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const bool was_running = mcu->sfr[address] & WKCON_WKTR;
    mcu->sfr[address] = value;
    if (!(value & WKCON_WKTR)) {
        segsim_mcs51_cancel_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_WAKE_TIMER);
    } else if (!was_running) {
        start_wake_timer(mcu, on_wake_timer);
    }
}

/* The flash */

static void set_flash(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->flash.bytes[address] = mcu->flash.opcodes[address] = value;
}

/* The unique number is all zeros here. After it comes the band gap, as measured against 3.072 V. */
static uint8_t read_identity(unsigned address) {
    const unsigned band_gap = BAND_GAP_MV * 4096 / 3072;
    return (uint8_t)(address == 12 ? band_gap >> 4 : address == 13 ? band_gap & 0x0F : 0);
}

static bool change_flash(segsim_mcs51 *mcu, uint16_t address, bool erases) {
    if (!(mcu->sfr[IAPUEN] & IAPUEN_APROM) || address >= mcu->part->flash_size) {
        return false;
    }
    for (unsigned i = 0; erases && i < FLASH_PAGE_SIZE; i++) {
        set_flash(mcu, address - address % (unsigned)FLASH_PAGE_SIZE + i, SEGSIM_MCS51_ERASED);
    }
    if (!erases) {
        set_flash(mcu, address, mcu->flash.bytes[address] & mcu->sfr[IAPFD]);
    }
    segsim_mcs51_stall(mcu, erases ? 5 * SEGSIM_MS : 10 * SEGSIM_US);
    return true;
}

static bool change_config(segsim_mcs51 *mcu, uint16_t address, bool erases) {
    if (!(mcu->sfr[IAPUEN] & IAPUEN_CONFIG) || address >= CONFIG_SIZE) {
        return false;
    }
    if (erases) {
        mcu->eeprom.used = 0;
    } else {
        segsim_mcs51_memory_write(&mcu->eeprom, address,
                                  segsim_mcs51_memory_read(&mcu->eeprom, address) &
                                      mcu->sfr[IAPFD]);
    }
    segsim_mcs51_stall(mcu, erases ? 5 * SEGSIM_MS : 10 * SEGSIM_US);
    return true;
}

/* Returns false if the command fails. */
static bool run_flash_command(segsim_mcs51 *mcu) {
    const uint16_t address = segsim_mcs51_register_pair(mcu, IAPAH, IAPAL);
    uint8_t *data = &mcu->sfr[IAPFD];
    /* clang-format off */
    switch (mcu->sfr[IAPCN]) {
    case 0x00: *data = mcu->flash.bytes[address]; return true;
    case 0x04: *data = read_identity(address); return true;
    case 0x0B: *data = 0xDA; return true;                  /* the maker */
    case 0x0C: *data = address ? 0x36 : 0x50; return true; /* the device */
    case 0x21: return change_flash(mcu, address, false);
    case 0x22: return change_flash(mcu, address, true);
    case 0xC0: *data = segsim_mcs51_memory_read(&mcu->eeprom, address); return true;
    case 0xE1: return change_config(mcu, address, false);
    case 0xE2: return change_config(mcu, address, true);
    /* clang-format on */
    default:
        segsim_cpu_add_note(&mcu->cpu, "The flash command 0x%02X is not simulated, and fails.",
                            mcu->sfr[IAPCN]);
        return false;
    }
}

static void write_iaptrg(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    (void)address;
    if ((value & 1) && (mcu->sfr[CHPCON] & CHPCON_IAPEN) && !run_flash_command(mcu)) {
        segsim_mcs51_write_bits(mcu, CHPCON, CHPCON_IAPFF, true);
    }
}

static void write_chpcon(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    if (value & CHPCON_SWRST) {
        segsim_mcs51_halt(mcu, SEGSIM_MCS51_RESET_REQUESTED);
    }
}

const segsim_mcs51_register segsim_n76e003_system_registers[] = {
    {.at = TA, .write = write_ta},
    {.at = SFRS, .traits = SFR_IS_PROTECTED, .write = write_page},
    {.at = RCTRIM0,
     .traits = SFR_IS_PROTECTED,
     .reset = FACTORY_TRIM / 2,
     .write = write_clock_setting},
    {.at = RCTRIM1, .traits = SFR_IS_PROTECTED, .write = write_clock_setting},
    {.at = CKDIV, .write = write_clock_setting},
    {.at = CKSWT, .traits = SFR_IS_PROTECTED, .read = read_ckswt, .write = write_clock_setting},
    {.at = CKEN, .traits = SFR_IS_PROTECTED, .reset = 0x30},
    {.at = BODCON0, .traits = SFR_IS_PROTECTED}, /* the supply never sags */
    {.at = PORDIS, .traits = SFR_IS_PROTECTED},
    {.at = BODCON1, .traits = SFR_IS_PROTECTED, .reset = 0x01},
    {.at = WDCON, .traits = SFR_IS_PROTECTED, .reset = WDCON_PRESCALE, .write = write_wdcon},
    {.at = RWK},
    {.at = WKCON, .write = write_wkcon},
    {.at = CHPCON, .traits = SFR_IS_PROTECTED, .write = write_chpcon},
    {.at = IAPTRG, .traits = SFR_IS_PROTECTED, .write = write_iaptrg},
    {.at = IAPUEN, .traits = SFR_IS_PROTECTED},
    {.at = IAPAL, .last = IAPAH},
    {.at = IAPFD},
    {.at = IAPCN, .reset = 0x30},
    {0},
};
