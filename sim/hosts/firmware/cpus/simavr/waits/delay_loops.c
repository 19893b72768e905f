/* Loops that subtract one from some registers until they are zero, and do nothing else:
 *
 *     1: dec r24       1: sbiw r24, 1      1: subi r18, 1
 *        brne 1b          brne 1b             sbci r24, 0
 *                                             sbci r25, 0
 *                                             brne 1b */
#include "sim/hosts/firmware/cpus/simavr/state.h"

#include "sim/hosts/firmware/cpus/simavr/opcodes.h"

enum {
    MAX_WORDS = 8, /* NOPs included */
    MAX_COUNTER_BYTES = 4,
    BRANCH_CYCLES = 2,
    LEAST_TURNS = 3,
};

typedef struct delay_loop {
    uint32_t start;
    unsigned cycles; /* of a turn */
    unsigned size;
    uint8_t registers[MAX_COUNTER_BYTES]; /* lowest first */
    uint32_t used;
    bool has_no_carry;
} delay_loop;

static bool add_register(delay_loop *loop, unsigned number) {
    if (loop->size == MAX_COUNTER_BYTES || loop->has_no_carry || (loop->used >> number & 1)) {
        return false;
    }
    loop->used |= 1U << number;
    loop->registers[loop->size++] = (uint8_t)number;
    return true;
}

static bool add_instruction(delay_loop *loop, unsigned opcode) {
    loop->cycles++;
    if (opcode == SEGSIM_AVR_NOP) {
        return true;
    }
    if (loop->size) {
        return (opcode & 0xFF0F) == SEGSIM_AVR_SBCI &&
               add_register(loop, segsim_avr_upper_rd_of(opcode));
    }
    if ((opcode & 0xFFCF) == (SEGSIM_AVR_SBIW | 1)) {
        loop->cycles++;
        return add_register(loop, segsim_avr_pair_of(opcode)) &&
               add_register(loop, segsim_avr_pair_of(opcode) + 1);
    }
    if ((opcode & 0xFE0F) == SEGSIM_AVR_DEC) {
        loop->has_no_carry = add_register(loop, segsim_avr_rd_of(opcode));
        return true;
    }
    return (opcode & 0xFF0F) == (SEGSIM_AVR_SUBI | 1) &&
           add_register(loop, segsim_avr_upper_rd_of(opcode));
}

static bool may_be_in_body(unsigned opcode) {
    return (opcode & 0xEF0E) == SEGSIM_AVR_SBCI || (opcode & 0xFFCF) == (SEGSIM_AVR_SBIW | 1) ||
           (opcode & 0xFE0F) == SEGSIM_AVR_DEC || opcode == SEGSIM_AVR_NOP;
}

static bool find_loop(const segsim_avr *avr, delay_loop *loop) {
    const uint32_t pc = avr->core.pc;
    uint32_t branch = pc;
    while (branch < pc + 2 * MAX_WORDS && may_be_in_body(segsim_avr_word_at(avr, branch))) {
        branch += 2;
    }
    const unsigned opcode = segsim_avr_word_at(avr, branch);
    const uint32_t words = 0x7F - (opcode >> 3 & 0x7F); /* before the branch */
    if ((opcode & 0xFC07) != SEGSIM_AVR_BRNE || words > MAX_WORDS || branch < 2 * words ||
        branch - 2 * words > pc) {
        return false;
    }
    *loop = (delay_loop){.start = branch - 2 * words, .cycles = BRANCH_CYCLES};
    for (uint32_t address = loop->start; address < branch; address += 2) {
        if (!add_instruction(loop, segsim_avr_word_at(avr, address))) {
            return false;
        }
    }
    return loop->size;
}

static uint64_t turns_left(const segsim_avr *avr, const delay_loop *loop) {
    uint64_t count = 0;
    for (unsigned i = 0; i < loop->size; i++) {
        count |= (uint64_t)avr->data[loop->registers[i]] << 8 * i;
    }
    return count ? count : UINT64_C(1) << 8 * loop->size;
}

bool segsim_avr_skip_delay_loop(segsim_avr *avr) {
    avr_t *core = &avr->core;
    delay_loop loop;
    if (!find_loop(avr, &loop)) {
        return false;
    }
    if (core->pc != loop.start) {
        segsim_avr_run_batch(avr, 1);
        return true;
    }
    const uint64_t left = turns_left(avr, &loop);
    const uint64_t turns = segsim_min(left, (segsim_avr_horizon(avr) - core->cycle) / loop.cycles);
    if (turns < LEAST_TURNS) {
        return false;
    }
    for (unsigned i = 0; i < loop.size; i++) {
        avr->data[loop.registers[i]] = (uint8_t)((left - (turns - 1)) >> 8 * i);
    }
    core->cycle += (turns - 1) * loop.cycles;
    /* The last turn is run, for its flags. */
    segsim_avr_run_batch(avr, loop.cycles - 1);
    avr->waits.last_skip = core->cycle;
    return true;
}
