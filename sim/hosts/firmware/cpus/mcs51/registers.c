#include "sim/hosts/firmware/cpus/mcs51/state.h"

enum {
    EXTENDED_SPACE = 0xFA00, /* in external data memory, up to its end */
    EXTENDED_BLOCK = 0xFE00, /* the part of it that is at SFR_EXTENDED */
};

static uint8_t read_register(segsim_mcs51 *mcu, unsigned address, uint8_t used) {
    const segsim_mcs51_register *entry = mcu->registers[address];
    if (!entry || (entry->unsimulated && !entry->unsimulated_bits)) {
        if (used != SEGSIM_MCS51_TO_MODIFY) {
            segsim_mcs51_note_read(mcu, address, entry);
        }
        return mcu->sfr[address];
    }
    if ((entry->traits & SFR_IS_PORT) && used != SEGSIM_MCS51_TO_MODIFY) {
        return segsim_mcs51_read_pins(mcu, entry->unit, used);
    }
    if (entry->traits & SFR_IS_COUNT) {
        segsim_mcs51_update_timers(mcu);
    }
    return entry->read ? entry->read(mcu, address) : mcu->sfr[address];
}

static void write_peripheral(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const segsim_mcs51_register *entry = mcu->registers[address];
    const bool affects_timers = entry->traits & (SFR_IS_COUNT | SFR_SETS_TIMING);
    const unsigned unsimulated = entry->unsimulated_bits ? entry->unsimulated_bits : UINT8_MAX;
    if (entry->unsimulated && ((value ^ entry->reset) & unsimulated)) {
        segsim_mcs51_note_register(mcu, address, entry);
    }
    if (affects_timers) {
        segsim_mcs51_update_timers(mcu);
    }
    if (entry->write) {
        entry->write(mcu, address, value);
    } else {
        mcu->sfr[address] = value;
    }
    if (affects_timers) {
        segsim_mcs51_set_up_timers(mcu);
        segsim_mcs51_set_up_uarts(mcu);
    }
    mcu->interrupts.are_held |= (entry->traits & SFR_SETS_INTERRUPTS) != 0;
    segsim_mcs51_end_free_run(mcu);
}

void segsim_mcs51_write_register(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const segsim_mcs51_register *entry = mcu->registers[address];
    if (!entry) {
        segsim_mcs51_note_register(mcu, address, NULL);
    } else if (entry->traits & (SFR_IS_PORT | SFR_SETS_PINS)) {
        mcu->sfr[address] = value;
        segsim_mcs51_drive_port(mcu, entry->unit);
    } else if ((entry->traits & SFR_IS_PROTECTED) && mcu->clock.now > mcu->access.unlocked_until) {
        segsim_mcs51_note_locked(mcu, address);
    } else {
        write_peripheral(mcu, address, value);
    }
}

/* A register that the second page lacks is the same on both. */
static unsigned on_page(const segsim_mcs51 *mcu, uint8_t address) {
    const unsigned paged = mcu->access.page + address;
    return mcu->registers[paged] ? paged : address;
}

uint8_t segsim_mcs51_read_sfr(segsim_mcs51 *mcu, uint8_t address, uint8_t used) {
    return read_register(mcu, on_page(mcu, address), used);
}

void segsim_mcs51_write_sfr(segsim_mcs51 *mcu, uint8_t address, uint8_t value) {
    segsim_mcs51_write_register(mcu, on_page(mcu, address), value);
}

static bool is_extended(const segsim_mcs51 *mcu, uint16_t address) {
    return address >= EXTENDED_SPACE && segsim_mcs51_is_set(mcu, mcu->part->extended_enable);
}

static bool is_in_extended_block(uint16_t address) {
    return (address & 0xFF00) == EXTENDED_BLOCK;
}

uint8_t segsim_mcs51_read_external(segsim_mcs51 *mcu, uint16_t address) {
    if (address < mcu->part->xram_size) {
        return segsim_mcs51_memory_read(&mcu->xram, address);
    }
    if (!is_extended(mcu, address)) {
        segsim_mcs51_note_no_xram(mcu, address);
        return UINT8_MAX;
    }
    if (is_in_extended_block(address)) {
        return read_register(mcu, SFR_EXTENDED + address % 256U, UINT8_MAX);
    }
    segsim_mcs51_note_read(mcu, address, NULL);
    return 0;
}

void segsim_mcs51_write_external(segsim_mcs51 *mcu, uint16_t address, uint8_t value) {
    if (address < mcu->part->xram_size) {
        segsim_mcs51_memory_write(&mcu->xram, address, value);
    } else if (!is_extended(mcu, address)) {
        if (value) { /* start-up code often clears more than there is */
            segsim_mcs51_note_no_xram(mcu, address);
        }
    } else if (is_in_extended_block(address)) {
        segsim_mcs51_write_register(mcu, SFR_EXTENDED + address % 256U, value);
    } else {
        segsim_mcs51_note_register(mcu, address, NULL);
    }
}
