/* A loop that reads a timer's count is never twice in the same state. Its turns can still be
 * skipped if two things hold:
 *
 * - The registers that change from turn to turn are worked out afresh in each, from the count.
 *   This is seen by following where each value of the traced turn came from.
 * - Every branch goes the same way. This is tried for each coming count, in lanes. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

#include "sim/hosts/firmware/cpus/simavr/waits/lanes.h"

#define PLACE SEGSIM_AVR_PLACE
#define ALL_REGISTERS (PLACE(SEGSIM_AVR_WORKING_REGISTERS) - 1)
#define CONTROL_FLAGS (SEGSIM_AVR_FLAG(S_I) | SEGSIM_AVR_FLAG(S_T))

enum {
    CONTROL_BITS = 0xC0 /* I and T, in a copy of SREG */
};

/* These are sets of places as they were when the turn began. */
typedef struct origins {
    segsim_avr_places of[SEGSIM_AVR_PLACES]; /* for those that have been written */
    segsim_avr_places needed;                /* for a branch, an address or a store */
    segsim_avr_places restored;              /* to SREG */

    /* These are places as they are now. */
    segsim_avr_places written;
    segsim_avr_places sreg_copies;
} origins;

static segsim_avr_places origins_of(const origins *all, segsim_avr_places places) {
    segsim_avr_places found = places & ~all->written;
    for (places &= all->written; places; places &= places - 1) {
        found |= all->of[__builtin_ctzll(places)];
    }
    return found;
}

/* A copy of SREG may hold flags that change, as long as its I and T do not. Any other value that is
 * written to SREG matters. */
static void follow(origins *all, segsim_avr_dataflow *flow) {
    const segsim_avr_places from = origins_of(all, flow->inputs);
    if (flow->operation == SEGSIM_AVR_RESTORES_SREG) {
        all->restored |= flow->inputs & ~all->written;
        flow->inputs_matter = flow->inputs & all->written & ~all->sreg_copies;
    }
    all->needed |= flow->inputs_matter ? from : 0;
    for (segsim_avr_places rest = flow->outputs; rest; rest &= rest - 1) {
        all->of[__builtin_ctzll(rest)] = from;
    }
    all->written |= flow->outputs;
    all->sreg_copies = (all->sreg_copies & ~flow->outputs) |
                       (flow->operation == SEGSIM_AVR_SAVES_SREG ? flow->outputs : 0);
}

static bool plan_fits(const segsim_avr_loop_plan *plan, const segsim_avr_trace *trace) {
    unsigned same = 0;
    while (same < plan->length && plan->pcs[same] == trace->steps[same].pc) {
        same++;
    }
    return same == plan->length && same == trace->length;
}

/* Only what leads to a decision has to be worked out in lanes. */
static void find_wanted_outputs(segsim_avr_dataflow *flows, unsigned count) {
    segsim_avr_places wanted = 0;
    for (unsigned i = count; i > 0; i--) {
        segsim_avr_dataflow *flow = &flows[i - 1];
        flow->wanted = wanted & flow->outputs;
        wanted &= ~flow->outputs;
        if (flow->wanted || flow->inputs_matter) {
            wanted |= flow->inputs & ~segsim_avr_passed_on(flow);
        }
    }
}

static void make_plan(const segsim_avr *avr, segsim_avr_loop_plan *plan) {
    const segsim_avr_trace *trace = &avr->trace;
    origins all = {0};
    bool is_reusable = !avr->can_program_flash;
    plan->is_followed = true;
    for (unsigned i = 0; i < trace->length; i++) {
        plan->pcs[i] = trace->steps[i].pc;
        plan->flows[i] = segsim_avr_dataflow_of(avr, &trace->steps[i]);
        follow(&all, &plan->flows[i]);
        is_reusable &= !plan->flows[i].pointer;
        plan->is_followed &= plan->flows[i].operation != SEGSIM_AVR_NOT_FOLLOWED;
    }
    find_wanted_outputs(plan->flows, trace->length);
    plan->length = is_reusable ? trace->length : 0;
    plan->restored = all.restored;
    plan->used = all.needed | CONTROL_FLAGS | (all.restored & ~all.sreg_copies) |
                 origins_of(&all, all.written);
}

static unsigned difference_in(const segsim_avr_trace *trace, unsigned place) {
    return segsim_avr_traced_value(trace->steps, place) ^
           segsim_avr_traced_value(&trace->steps[trace->length], place);
}

static bool carries_nothing_over(const segsim_avr_trace *trace, const segsim_avr_loop_plan *plan,
                                 segsim_avr_places varying) {
    unsigned differences = 0;
    for (segsim_avr_places rest = plan->used; rest; rest &= rest - 1) {
        differences |= difference_in(trace, (unsigned)__builtin_ctzll(rest));
    }
    for (segsim_avr_places rest = plan->restored; rest; rest &= rest - 1) {
        differences |= difference_in(trace, (unsigned)__builtin_ctzll(rest)) & CONTROL_BITS;
    }
    return !differences && !(plan->used & varying);
}

/* The cycles from one lane to the next. If one count is read in each turn, and counts are not far
 * more frequent than turns, a lane is a count. Otherwise it is a turn. */
static uint64_t lane_cycles(const segsim_avr_trace *trace, uint64_t period) {
    const bool reads_one =
        trace->read_count == 1 || (trace->read_count == 2 && trace->reads[1].is_high_byte);
    const uint64_t tick = UINT64_C(1) << trace->reads->forecast.prescaler_shift;
    return reads_one && 2 * tick >= period ? tick : period;
}

/* From the start of the count that was read to lane 0. */
static uint64_t lane_phase(const segsim_avr_count_read *read, uint64_t period, uint64_t stride) {
    return stride == period ? read->forecast.phase : 0;
}

/* What a read would give this many cycles after the tick before it. */
static uint16_t count_after(const segsim_avr_count_forecast *forecast, uint64_t cycles) {
    const uint64_t ticks = cycles >> forecast->prescaler_shift;
    return (uint16_t)(forecast->counts_down ? forecast->count - ticks : forecast->count + ticks);
}

static void fill_lanes(segsim_avr_lanes *lanes, unsigned target, const segsim_avr_count_read *read,
                       uint32_t phase, uint32_t stride) {
    const segsim_avr_count_forecast *forecast = &read->forecast;
    if (stride == 1U << forecast->prescaler_shift && !read->is_high_byte) {
        segsim_avr_fill_even_lanes(lanes, target, (uint8_t)forecast->count,
                                   forecast->counts_down ? UINT8_MAX : 1);
        return;
    }
    /* The last vector is filled to its end. */
    for (uint32_t lane = 0; lane < lanes->count || lane % SEGSIM_AVR_VECTOR_LANES; lane++) {
        const unsigned count = count_after(forecast, phase + lane * stride);
        lanes->values[target].bytes[lane] = (uint8_t)(read->is_high_byte ? count >> 8 : count);
    }
    lanes->varying |= PLACE(target);
    lanes->known |= PLACE(target);
}

static unsigned lanes_needed(const segsim_avr_trace *trace, uint64_t period, uint64_t stride,
                             uint64_t limit) {
    uint64_t count =
        segsim_min(segsim_min(limit, UINT32_MAX) * period / stride + 2, SEGSIM_AVR_LANES);
    for (const segsim_avr_count_read *read = trace->reads; read < trace->reads + trace->read_count;
         read++) {
        const uint64_t straight = (read->forecast.straight_ticks + UINT64_C(1))
                                  << read->forecast.prescaler_shift;
        count =
            segsim_min(count, (straight - lane_phase(read, period, stride) + stride - 1) / stride);
    }
    return (unsigned)count;
}

/* Returns false if a count goes anywhere but into a register. */
static bool run_turn_in_lanes(segsim_avr_lanes *lanes, const segsim_avr_trace *trace,
                              const segsim_avr_loop_plan *plan, uint64_t period, uint64_t stride) {
    for (unsigned i = 0; i < trace->read_count; i++) {
        const segsim_avr_count_read *read = &trace->reads[i];
        const segsim_avr_dataflow *reading = &plan->flows[read->step];
        if (reading->outputs != PLACE(reading->target) || (reading->inputs & lanes->varying)) {
            return false;
        }
        fill_lanes(lanes, reading->target, read, (uint32_t)lane_phase(read, period, stride),
                   (uint32_t)stride);
        const unsigned end = i + 1 < trace->read_count ? read[1].step : trace->length;
        const unsigned first = read->step + 1;
        segsim_avr_run_lanes(lanes, &plan->flows[first], &trace->steps[first], end - first);
    }
    return true;
}

/* Leaves behind what the turn in this lane would, which is `cycles` after the traced one. Returns
 * false if the lanes do not hold all of that. */
static bool take_lane(segsim_avr *avr, const segsim_avr_lanes *lanes, uint64_t lane,
                      uint64_t cycles) {
    const segsim_avr_trace *trace = &avr->trace;
    if (lanes->varying & ~(lanes->known & ALL_REGISTERS)) {
        return false;
    }
    for (segsim_avr_places rest = lanes->varying; rest; rest &= rest - 1) {
        avr->data[__builtin_ctzll(rest)] = lanes->values[__builtin_ctzll(rest)].bytes[lane];
    }
    for (const segsim_avr_count_read *read = trace->reads; read < trace->reads + trace->read_count;
         read++) {
        const unsigned count = count_after(&read->forecast, read->forecast.phase + cycles);
        read->timer->high_byte = (uint8_t)(count >> 8);
        avr->data[read->address] = (uint8_t)(read->is_high_byte ? count >> 8 : count);
    }
    return true;
}

uint64_t segsim_avr_skip_count_loop(segsim_avr *avr, uint64_t period, uint64_t limit) {
    const segsim_avr_trace *trace = &avr->trace;
    segsim_avr_loop_plan *plan = &avr->loop_plan;
    if (!plan_fits(plan, trace)) {
        make_plan(avr, plan);
    }
    const uint64_t stride = lane_cycles(trace, period);
    segsim_avr_lanes lanes;
    lanes.count = lanes_needed(trace, period, stride, limit);
    lanes.varying = lanes.known = 0;
    if (!plan->is_followed || !run_turn_in_lanes(&lanes, trace, plan, period, stride) ||
        !carries_nothing_over(trace, plan, lanes.varying)) {
        return 0;
    }
    /* From the start of lane 0 to the traced turn's read. */
    const uint64_t offset = trace->reads->forecast.phase - lane_phase(trace->reads, period, stride);
    const uint64_t turns = segsim_min((lanes.count * stride - offset - 1) / period, limit);
    if (!turns) {
        return 0;
    }
    const uint64_t cycles = turns * period;
    const bool runs_last_turn =
        trace->feeds_watchdog || !take_lane(avr, &lanes, (offset + cycles) / stride, cycles);
    segsim_avr_pass_turns(avr, period, turns, runs_last_turn);
    return turns;
}
