/* What an instruction reads and writes, and how it works out its result. */
#ifndef SEGSIM_SIMAVR_WAITS_DATAFLOW_H
#define SEGSIM_SIMAVR_WAITS_DATAFLOW_H

#include "sim/hosts/firmware/cpus/simavr/avr.h"

/* A set of places: a bit for each working register, then one for each bit of SREG. */
typedef uint64_t segsim_avr_places;

enum {
    SEGSIM_AVR_WORKING_REGISTERS = 32,
    SEGSIM_AVR_PLACES = SEGSIM_AVR_WORKING_REGISTERS + 8,
    SEGSIM_AVR_CONSTANT = SEGSIM_AVR_PLACES, /* in place of a register */
};

#define SEGSIM_AVR_PLACE(number) (UINT64_C(1) << (number))
#define SEGSIM_AVR_FLAG(flag) SEGSIM_AVR_PLACE(SEGSIM_AVR_WORKING_REGISTERS + (flag))

/* An instruction that was run, with the state before it. */
typedef struct segsim_avr_step {
    uint8_t registers[SEGSIM_AVR_WORKING_REGISTERS];
    uint8_t flags[8];
    uint32_t pc;
    uint32_t stack_pointer;
} segsim_avr_step;

/* A flag is 0 or FF. */
static inline uint8_t segsim_avr_traced_value(const segsim_avr_step *step, unsigned place) {
    if (place < SEGSIM_AVR_WORKING_REGISTERS) {
        return step->registers[place];
    }
    return step->flags[place - SEGSIM_AVR_WORKING_REGISTERS] ? UINT8_MAX : 0;
}

typedef enum segsim_avr_operation {
    SEGSIM_AVR_OTHER_OPERATION,
    SEGSIM_AVR_ADDS,
    SEGSIM_AVR_SUBTRACTS,
    SEGSIM_AVR_ANDS,
    SEGSIM_AVR_ORS,
    SEGSIM_AVR_COPIES,
    SEGSIM_AVR_TESTS, /* the bits of its one input that are in the mask `constant` */
    SEGSIM_AVR_LOADS,
    SEGSIM_AVR_STORES,
    SEGSIM_AVR_CALLS,
    SEGSIM_AVR_RETURNS,
    SEGSIM_AVR_SAVES_SREG,
    SEGSIM_AVR_RESTORES_SREG,
    SEGSIM_AVR_NOT_FOLLOWED, /* it reaches a register through an address */
} segsim_avr_operation;

typedef struct segsim_avr_dataflow {
    segsim_avr_operation operation;
    uint8_t target; /* Rd */
    uint8_t source; /* Rr */
    uint8_t constant;
    bool uses_carry;
    bool is_on_pair;
    uint16_t address;          /* of a load or a store */
    segsim_avr_places pointer; /* with one, this holds only for the step that it was made from */
    segsim_avr_places inputs;
    segsim_avr_places outputs;
    segsim_avr_places wanted; /* the outputs that lanes must work out; the caller sets this */
    /* The inputs decide where it goes or what it stores, and are not only passed on. */
    bool inputs_matter;
} segsim_avr_dataflow;

segsim_avr_dataflow segsim_avr_dataflow_of(const segsim_avr *avr, const segsim_avr_step *step);

#endif
