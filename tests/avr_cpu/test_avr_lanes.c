/* What the lanes and the dataflow say of an instruction is what simavr does, in every lane. */
#include <string.h>

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/simavr/waits/lanes.h"
#include "tests/avr_cpu/probed_avr.h"
#include "tests/avr_cpu/random_program.h"
#include "tests/unit/support.h"

enum {
    LANES = 20,
    ROUNDS = 40000,
    STACK = 0x800,
    MARK = 0xA5,
};

typedef struct trial {
    segsim_avr *avr;
    segsim_avr_step starts[LANES];
    segsim_avr_lanes lanes;
} trial;

static uint8_t any_byte(segsim_random *random) {
    static const uint8_t edges[] = {0, 0, 1, 0x0F, 0x7F, 0x80, 0xFE, 0xFF};
    return segsim_random_below(random, 2) ? edges[segsim_random_below(random, sizeof edges)]
                                          : (uint8_t)segsim_random_below(random, 256);
}

static void put_opcode(segsim_avr *avr, unsigned opcode) {
    avr->core.flash[0] = (uint8_t)opcode;
    avr->core.flash[1] = (uint8_t)(opcode >> 8);
}

static segsim_avr_step run_instruction(segsim_avr *avr, const segsim_avr_step *start) {
    segsim_avr_step end = {0};
    memcpy(avr->data, start->registers, sizeof start->registers);
    memcpy(avr->core.sreg, start->flags, sizeof start->flags);
    _avr_sp_set(&avr->core, STACK);
    avr->core.pc = 0;
    segsim_avr_run_batch(avr, 1);
    memcpy(end.registers, avr->data, sizeof end.registers);
    memcpy(end.flags, avr->core.sreg, sizeof end.flags);
    end.pc = avr->core.pc;
    return end;
}

/* About half of the places differ from lane to lane. Sometimes all the others are 0. */
static void fill(trial *t, segsim_random *random) {
    const bool has_zeros = segsim_random_below(random, 4) == 0;
    t->lanes.count = LANES;
    t->lanes.varying = 0;
    for (unsigned place = 0; place < SEGSIM_AVR_PLACES; place++) {
        const bool varies = segsim_random_below(random, 2);
        t->lanes.varying |= varies ? SEGSIM_AVR_PLACE(place) : 0;
        uint8_t value = 0;
        for (unsigned lane = 0; lane < LANES; lane++) {
            value = varies || (!lane && !has_zeros) ? any_byte(random) : value;
            if (place < SEGSIM_AVR_WORKING_REGISTERS) {
                t->starts[lane].registers[place] = value;
            } else {
                t->starts[lane].flags[place - SEGSIM_AVR_WORKING_REGISTERS] = value & 1;
            }
            t->lanes.values[place].bytes[lane] = segsim_avr_traced_value(&t->starts[lane], place);
        }
    }
    t->lanes.known = t->lanes.varying;
}

static void check_lanes(trial *t, unsigned opcode) {
    const segsim_avr_lanes *lanes = &t->lanes;
    const segsim_avr_step traced = run_instruction(t->avr, t->starts);
    for (unsigned lane = 0; lane < lanes->count; lane++) {
        const segsim_avr_step end = run_instruction(t->avr, &t->starts[lane]);
        assert_int_equal(end.pc, traced.pc);
        for (unsigned place = 0; place < SEGSIM_AVR_PLACES; place++) {
            const bool varies = lanes->varying >> place & 1;
            const uint8_t said =
                varies ? lanes->values[place].bytes[lane] : segsim_avr_traced_value(&traced, place);
            if ((!varies || (lanes->known >> place & 1)) &&
                said != segsim_avr_traced_value(&end, place)) {
                fail_msg("opcode %04X is wrong in place %u of lane %u", opcode, place, lane);
            }
        }
    }
}

TEST(lanes_agree_with_the_core) {
    static trial t;
    segsim_random random = {1};
    probed_avr *avr = probed_avr_create(random_program(1));
    t.avr = (segsim_avr *)avr->cpu;
    unsigned checked = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        const unsigned opcode = segsim_random_below(&random, 4)
                                    ? segsim_random_below(&random, 0x10000)
                                    : 0x9400 + segsim_random_below(&random, 0x400);
        put_opcode(t.avr, opcode);
        segsim_avr_dataflow flow = segsim_avr_dataflow_of(t.avr, t.starts);
        if (segsim_avr_lanes_can_run(flow.operation)) {
            fill(&t, &random);
            flow.wanted = flow.outputs & (round % 2 ? UINT64_MAX : segsim_random_next(&random));
            segsim_avr_run_lanes(&t.lanes, &flow, t.starts, 1);
            check_lanes(&t, opcode);
            checked++;
        }
    }
    assert_true(checked > ROUNDS / 3);
    probed_avr_destroy(avr);
}

TEST(a_store_goes_to_its_address) {
    probed_avr *probed = probed_avr_create(random_program(1));
    segsim_avr *avr = (segsim_avr *)probed->cpu;
    const segsim_avr_step start = {.registers = {[0] = MARK, [R_XH] = 2, [R_YH] = 3, [R_ZH] = 4},
                                   .stack_pointer = STACK};
    /* STS; Z+, -Z, Y+, -Y, X, X+ and -X; PUSH; Z+63 and Y+42. All store r0. */
    static const uint16_t opcodes[] = {0x9200, 0x9201, 0x9202, 0x9209, 0x920A, 0x920C,
                                       0x920D, 0x920E, 0x920F, 0xAE07, 0xA60A};
    avr->core.flash[3] = 5; /* the high byte of the address of STS */
    for (size_t i = 0; i < SEGSIM_COUNT(opcodes); i++) {
        put_opcode(avr, opcodes[i]);
        const segsim_avr_dataflow flow = segsim_avr_dataflow_of(avr, &start);
        assert_int_equal(flow.operation, SEGSIM_AVR_STORES);
        avr->data[flow.address] = 0;
        run_instruction(avr, &start);
        assert_int_equal(avr->data[flow.address], MARK);
    }
    probed_avr_destroy(probed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lanes_agree_with_the_core),
        cmocka_unit_test(a_store_goes_to_its_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
