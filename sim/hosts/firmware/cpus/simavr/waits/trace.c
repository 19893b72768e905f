/* Runs the program one instruction at a time, and records its state before each. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

#include <string.h>

enum {
    SHORTEST_WINDOW = 8
};

static void record_state(const segsim_avr *avr, segsim_avr_step *step) {
    const uint8_t *data = avr->data;
    step->pc = avr->core.pc;
    step->stack_pointer = (uint32_t)data[R_SPH] << 8 | data[R_SPL];
    memcpy(step->flags, avr->core.sreg, sizeof step->flags);
    memcpy(step->registers, data, sizeof step->registers);
}

static void begin_trace(segsim_avr *avr) {
    segsim_avr_trace *trace = &avr->trace;
    trace->first_cycle = avr->core.cycle;
    trace->length = trace->read_count = 0;
    trace->is_disturbed = trace->feeds_watchdog = trace->reads_peripheral = false;
    memcpy(trace->data, avr->data, avr->core.ramend + 1U);
    record_state(avr, trace->steps);
}

/* A loop on a timer's count is traced from its read of that count, where little is carried over. */
static void add_read(segsim_avr *avr, segsim_avr_count_read read) {
    segsim_avr_trace *trace = &avr->trace;
    if (trace->read_count == SEGSIM_AVR_TRACE_COUNT_READS) {
        segsim_avr_disturb_wait(avr);
        return;
    }
    if (!trace->read_count) {
        begin_trace(avr);
        segsim_avr_end_batch(avr);
    }
    read.step = trace->length;
    trace->reads[trace->read_count++] = read;
}

void segsim_avr_wait_reads_count(segsim_avr *avr, segsim_avr_timer *timer, uint16_t address,
                                 segsim_avr_count_forecast forecast) {
    add_read(avr,
             (segsim_avr_count_read){.timer = timer, .address = address, .forecast = forecast});
}

void segsim_avr_wait_reads_high_byte(segsim_avr *avr, segsim_avr_timer *timer, uint16_t address) {
    const segsim_avr_trace *trace = &avr->trace;
    if (!trace->is_recording || timer->clock != SEGSIM_AVR_IO_CLOCK) {
        return;
    }
    if (!trace->read_count || trace->reads[trace->read_count - 1].timer != timer) {
        segsim_avr_disturb_wait(avr);
        return;
    }
    segsim_avr_count_read read = trace->reads[trace->read_count - 1];
    read.address = address;
    read.is_high_byte = true;
    add_read(avr, read);
}

static bool memory_is_as_before(segsim_avr *avr) {
    segsim_avr_trace *trace = &avr->trace;
    /* simavr keeps what was last read from these, but nothing reads it back. */
    trace->data[R_SREG] = avr->data[R_SREG];
    for (unsigned i = 0; i < trace->read_count; i++) {
        trace->data[trace->reads[i].address] = avr->data[trace->reads[i].address];
    }
    return memcmp(trace->data + SEGSIM_AVR_FIRST_IO_REGISTER,
                  avr->data + SEGSIM_AVR_FIRST_IO_REGISTER,
                  avr->core.ramend + 1U - SEGSIM_AVR_FIRST_IO_REGISTER) == 0;
}

static bool has_come_back(segsim_avr *avr) {
    const segsim_avr_trace *trace = &avr->trace;
    const segsim_avr_step *first = trace->steps;
    return first->pc == avr->core.pc &&
           (trace->read_count || memcmp(first, first + trace->length, sizeof *first) == 0) &&
           memory_is_as_before(avr);
}

static bool can_go_on(const segsim_avr *avr) {
    return !avr->trace.is_disturbed && avr->core.state == cpu_Running &&
           !segsim_avr_is_interrupted(avr) && avr->core.cycle < segsim_avr_horizon(avr);
}

static void add_step(segsim_avr *avr) {
    record_state(avr, &avr->trace.steps[++avr->trace.length]);
}

/* If the last loop read a count, this one is likely to, and nothing before that needs a trace. */
static void run_to_count_read(segsim_avr *avr) {
    const avr_t *core = &avr->core;
    const uint64_t end = core->cycle + avr->waits.count_loop_period;
    while (!avr->trace.read_count && core->cycle < end && can_go_on(avr)) {
        segsim_avr_run_batch(avr, segsim_min(end, segsim_avr_horizon(avr)) - core->cycle);
    }
    if (avr->trace.read_count) {
        add_step(avr);
    } else if (!avr->trace.is_disturbed) {
        begin_trace(avr);
    }
}

/* The first state may come before the loop, so the trace starts again, for twice as long. */
static bool trace_one_turn(segsim_avr *avr) {
    const segsim_avr_trace *trace = &avr->trace;
    uint64_t window = segsim_max(avr->waits.last_length, SHORTEST_WINDOW);
    run_to_count_read(avr);
    while (can_go_on(avr)) {
        if (trace->length && has_come_back(avr)) {
            return true;
        }
        if (trace->length == SEGSIM_AVR_TRACE_STEPS) {
            return false;
        }
        if (trace->length == window) {
            window *= 2;
            begin_trace(avr);
        }
        segsim_avr_run_batch(avr, 1);
        add_step(avr);
    }
    return false;
}

bool segsim_avr_trace_loop(segsim_avr *avr) {
    segsim_avr_trace *trace = &avr->trace;
    trace->read_count = 0;
    trace->is_disturbed = false;
    trace->is_recording = true;
    const bool found = trace_one_turn(avr);
    trace->is_recording = false;
    return found;
}

bool segsim_avr_trace_waking(segsim_avr *avr, unsigned vector) {
    const segsim_avr_trace *trace = &avr->trace;
    begin_trace(avr);
    segsim_avr_jump_to_vector(avr, vector);
    add_step(avr);
    while (trace->length < SEGSIM_AVR_TRACE_STEPS && !trace->reads_peripheral && can_go_on(avr)) {
        segsim_avr_run_batch(avr, 1);
        add_step(avr);
    }
    return avr->core.state == cpu_Sleeping && !trace->feeds_watchdog;
}
