/* A program that sleeps between a timer's interrupts mostly does the same each time that it wakes:
 * it adds to some counters, compares them, and sleeps again.
 *
 * One such turn is traced. The guess is that each later turn changes each byte by as much as that
 * one did, and lane N starts in the state that the guess gives for turn N. The guess holds for as
 * long as each lane takes the traced path, and ends in the state in which the next lane starts.
 *
 * Only those turns' instructions are skipped. The sleeps and the peripherals go on as ever. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

#include <string.h>

#include "sim/hosts/firmware/cpus/simavr/waits/lanes.h"

#define PLACE SEGSIM_AVR_PLACE

enum {
    TRIED_TURNS = 256,
    COMPARED_BYTES = 32, /* at a time; every part's RAM ends on a multiple */
    LEAST_USEFUL_TURNS = 4,
    /* The turn that breaks the guess, and the next, which still pushes its results. */
    UNSTEADY_TURNS = 2,
    MAX_BACK_OFF_SHIFT = 7,
};

/* The places after the flags stand for bytes of RAM. */
typedef struct lane_machine {
    segsim_avr_lanes lanes;
    uint16_t addresses[SEGSIM_AVR_LANE_PLACES];
} lane_machine;

static bool is_io(const segsim_avr *avr, unsigned address) {
    return address >= SEGSIM_AVR_FIRST_IO_REGISTER && address <= avr->core.ioend;
}

static size_t io_size(const segsim_avr *avr) {
    return avr->core.ioend + 1U - SEGSIM_AVR_FIRST_IO_REGISTER;
}

/* Returns false if the turn changed more than a few registers and bytes of RAM. */
static bool find_changes(const segsim_avr *avr, segsim_avr_sleep_loop *loop) {
    const segsim_avr_trace *trace = &avr->trace;
    loop->change_count = 0;
    for (unsigned block = 0; block <= avr->core.ramend; block += COMPARED_BYTES) {
        if (memcmp(avr->data + block, trace->data + block, COMPARED_BYTES) == 0) {
            continue;
        }
        for (unsigned address = block; address < block + COMPARED_BYTES; address++) {
            const uint8_t amount = (uint8_t)(avr->data[address] - trace->data[address]);
            if (!amount || address == R_SREG) {
                continue;
            }
            if (is_io(avr, address) || loop->change_count == SEGSIM_AVR_SLEEP_CHANGES) {
                return false;
            }
            loop->changes[loop->change_count++] = (segsim_avr_change){(uint16_t)address, amount};
        }
    }
    return trace->steps->pc == avr->core.pc &&
           memcmp(trace->steps->flags, avr->core.sreg, sizeof avr->core.sreg) == 0;
}

/* A byte of RAM that does not vary gives up its place. If none is free, the guess is dropped. */
static unsigned place_of(lane_machine *machine, unsigned address) {
    if (address < SEGSIM_AVR_WORKING_REGISTERS) {
        return address;
    }
    for (segsim_avr_places rest = machine->lanes.varying & SEGSIM_AVR_RAM_PLACES; rest;
         rest &= rest - 1) {
        if (machine->addresses[__builtin_ctzll(rest)] == address) {
            return (unsigned)__builtin_ctzll(rest);
        }
    }
    const segsim_avr_places unused = ~machine->lanes.varying & SEGSIM_AVR_RAM_PLACES;
    const unsigned free_place = unused ? (unsigned)__builtin_ctzll(unused) : SEGSIM_AVR_PLACES;
    if (!unused) {
        machine->lanes.count = 1;
    }
    machine->addresses[free_place] = (uint16_t)address;
    return free_place;
}

/* Keeps the lanes in which these places are as in the trace. */
static void hold(segsim_avr_lanes *lanes, segsim_avr_places places) {
    for (places &= lanes->varying; places; places &= places - 1) {
        segsim_avr_keep_even_lanes(lanes, (unsigned)__builtin_ctzll(places), 0);
    }
}

static void pass_return_address(const segsim_avr *avr, lane_machine *machine, unsigned lowest,
                                bool stores) {
    if (lowest <= avr->core.ioend) {
        machine->lanes.count = 1;
    }
    for (unsigned i = 0; i < avr->core.address_size; i++) {
        const segsim_avr_places place = PLACE(place_of(machine, lowest + i));
        hold(&machine->lanes, stores ? 0 : place);
        machine->lanes.varying &= ~place;
    }
}

static void call(const segsim_avr *avr, lane_machine *machine, const segsim_avr_step *step) {
    pass_return_address(avr, machine, step->stack_pointer + 1 - avr->core.address_size, true);
}

static void run_step(const segsim_avr *avr, lane_machine *machine, const segsim_avr_step *step) {
    segsim_avr_lanes *lanes = &machine->lanes;
    segsim_avr_dataflow flow = segsim_avr_dataflow_of(avr, step);
    if (segsim_avr_lanes_can_run(flow.operation)) {
        flow.wanted = flow.outputs;
        segsim_avr_run_lanes(lanes, &flow, step, 1);
        return;
    }
    const bool stores_to_ram = flow.operation == SEGSIM_AVR_STORES && !is_io(avr, flow.address);
    hold(lanes, stores_to_ram ? flow.pointer : flow.inputs);
    lanes->varying &= ~flow.outputs;
    if (stores_to_ram) {
        segsim_avr_copy_lanes(lanes, place_of(machine, flow.address), flow.target);
    } else if (flow.operation == SEGSIM_AVR_LOADS) {
        segsim_avr_copy_lanes(lanes, flow.target, place_of(machine, flow.address));
    } else if (flow.operation == SEGSIM_AVR_CALLS) {
        call(avr, machine, step);
    } else if (flow.operation == SEGSIM_AVR_RETURNS) {
        pass_return_address(avr, machine, step->stack_pointer + 1, false);
    } else if (flow.operation == SEGSIM_AVR_NOT_FOLLOWED) {
        lanes->count = 1;
    }
}

/* For how many turns after the traced one the guess holds. */
static unsigned steady_turns(const segsim_avr *avr, const segsim_avr_sleep_loop *loop) {
    const segsim_avr_trace *trace = &avr->trace;
    const segsim_avr_change *end = loop->changes + loop->change_count;
    lane_machine machine;
    segsim_avr_lanes *lanes = &machine.lanes;
    lanes->count = TRIED_TURNS;
    lanes->varying = lanes->known = 0;
    for (const segsim_avr_change *change = loop->changes; change < end; change++) {
        segsim_avr_fill_even_lanes(lanes, place_of(&machine, change->address),
                                   trace->data[change->address], change->amount);
    }
    call(avr, &machine, trace->steps); /* the jump to the vector */
    for (unsigned i = 1; i < trace->length && lanes->count > 1; i++) {
        run_step(avr, &machine, &trace->steps[i]);
    }
    for (const segsim_avr_change *change = loop->changes; change < end; change++) {
        segsim_avr_keep_even_lanes(lanes, place_of(&machine, change->address), change->amount);
    }
    hold(lanes, lanes->varying);
    return lanes->count - 1;
}

static void study_turn(segsim_avr *avr, segsim_avr_sleep_loop *loop, unsigned vector) {
    const bool is_steady = segsim_avr_trace_waking(avr, vector) && find_changes(avr, loop);
    loop->turns_left = is_steady ? steady_turns(avr, loop) : 0;
    loop->vector = vector;
    loop->cycles = avr->core.cycle - avr->trace.first_cycle;
    loop->last_end = avr->core.cycle;
    memcpy(loop->io, avr->data + SEGSIM_AVR_FIRST_IO_REGISTER, io_size(avr));
    const bool is_useful = loop->turns_left >= LEAST_USEFUL_TURNS;
    loop->turns_to_run = (unsigned)UNSTEADY_TURNS << (is_useful ? 0 : loop->failures);
    loop->failures = is_useful ? 0 : loop->failures + (loop->failures < MAX_BACK_OFF_SHIFT);
}

/* No instruction has run since the last turn, and nothing will disturb this one. */
static bool is_as_guessed(const segsim_avr *avr, const segsim_avr_sleep_loop *loop,
                          unsigned vector) {
    return loop->turns_left && avr->sleep.since == loop->last_end && vector == loop->vector &&
           !avr->interrupts.pending && avr->core.cycle + loop->cycles < segsim_avr_horizon(avr) &&
           memcmp(loop->io, avr->data + SEGSIM_AVR_FIRST_IO_REGISTER, io_size(avr)) == 0;
}

static void skip_turn(segsim_avr *avr, segsim_avr_sleep_loop *loop) {
    for (unsigned i = 0; i < loop->change_count; i++) {
        avr->data[loop->changes[i].address] += loop->changes[i].amount;
    }
    loop->turns_left--;
    loop->last_end = avr->core.cycle += loop->cycles;
    avr->core.state = cpu_Sleeping;
}

bool segsim_avr_skip_sleep_loop(segsim_avr *avr, unsigned vector) {
    segsim_avr_sleep_loop *loop = &avr->waits.sleep_loop;
    if (is_as_guessed(avr, loop, vector)) {
        skip_turn(avr, loop);
        return true;
    }
    if (loop->turns_to_run) {
        loop->turns_to_run--;
        return false;
    }
    study_turn(avr, loop, vector);
    return true;
}
