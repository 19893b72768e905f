#include "sim/hosts/firmware/cpus/simavr/waits/lanes.h"

#include <string.h>

#include <sim_avr.h>

#include "sim/base/hints.h"

#define PLACE SEGSIM_AVR_PLACE

typedef segsim_avr_lane_vector vector;
typedef int8_t signed_vector __attribute__((vector_size(SEGSIM_AVR_VECTOR_LANES)));

enum {
    CARRY = SEGSIM_AVR_WORKING_REGISTERS + S_C,
    ZERO = SEGSIM_AVR_WORKING_REGISTERS + S_Z,
    NEGATIVE = SEGSIM_AVR_WORKING_REGISTERS + S_N,
    OVERFLOW = SEGSIM_AVR_WORKING_REGISTERS + S_V,
    SIGN = SEGSIM_AVR_WORKING_REGISTERS + S_S,
    HALF_CARRY = SEGSIM_AVR_WORKING_REGISTERS + S_H,
    HALF_CARRY_BIT = 0x08,
};

/* A place's lanes, or one vector that stands for all of them. */
typedef struct operand {
    const vector *vectors;
    size_t stride;
} operand;

static unsigned vector_count(const segsim_avr_lanes *lanes) {
    return (lanes->count + SEGSIM_AVR_VECTOR_LANES - 1) / SEGSIM_AVR_VECTOR_LANES;
}

/* A value that does not vary is put in `same`. */
static operand operand_of(vector *same, const segsim_avr_lanes *lanes, const segsim_avr_step *step,
                          unsigned place, uint8_t constant) {
    const bool is_constant = place == SEGSIM_AVR_CONSTANT;
    if (!is_constant && (lanes->varying & PLACE(place))) {
        return (operand){lanes->values[place].vectors, 1};
    }
    const uint8_t value = is_constant ? constant : segsim_avr_traced_value(step, place);
    *same = (vector){0} + value;
    return (operand){same, 0};
}

static vector at(operand from, size_t i) {
    return from.vectors[i * from.stride];
}

static vector is_negative(vector value) {
    return (vector)((signed_vector)value < 0);
}

static bool any_lane(vector lanes) {
    uint64_t halves[2];
    memcpy(halves, &lanes, sizeof halves);
    return halves[0] | halves[1];
}

static vector *output_of(segsim_avr_lanes *lanes, segsim_avr_places wanted, unsigned place) {
    return wanted & PLACE(place) ? lanes->values[place].vectors : lanes->dropped.vectors;
}

/* Works out the `wanted` outputs. Returns whether the carry is the same in all lanes. */
static SEGSIM_EVERY_EDGE bool calculate(segsim_avr_lanes *lanes, const segsim_avr_dataflow *flow,
                                        const segsim_avr_step *step, segsim_avr_places wanted,
                                        segsim_avr_operation operation, bool wants_other_flags) {
    const unsigned target = flow->target;
    const bool chains_zero = wants_other_flags && (wanted & flow->inputs & PLACE(ZERO));
    vector same[4];
    const operand left = operand_of(&same[0], lanes, step, target, 0);
    const operand right = operand_of(&same[1], lanes, step, flow->source, flow->constant);
    const operand carry_in =
        operand_of(&same[2], lanes, step, flow->uses_carry ? CARRY : SEGSIM_AVR_CONSTANT, 0);
    const operand zero =
        operand_of(&same[3], lanes, step, chains_zero ? ZERO : SEGSIM_AVR_CONSTANT, UINT8_MAX);
    vector *results = output_of(lanes, wanted, target);
    vector *carry_out = output_of(lanes, wanted, CARRY);
    vector some_carry = {0};
    vector all_carry = ~some_carry;
    const size_t count = vector_count(lanes);
    for (size_t i = 0; i < count; i++) {
        const vector a = at(left, i);
        const vector b = at(right, i);
        vector result = operation == SEGSIM_AVR_ANDS ? a & b : a | b;
        vector carries = {0}; /* out of each bit */
        vector overflow = {0};
        if (operation == SEGSIM_AVR_ADDS) {
            result = a + b - at(carry_in, i);
            carries = (a & b) | ((a | b) & ~result);
            overflow = ~(a ^ b) & (a ^ result);
        } else if (operation == SEGSIM_AVR_SUBTRACTS) {
            result = a - b + at(carry_in, i);
            carries = (~a & b) | (~(a ^ b) & result);
            overflow = (a ^ b) & (a ^ result);
        }
        const vector carry = carry_out[i] = is_negative(carries);
        some_carry |= carry;
        all_carry &= carry;
        results[i] = result;
        if (wants_other_flags) {
            output_of(lanes, wanted, ZERO)[i] = (vector)(result == 0) & at(zero, i);
            output_of(lanes, wanted, NEGATIVE)[i] = is_negative(result);
            output_of(lanes, wanted, OVERFLOW)[i] = is_negative(overflow);
            output_of(lanes, wanted, SIGN)[i] = is_negative(result ^ overflow);
            output_of(lanes, wanted, HALF_CARRY)[i] = (vector)((carries & HALF_CARRY_BIT) != 0);
        }
    }
    return !any_lane(some_carry) || !any_lane(~all_carry);
}

static void mark_outputs(segsim_avr_lanes *lanes, segsim_avr_places outputs,
                         segsim_avr_places known) {
    lanes->varying |= outputs;
    lanes->known = (lanes->known & ~outputs) | known;
}

/* As calculate(). The compiler makes a short loop for each of the two usual cases. */
static bool run_on_byte(segsim_avr_lanes *lanes, const segsim_avr_dataflow *flow,
                        const segsim_avr_step *step) {
    const segsim_avr_places usual = PLACE(flow->target) | PLACE(CARRY);
    const segsim_avr_places wanted = flow->wanted | (flow->outputs & usual);
    bool has_same_carry = false;
    if (flow->operation == SEGSIM_AVR_ADDS && !(wanted & ~usual)) {
        has_same_carry = calculate(lanes, flow, step, wanted, SEGSIM_AVR_ADDS, false);
    } else if (flow->operation == SEGSIM_AVR_SUBTRACTS && !(wanted & ~usual)) {
        has_same_carry = calculate(lanes, flow, step, wanted, SEGSIM_AVR_SUBTRACTS, false);
    } else {
        has_same_carry = calculate(lanes, flow, step, wanted, flow->operation, true);
    }
    mark_outputs(lanes, flow->outputs, wanted);
    return has_same_carry;
}

/* ADIW and SBIW are an operation on each byte. */
static bool run_on_pair(segsim_avr_lanes *lanes, const segsim_avr_dataflow *flow,
                        const segsim_avr_step *step) {
    segsim_avr_dataflow half = *flow;
    half.outputs = half.wanted = flow->outputs & ~PLACE(flow->target + 1);
    run_on_byte(lanes, &half, step);
    half.outputs = half.wanted = flow->outputs & ~PLACE(flow->target);
    half.inputs |= PLACE(ZERO);
    half.target++;
    half.constant = 0;
    half.uses_carry = true;
    return run_on_byte(lanes, &half, step);
}

void segsim_avr_copy_lanes(segsim_avr_lanes *lanes, unsigned target, unsigned source) {
    const segsim_avr_places to = PLACE(target);
    const segsim_avr_places from = PLACE(source);
    if (lanes->varying & lanes->known & from) {
        memmove(&lanes->values[target], &lanes->values[source],
                vector_count(lanes) * sizeof(vector));
    }
    lanes->varying = (lanes->varying & ~to) | (lanes->varying & from ? to : 0);
    lanes->known = (lanes->known & ~to) | (lanes->known & from ? to : 0);
}

static vector first_even_lanes(uint8_t first, uint8_t amount) {
    static const vector numbers = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return numbers * amount + first;
}

void segsim_avr_fill_even_lanes(segsim_avr_lanes *lanes, unsigned place, uint8_t first,
                                uint8_t amount) {
    const size_t count = vector_count(lanes);
    vector next = first_even_lanes(first, amount);
    for (size_t i = 0; i < count; i++) {
        lanes->values[place].vectors[i] = next;
        next += (uint8_t)(SEGSIM_AVR_VECTOR_LANES * amount);
    }
    mark_outputs(lanes, PLACE(place), PLACE(place));
}

/* Only the bits in `mask` are compared. */
static void keep_lanes(segsim_avr_lanes *lanes, unsigned place, uint8_t amount, uint8_t mask) {
    const segsim_avr_lane_values *values = &lanes->values[place];
    vector expected = first_even_lanes(values->bytes[0], amount);
    for (unsigned i = 0; i < vector_count(lanes); i++) {
        const vector differences = (values->vectors[i] ^ expected) & mask;
        if (any_lane(differences)) {
            unsigned lane = 0;
            while (!differences[lane]) {
                lane++;
            }
            lanes->count = (unsigned)segsim_min(i * SEGSIM_AVR_VECTOR_LANES + lane, lanes->count);
            return;
        }
        expected += (uint8_t)(SEGSIM_AVR_VECTOR_LANES * amount);
    }
}

void segsim_avr_keep_even_lanes(segsim_avr_lanes *lanes, unsigned place, uint8_t amount) {
    if (lanes->varying & lanes->known & PLACE(place)) {
        keep_lanes(lanes, place, amount, UINT8_MAX);
    } else if (amount || (lanes->varying & PLACE(place))) {
        lanes->count = 1;
    }
    lanes->varying &= ~PLACE(place);
}

segsim_avr_places segsim_avr_passed_on(const segsim_avr_dataflow *flow) {
    return flow->inputs & flow->outputs & ~flow->wanted & PLACE(ZERO);
}

static void run_step(segsim_avr_lanes *lanes, const segsim_avr_dataflow *flow,
                     const segsim_avr_step *step) {
    if (flow->operation == SEGSIM_AVR_COPIES) {
        segsim_avr_copy_lanes(lanes, flow->target, flow->source);
        if (flow->is_on_pair) {
            segsim_avr_copy_lanes(lanes, flow->target + 1U, flow->source + 1U);
        }
        return;
    }
    const segsim_avr_places passed_on = segsim_avr_passed_on(flow);
    const segsim_avr_places inputs = lanes->varying & flow->inputs & ~passed_on;
    const bool can_run = segsim_avr_lanes_can_run(flow->operation) && !(inputs & ~lanes->known);
    if (!inputs) {
        lanes->varying &= ~flow->outputs | passed_on;
        lanes->known &= ~flow->outputs;
    } else if (flow->inputs_matter && can_run) {
        keep_lanes(lanes, (unsigned)__builtin_ctzll(inputs), 0, flow->constant);
    } else if (flow->inputs_matter) {
        lanes->count = 1;
        lanes->varying = 0;
    } else if (!can_run || !flow->wanted) {
        mark_outputs(lanes, flow->outputs, 0);
    } else if ((flow->is_on_pair ? run_on_pair : run_on_byte)(lanes, flow, step)) {
        /* A carry that never varies saves working out the upper bytes of a long number. */
        lanes->varying &= ~(flow->outputs & PLACE(CARRY));
    }
}

void segsim_avr_run_lanes(segsim_avr_lanes *lanes, const segsim_avr_dataflow *flows,
                          const segsim_avr_step *steps, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (flows[i].inputs & lanes->varying) {
            run_step(lanes, &flows[i], &steps[i]);
        } else {
            lanes->varying &= ~flows[i].outputs;
        }
    }
}
