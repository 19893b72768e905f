/* The whole state of an 8051. It is plain data, so a snapshot is a copy. */
#ifndef SEGSIM_MCS51_STATE_H
#define SEGSIM_MCS51_STATE_H

#include "sim/hosts/firmware/cpu.h"
#include "sim/hosts/firmware/cpus/mcs51/clock.h"
#include "sim/hosts/firmware/cpus/mcs51/image.h"
#include "sim/hosts/firmware/cpus/mcs51/memory.h"
#include "sim/hosts/firmware/cpus/mcs51/notes.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/interrupts.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/ports.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/power.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/timers.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/uart.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/waveform.h"
#include "sim/hosts/firmware/cpus/mcs51/registers.h"

typedef enum segsim_mcs51_stop {
    SEGSIM_MCS51_RUNNING,
    SEGSIM_MCS51_WATCHDOG_EXPIRED,
    SEGSIM_MCS51_RESET_REQUESTED,
    SEGSIM_MCS51_CRASHED,
} segsim_mcs51_stop;

typedef struct segsim_mcs51_core {
    uint16_t pc;
    uint16_t address;     /* of the instruction that runs, or ran last */
    uint16_t jumped_from; /* the address of the last jump, call or return */
    uint16_t dptr;        /* the register that holds the low byte of the data pointer */
    uint64_t busy_until;  /* the clock at which it next does anything */
    bool in_instruction;  /* the one at `pc` has begun, and takes effect at `busy_until` */
    bool stack_overflowed;
    segsim_mcs51_stop stop;
} segsim_mcs51_core;

struct segsim_mcs51 {
    segsim_cpu cpu;

    /* These never change. */
    const segsim_mcs51_part *part;
    uint32_t oscillator_hz;
    uint32_t supply_mv;
    uint8_t clocks[256];       /* that each opcode takes */
    uint8_t taken_clocks[256]; /* and how many more if it jumps */
    const segsim_mcs51_register *registers[SFR_COUNT];

    /* A reset clears these. */
    segsim_mcs51_core core;
    uint8_t sfr[SFR_COUNT];
    segsim_mcs51_access access;
    segsim_mcs51_interrupts interrupts;
    segsim_mcs51_power power;
    segsim_mcs51_timer timers[SEGSIM_MCS51_TIMERS];
    segsim_mcs51_uart uarts[SEGSIM_MCS51_UARTS];
    segsim_mcs51_waveform waveforms[SEGSIM_MCS51_WAVEFORMS];

    /* These outlast a reset, at least in part. */
    segsim_mcs51_clock clock;
    segsim_mcs51_ports ports;
    segsim_mcs51_noted noted;
    uint8_t ram[256];

    /* A snapshot holds only what is in use of these. */
    segsim_mcs51_memory xram;
    segsim_mcs51_memory eeprom;
    segsim_mcs51_image flash;
};

static inline bool segsim_mcs51_is_set(const segsim_mcs51 *mcu, segsim_mcs51_bits bits) {
    return mcu->sfr[bits.address] & bits.mask;
}

static inline uint16_t segsim_mcs51_register_pair(const segsim_mcs51 *mcu, unsigned high,
                                                  unsigned low) {
    return (uint16_t)(mcu->sfr[high] << 8 | mcu->sfr[low]);
}

/* Makes the core look for interrupts, sleep and stops before its next instruction. */
static inline void segsim_mcs51_end_free_run(segsim_mcs51 *mcu) {
    mcu->clock.horizon = 0;
}

/* How a peripheral changes its bits of a register. */
static inline void segsim_mcs51_write_bits(segsim_mcs51 *mcu, unsigned address, unsigned mask,
                                           bool set) {
    mcu->sfr[address] = (uint8_t)(set ? mcu->sfr[address] | mask : mcu->sfr[address] & ~mask);
    segsim_mcs51_end_free_run(mcu);
}

static inline void segsim_mcs51_halt(segsim_mcs51 *mcu, segsim_mcs51_stop why) {
    mcu->core.stop = why;
    segsim_mcs51_end_free_run(mcu);
}

#endif
