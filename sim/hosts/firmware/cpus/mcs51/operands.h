/* How instructions reach their operands. Only instructions.c includes this. */
#ifndef SEGSIM_MCS51_OPERANDS_H
#define SEGSIM_MCS51_OPERANDS_H

#include "sim/hosts/firmware/cpus/mcs51/state.h"

/* Addresses from 0x80 on mean RAM when they are indirect, and registers when they are direct. A
 * place tells the two apart: it is an address in RAM, or PLACE_SFR plus that of a register. */
typedef unsigned place;

enum {
    PLACE_SFR = 0x100,
    BIT_ADDRESSABLE_RAM = 0x20,
};

static inline uint8_t fetch(segsim_mcs51 *mcu) {
    return mcu->flash.bytes[mcu->core.pc++];
}

static inline uint16_t fetch_word(segsim_mcs51 *mcu) {
    const unsigned high = fetch(mcu);
    return (uint16_t)(high << 8 | fetch(mcu));
}

static inline place direct(uint8_t address) {
    return address < SFR_FIRST ? address : PLACE_SFR + address;
}

/* R0 to R7. */
static inline place working_register(const segsim_mcs51 *mcu, unsigned number) {
    return (mcu->sfr[SFR_PSW] & PSW_BANK) + number;
}

/* What R0 or R1 holds, by the opcode's last bit. */
static inline uint8_t pointer(const segsim_mcs51 *mcu, uint8_t opcode) {
    return mcu->ram[working_register(mcu, opcode & 1U)];
}

/* The operand that an opcode's lower digit names, from 5 to F. */
static inline place fetch_operand(segsim_mcs51 *mcu, uint8_t opcode) {
    if (opcode & 8) {
        return working_register(mcu, opcode & 7U);
    }
    return (opcode & 2) ? pointer(mcu, opcode) : direct(fetch(mcu));
}

static inline bool is_core_register(uint8_t address) {
    return address == SFR_ACC || address == SFR_B || address == SFR_PSW ||
           (address >= SFR_SP && address <= SFR_DPH);
}

/* `used` is as for segsim_mcs51_read_sfr(). */
static inline uint8_t load_bits(segsim_mcs51 *mcu, place from, uint8_t used) {
    if (from < mcu->part->ram_size) {
        return mcu->ram[from];
    }
    if (from < PLACE_SFR) {
        segsim_mcs51_note_no_ram(mcu, from);
        return UINT8_MAX;
    }
    const uint8_t address = (uint8_t)from;
    if (address == SFR_PSW) { /* parity is worked out only when it is read */
        return (uint8_t)((mcu->sfr[SFR_PSW] & ~PSW_P) | __builtin_parity(mcu->sfr[SFR_ACC]));
    }
    return is_core_register(address) ? mcu->sfr[address]
                                     : segsim_mcs51_read_sfr(mcu, address, used);
}

static inline uint8_t load(segsim_mcs51 *mcu, place from) {
    return load_bits(mcu, from, UINT8_MAX);
}

static inline uint8_t load_to_modify(segsim_mcs51 *mcu, place from) {
    return load_bits(mcu, from, SEGSIM_MCS51_TO_MODIFY);
}

static inline void store(segsim_mcs51 *mcu, place to, unsigned value) {
    const uint8_t address = (uint8_t)to;
    if (to < PLACE_SFR) {
        mcu->ram[address] = (uint8_t)value;
    } else if (is_core_register(address)) {
        mcu->sfr[address] = (uint8_t)value;
    } else {
        segsim_mcs51_write_sfr(mcu, address, (uint8_t)value);
    }
}

typedef struct bit_place {
    place byte;
    uint8_t mask;
} bit_place;

/* Bits 00 to 7F are in RAM, and the rest in the registers whose addresses end in 0 or 8. */
static inline bit_place fetch_bit_place(segsim_mcs51 *mcu) {
    const unsigned bit = fetch(mcu);
    return (bit_place){bit < SFR_FIRST ? BIT_ADDRESSABLE_RAM + bit / 8 : PLACE_SFR + (bit & ~7U),
                       (uint8_t)(1U << bit % 8)};
}

static inline bool fetch_bit(segsim_mcs51 *mcu) {
    const bit_place bit = fetch_bit_place(mcu);
    return load_bits(mcu, bit.byte, bit.mask) & bit.mask;
}

static inline void store_bit(segsim_mcs51 *mcu, bit_place bit, bool value) {
    const unsigned byte = load_to_modify(mcu, bit.byte);
    store(mcu, bit.byte, value ? byte | bit.mask : byte & ~(unsigned)bit.mask);
}

static inline uint16_t dptr(const segsim_mcs51 *mcu) {
    return segsim_mcs51_register_pair(mcu, mcu->core.dptr + 1U, mcu->core.dptr);
}

static inline void set_dptr(segsim_mcs51 *mcu, unsigned value) {
    mcu->sfr[mcu->core.dptr] = (uint8_t)value;
    mcu->sfr[mcu->core.dptr + 1] = (uint8_t)(value >> 8);
}

/* The address for MOVX with @R0 or @R1. */
static inline uint16_t paged_pointer(const segsim_mcs51 *mcu, uint8_t opcode) {
    return (uint16_t)(mcu->sfr[mcu->part->xram_page] << 8 | pointer(mcu, opcode));
}

/* Moves the stack pointer up, and returns the place that it then names. */
static inline place grow_stack(segsim_mcs51 *mcu) {
    mcu->core.stack_overflowed |= mcu->sfr[SFR_SP] + 1U >= mcu->part->ram_size;
    return ++mcu->sfr[SFR_SP];
}

static inline uint8_t pop(segsim_mcs51 *mcu) {
    return load(mcu, mcu->sfr[SFR_SP]--);
}

#endif
