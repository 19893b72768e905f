#include "tests/avr_cpu/random_program.h"

#include <stdlib.h>

#include "tests/avr_cpu/assembler.h"

enum {
    TIMER2_OVERFLOW_WORD = 18,
    TIMER0_MATCH_WORD = 28,
    FIRST_FREE_WORD = 32,
    COUNTERS = 6, /* bytes of RAM */
    LOW = 24,     /* with the next, the registers that a task works in */
    HIGH = 25,
    X = 26,
    KEPT = 20, /* a register that lasts from turn to turn */
};

static unsigned any_counter(program *p) {
    return RAM + below(p, COUNTERS);
}

static void add_arithmetic(program *p) {
    static const unsigned immediate[] = {SUBI, SUBI, SUBI, SBCI, ANDI, ORI};
    static const unsigned unary[] = {INC, INC, DEC, DEC, COM, LSR, SWAP};
    static const unsigned binary[] = {ADD, ADC, SUB, SBC, EOR, MOV};
    const unsigned kind = below(p, 8);
    const unsigned amount = below(p, 3) ? below(p, 4) : below(p, 256);
    if (kind < 3) {
        emit(p, (below(p, 2) ? ADIW : SBIW) | (amount & 0xCF));
    } else if (kind < 5) {
        on_constant(p, PICK(p, immediate), LOW, amount);
    } else if (kind < 7) {
        on_one(p, PICK(p, unary), LOW);
    } else {
        const unsigned opcode = PICK(p, binary);
        on_two(p, opcode, LOW, below(p, 2) ? HIGH : KEPT);
    }
}

static void add_counting(program *p) {
    const unsigned address = any_counter(p);
    transfer(p, false, LOW, address);
    transfer(p, false, HIGH, address + 1);
    add_arithmetic(p);
    transfer(p, true, LOW, below(p, 8) ? address : any_counter(p));
    transfer(p, true, HIGH, address + 1);
}

/* X goes to a counter, or to where a counter's value says. */
static void point_at_counter(program *p) {
    on_constant(p, LDI, X + 1, RAM >> 8);
    if (below(p, 3)) {
        on_constant(p, LDI, X, 1 + below(p, COUNTERS));
    } else {
        transfer(p, false, X, any_counter(p));
        on_constant(p, ORI, X, 0x13);
    }
}

static void add_indirect_store(program *p) {
    point_at_counter(p);
    if (below(p, 2)) {
        on_one(p, LD_X | below(p, 3), LOW);
        add_arithmetic(p);
    } else {
        on_constant(p, LDI, LOW, 1);
    }
    on_one(p, ST_X | below(p, 3), LOW);
    on_constant(p, LDI, X, 0);
}

/* A turn in which the test holds takes longer or makes an edge. */
static void add_test(program *p) {
    static const unsigned inputs[] = {TIFR2, GPIOR0, TCNT1, PINC};
    if (below(p, 3)) {
        transfer(p, false, LOW, below(p, 4) ? any_counter(p) : PICK(p, inputs));
    } else {
        point_at_counter(p);
        on_one(p, LD_X | below(p, 3), LOW);
    }
    on_constant(p, LDI, HIGH, below(p, 2));
    const unsigned kind = below(p, 8);
    if (kind < 3) {
        on_constant(p, CPI, LOW, below(p, 256));
    } else if (kind < 6) {
        add_arithmetic(p);
    }
    if (kind < 6) {
        const unsigned opcode = below(p, 2) ? BRBS : BRBC;
        branch(p, opcode, below(p, 3) ? below(p, 6) : ZERO_FLAG, p->words + 2);
    } else if (kind == 6) {
        on_one(p, SBRC | (3 + below(p, 5)), LOW);
    } else {
        on_two(p, CPSE, LOW, KEPT);
    }
    if (below(p, 3)) {
        jump(p, p->words + 1);
    } else {
        on_bit(p, SBI, PINB, 3);
    }
}

static void add_task(program *p) {
    const unsigned kind = below(p, 32);
    if (kind < 12) {
        add_counting(p);
    } else if (kind < 15) {
        add_indirect_store(p);
    } else if (kind < 25) {
        add_test(p);
    } else if (kind < 27) {
        on_one(p, INC, KEPT);
    } else if (kind < 30) { /* a call, whose address lands on what was pushed before */
        on_one(p, PUSH, LOW);
        on_one(p, POP, HIGH);
        emit(p, RCALL | 1);
        jump(p, p->words + 2);
        emit(p, RET);
    } else if (kind == 30) {
        transfer(p, true, LOW, GPIOR0);
    } else {
        emit(p, WDR);
    }
}

static void add_tasks(program *p, unsigned count) {
    for (; count; count--) {
        add_task(p);
    }
}

/* The handler follows the words that have been written, and its vector jumps to it. */
static void add_handler(program *p, unsigned vector_word) {
    const unsigned start = p->words;
    p->words = vector_word;
    jump(p, start);
    p->words = start;
    on_one(p, PUSH, LOW);
    transfer(p, false, LOW, SREG);
    on_one(p, PUSH, LOW);
    on_one(p, PUSH, HIGH);
    add_tasks(p, 1 + below(p, 2));
    on_one(p, POP, HIGH);
    on_one(p, POP, LOW);
    transfer(p, true, LOW, SREG);
    on_one(p, POP, LOW);
    emit(p, RETI);
}

/* Timer 0 wakes it every 160 to 480 cycles. Timer 2 sometimes does too, or only raises its flag. */
static void add_setup(program *p) {
    for (unsigned i = 0; i <= COUNTERS; i++) {
        store(p, RAM + i, below(p, 256));
    }
    store(p, DDRB, UINT8_MAX);
    store(p, SMCR, 1);
    store(p, OCR0A, 20 + below(p, 40));
    store(p, TCCR0A, 2);
    store(p, TCCR0B, 2);
    store(p, TIMSK0, 2);
    store(p, TCCR1B, 5);
    store(p, TCCR2B, 3 + below(p, 4));
    store(p, TIMSK2, below(p, 3) == 0);
    emit(p, SEI);
}

segsim_image *random_sleeping_program(uint64_t seed) {
    program p = {.image = calloc(1, sizeof *p.image), .random = {seed}, .words = FIRST_FREE_WORD};
    if (!p.image) {
        return NULL;
    }
    add_handler(&p, TIMER0_MATCH_WORD);
    add_handler(&p, TIMER2_OVERFLOW_WORD);
    const unsigned setup = p.words;
    add_setup(&p);
    const unsigned loop = p.words;
    for (unsigned sleeps = below(&p, 8) ? 1 : 2; sleeps; sleeps--) {
        add_tasks(&p, below(&p, 3));
        if (below(&p, 2)) { /* leaves the flags the same in each turn */
            on_two(&p, CP, KEPT + 1, KEPT + 1);
        }
        emit(&p, SLEEP);
    }
    jump(&p, loop);
    p.image->flash_size = 2 * p.words;
    p.words = 0;
    jump(&p, setup);
    return p.image;
}
