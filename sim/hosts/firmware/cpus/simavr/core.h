/* simavr's instruction core, with none of its peripherals. It prints nothing, survives wild memory
 * accesses, and stops at a given cycle. */
#ifndef SEGSIM_SIMAVR_CORE_H
#define SEGSIM_SIMAVR_CORE_H

#include "sim/hosts/firmware/cpus/simavr/avr.h"

typedef enum segsim_avr_fault {
    SEGSIM_AVR_NO_FAULT,
    SEGSIM_AVR_BAD_OPCODE,
    SEGSIM_AVR_BAD_READ,
    SEGSIM_AVR_BAD_WRITE,
    SEGSIM_AVR_LEFT_FLASH,
} segsim_avr_fault;

typedef struct segsim_avr_crash {
    segsim_avr_fault fault;
    uint64_t cycle;
    uint32_t pc;
    uint16_t stack_pointer;
} segsim_avr_crash;

/* Gives it its memories, with the image in its flash. */
bool segsim_avr_create_core(segsim_avr *avr, segsim_error *error);
void segsim_avr_destroy_core(segsim_avr *avr);
/* Clears the I/O registers, and goes to the reset vector at cycle 0. */
void segsim_avr_reset_core(segsim_avr *avr);

/* Runs the instructions that begin before avr->end, or some milliseconds' worth of them. It stops
 * at a crash, or when the watchdog asks for a reset. */
void segsim_avr_run_core(segsim_avr *avr);

#endif
