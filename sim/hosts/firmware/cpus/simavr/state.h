/* The inside of the AVR, for the files of this folder.
 *
 * simavr runs the instructions. Everything else is here: parts/ describes each part, peripherals/
 * acts on register accesses and on events, and waits/ skips loops in which nothing happens. */
#ifndef SEGSIM_SIMAVR_STATE_H
#define SEGSIM_SIMAVR_STATE_H

#include <sim_avr.h>
#include <sim_core.h>
#include <sim_io.h>

#include "sim/hosts/firmware/cpus/simavr/clock.h"
#include "sim/hosts/firmware/cpus/simavr/core.h"
#include "sim/hosts/firmware/cpus/simavr/interrupts.h"
#include "sim/hosts/firmware/cpus/simavr/part.h"
#include "sim/hosts/firmware/cpus/simavr/peripherals/peripherals.h"
#include "sim/hosts/firmware/cpus/simavr/peripherals/ports.h"
#include "sim/hosts/firmware/cpus/simavr/peripherals/timer.h"
#include "sim/hosts/firmware/cpus/simavr/registers.h"
#include "sim/hosts/firmware/cpus/simavr/sleep.h"
#include "sim/hosts/firmware/cpus/simavr/waits/waits.h"

enum {
    /* A protected bit can be changed in the four cycles after the write that unlocks it. */
    SEGSIM_AVR_UNLOCKED_CYCLES = 5
};

/* Do not move or copy: it holds pointers to itself. */
struct segsim_avr {
    segsim_cpu cpu;
    segsim_image *image; /* whose EEPROM is the part's */
    segsim_avr_part part;
    const segsim_avr_layout *layout;
    uint32_t clock_hz;
    bool can_program_flash;
    bool steps_through_waits;
    uint8_t *data; /* registers and RAM */
    avr_t core;
    avr_io_t instruction_hook;
    segsim_avr_registers registers;
    segsim_avr_vector vectors[SEGSIM_AVR_VECTORS];
    segsim_avr_trace trace;
    segsim_avr_loop_plan loop_plan;

    /* A snapshot holds the rest. A reset keeps these two, which come from outside. */
    segsim_avr_wires wires;
    segsim_avr_voltages voltages;

    uint64_t now; /* the cycle of the access or event that is being handled */
    segsim_ns until;
    uint64_t end; /* the cycle of `until` */
    unsigned host_event;
    segsim_avr_crash crash;
    segsim_avr_clock clock;
    segsim_avr_events events;
    segsim_avr_interrupts interrupts;
    segsim_avr_sleep sleep;
    segsim_avr_ports ports;
    segsim_avr_timer timers[SEGSIM_AVR_TIMERS];
    segsim_avr_uart uarts[SEGSIM_AVR_UARTS];
    segsim_avr_spi spi;
    segsim_avr_twi twi;
    segsim_avr_usi usi;
    segsim_avr_usb usb;
    segsim_avr_adc adc;
    segsim_avr_eeprom eeprom;
    segsim_avr_flash flash;
    segsim_avr_watchdog watchdog;
    segsim_avr_waits waits;
};

/* pin_names.c */
bool segsim_avr_find_pin(const segsim_cpu *cpu, const char *name, segsim_cpu_pin *pin,
                         segsim_error *error);
segsim_cpu_pin_name segsim_avr_name_pin(const segsim_cpu *cpu, segsim_cpu_pin pin);

/* endings.c */
void segsim_avr_explain_crash(const segsim_avr *avr, segsim_error *error);
void segsim_avr_describe_end(const segsim_cpu *cpu, char *text, size_t size);

static inline bool segsim_avr_is_set(const segsim_avr *avr, segsim_avr_bits bits) {
    return avr->data[bits.address] & bits.mask;
}

static inline unsigned segsim_avr_word_at(const segsim_avr *avr, uint32_t address) {
    const uint8_t *flash = avr->core.flash;
    return address < avr->core.flashend ? (unsigned)(flash[address + 1] << 8 | flash[address]) : 0;
}

/* The first word of the present instruction. */
static inline unsigned segsim_avr_opcode(const segsim_avr *avr) {
    return segsim_avr_word_at(avr, avr->core.pc);
}

/* Before this cycle, nothing happens but what the program does. */
static inline uint64_t segsim_avr_horizon(const segsim_avr *avr) {
    return segsim_min(avr->events.next_due, avr->end);
}

static inline bool segsim_avr_is_interrupted(const segsim_avr *avr) {
    return avr->interrupts.pending && avr->core.sreg[S_I];
}

static inline bool segsim_avr_io_clock_runs(const segsim_avr *avr) {
    return avr->sleep.mode == SEGSIM_AVR_AWAKE || avr->sleep.mode == SEGSIM_AVR_IDLE;
}

/* Runs instructions, at least one, until `cycles` have passed or something else has to be done. */
static inline void segsim_avr_run_batch(segsim_avr *avr, uint64_t cycles) {
    avr_t *core = &avr->core;
    core->interrupt_state = 0;
    core->run_cycle_count = cycles;
    core->pc = avr_run_one(core);
}

/* Makes simavr return after the present instruction. */
static inline void segsim_avr_end_batch(segsim_avr *avr) {
    avr->core.run_cycle_count = 0;
}

/* Holds the core up after the present instruction. */
static inline void segsim_avr_halt(segsim_avr *avr, uint64_t cycles) {
    avr->core.cycle += cycles;
    segsim_avr_end_batch(avr);
}

/* The program has done something that a skipped loop would leave undone. */
static inline void segsim_avr_disturb_wait(segsim_avr *avr) {
    avr->trace.is_disturbed = true;
}

#endif
