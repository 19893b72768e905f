#include "sim/hosts/firmware/cpus/mcs51/parts/stc_system.h"

#include "sim/hosts/firmware/cpus/mcs51/state.h"

enum {
    WDT_ENABLE = 0x20,
    WDT_CLEAR = 0x10,
    WDT_IN_IDLE = 0x08,
    WDT_PRESCALE = 0x07,

    IAP_ENABLE = 0x80,
    IAP_RESET = 0x20,
    IAP_READ = 1,
    IAP_WRITE = 2,
    IAP_ERASE = 3,
    SECTOR_SIZE = 512,
};

/* Once it is on, only a reset turns it off. */
void segsim_stc_write_watchdog(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const unsigned before = mcu->sfr[address];
    const unsigned control = (value & ~(unsigned)WDT_CLEAR) | (before & WDT_ENABLE);
    mcu->sfr[address] = (uint8_t)control;
    if ((control & WDT_ENABLE) && ((value & WDT_CLEAR) || !(before & WDT_ENABLE))) {
        const uint64_t clocks = UINT64_C(12) * 32768 << ((control & WDT_PRESCALE) + 1);
        segsim_mcs51_feed_watchdog(mcu,
                                   segsim_time_of_cycle(clocks * mcu->clock.divider, mcu->clock.hz),
                                   (control & WDT_IN_IDLE) ? SEGSIM_MCS51_IDLE : SEGSIM_MCS51_AWAKE,
                                   segsim_mcs51_reset_by_watchdog);
    }
}

/* The times are the STC8's, with the wait that suits the clock. The EEPROM starts erased. */
static void run_command(segsim_mcs51 *mcu, unsigned trigger) {
    uint8_t *data = &mcu->sfr[trigger - 4];
    const uint16_t address = segsim_mcs51_register_pair(mcu, trigger - 3, trigger - 2);
    const uint8_t stored = segsim_mcs51_memory_read(&mcu->eeprom, address);
    switch (mcu->sfr[trigger - 1] & 3) {
    case IAP_READ:
        *data = stored;
        break;
    case IAP_WRITE:
        segsim_mcs51_memory_write(&mcu->eeprom, address, stored & *data);
        segsim_mcs51_stall(mcu, 55 * SEGSIM_US);
        break;
    case IAP_ERASE:
        for (unsigned i = 0; i < SECTOR_SIZE; i++) {
            segsim_mcs51_memory_write(&mcu->eeprom, (uint16_t)(address - address % SECTOR_SIZE + i),
                                      SEGSIM_MCS51_ERASED);
        }
        segsim_mcs51_stall(mcu, 21 * SEGSIM_MS);
        break;
    default:
        break;
    }
}

/* The key's two bytes must be written one after the other. */
static void write_trigger(segsim_mcs51 *mcu, unsigned address, uint8_t value, unsigned key) {
    if ((unsigned)(mcu->sfr[address] << 8 | value) == key && (mcu->sfr[address + 1] & IAP_ENABLE)) {
        run_command(mcu, address);
    }
    mcu->sfr[address] = value;
}

void segsim_stc_write_iap_trigger(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    write_trigger(mcu, address, value, 0x5AA5);
}

void segsim_stc89_write_iap_trigger(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    write_trigger(mcu, address, value, 0x46B9);
}

/* A reset into the boot loader finds no programmer, and so also ends in the program. */
void segsim_stc_write_iap_control(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    if (value & IAP_RESET) {
        segsim_mcs51_halt(mcu, SEGSIM_MCS51_RESET_REQUESTED);
    }
}
