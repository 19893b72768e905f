#include "tests/avr_cpu/random_program.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/avr_cpu/assembler.h"

enum {
    TIMER0_OVERFLOW_WORD = 32,
    WAITS = 6,
    REGISTER_ACCESSES = 90,
    LAST_REGISTER = 0x136,
    TICKS = RAM, /* which timer 0's handler counts */
    SCRATCH = RAM + 1,
    /* Registers */
    SAVED_TICKS = 14,
    SAVED_SREG = 15,
};

static void add_delay(program *p) {
    const unsigned kind = below(p, 4);
    on_constant(p, LDI, 24, below(p, 256));
    on_constant(p, LDI, 25, below(p, 12));
    on_constant(p, LDI, 18, 0);
    const unsigned start = p->words;
    if (below(p, 3) == 0) {
        emit(p, NOP);
    }
    if (kind == 0) {
        on_one(p, DEC, 24);
    } else if (kind == 1) {
        emit(p, SBIW | 1);
    } else {
        on_constant(p, SUBI, 24, 1);
        on_constant(p, SBCI, 25, 0);
    }
    if (kind == 3) {
        on_constant(p, SBCI, 18, 0);
    }
    branch(p, BRBC, ZERO_FLAG, start);
}

/* Mostly on r16 and r17, which are fresh in each turn, so that many loops carry nothing over. */
static void add_calculation(program *p) {
    static const unsigned binary[] = {ADD, ADC, SUB, SBC, CP, CPC, AND, OR, EOR, MOV, MOV};
    static const unsigned immediate[] = {SUBI, SBCI, CPI, ANDI, ORI};
    static const unsigned unary[] = {COM, SWAP, INC, DEC, LSR, ROR, BLD | 3, BST | 5};
    const unsigned rd = 16 + below(p, below(p, 5) ? 2 : 6);
    const unsigned rr = 16 + below(p, 8);
    const unsigned kind = below(p, 28);
    if (kind < 12) {
        on_two(p, PICK(p, binary), rd, rr);
    } else if (kind < 18) {
        const unsigned opcode = PICK(p, immediate);
        on_constant(p, opcode, rd, below(p, 256));
    } else if (kind < 20) {
        on_one(p, PICK(p, unary), rd);
    } else if (kind == 20) {
        const unsigned opcode = below(p, 2) ? ADIW : SBIW;
        emit(p, MOVW | 12 << 4 | rd / 2);
        emit(p, opcode | below(p, 4) << 6 | 9);
        emit(p, MOVW | 8 << 4 | 12);
    } else if (kind == 21) {
        on_two(p, MUL, rd, rr);
    } else if (kind == 22) {
        transfer(p, true, rd, SCRATCH);
    } else if (kind < 25) { /* counts the turns in RAM alone */
        transfer(p, false, SPARE, SCRATCH);
        on_one(p, INC, SPARE);
        transfer(p, true, SPARE, SCRATCH);
        on_two(p, EOR, SPARE, SPARE);
    } else if (kind < 27) { /* keeps a zero flag that has only been passed on */
        on_constant(p, CPI, 16, 0);
        on_two(p, CPC, rr, rr);
        transfer(p, false, 19, SREG);
    } else {
        on_one(p, PUSH, rd);
        on_one(p, POP, 19);
    }
}

static void add_reads(program *p) {
    const unsigned kind = below(p, 6);
    const bool holds_interrupts = below(p, 2);
    if (holds_interrupts) {
        transfer(p, false, SAVED_SREG, SREG);
        emit(p, CLI);
    }
    transfer(p, false, 16, kind == 0 ? TIFR1 : (kind < 3 ? TCNT0 : TCNT1));
    if (kind >= 4) {
        transfer(p, false, 17, kind == 4 ? TCNT1 + 1 : TCNT0);
    } else {
        on_constant(p, LDI, 17, below(p, 256));
    }
    if (holds_interrupts) {
        transfer(p, true, SAVED_SREG, SREG);
    }
}

/* A turn in which a random test holds takes longer, makes an edge or is counted. The loop ends at
 * timer 0's next overflow.
 */
static void add_polling_loop(program *p) {
    transfer(p, false, SAVED_TICKS, TICKS);
    const unsigned start = p->words;
    add_reads(p);
    for (unsigned count = below(p, 5); count; count--) {
        add_calculation(p);
    }
    const unsigned test = below(p, 6);
    if (test < 3) {
        on_constant(p, CPI, 16, below(p, 256));
        on_two(p, test ? CPC : MOV, 17, test == 1 ? 17 : 22);
    }
    if (test < 4) {
        static const unsigned flags[] = {0, 0, 0, 1, 1, 2, 3, 4, 4, 5};
        const unsigned opcode = below(p, 2) ? BRBS : BRBC;
        branch(p, opcode, PICK(p, flags), p->words + 2);
    } else if (test == 4) {
        const unsigned opcode = below(p, 2) ? SBRC : SBRS;
        on_one(p, opcode | below(p, 8), 16);
    } else {
        on_two(p, CPSE, 16, 20);
    }
    const unsigned effect = below(p, 6);
    if (effect < 4) {
        jump(p, p->words + 1);
    } else if (effect == 4) {
        on_bit(p, SBI, PINB, 3);
    } else {
        on_one(p, INC, 30);
    }
    on_bit(p, SBIC, PINC, 0);
    emit(p, NOP);
    emit(p, below(p, 4) ? NOP : WDR);
    transfer(p, false, SPARE, TICKS);
    on_two(p, CP, SPARE, SAVED_TICKS);
    branch(p, BRBS, ZERO_FLAG, start);
}

static void add_wait(program *p) {
    const unsigned kind = below(p, 12);
    if (kind < 2) {
        add_delay(p);
    } else if (kind == 2) {
        emit(p, SLEEP);
    } else if (kind == 3) {
        transfer(p, true, 30, EEDR);
        on_bit(p, SBI, EECR, 2);
        on_bit(p, SBI, EECR, 1);
        store(p, TIFR1, UINT8_MAX);
    } else {
        add_polling_loop(p);
    }
    on_bit(p, SBI, PINB, 0);
}

static void add_handler(program *p) {
    on_one(p, PUSH, 16);
    transfer(p, false, 16, SREG);
    on_one(p, PUSH, 16);
    transfer(p, false, 16, TICKS);
    on_one(p, INC, 16);
    transfer(p, true, 16, TICKS);
    on_bit(p, SBI, PINB, 4);
    on_one(p, POP, 16);
    transfer(p, true, 16, SREG);
    on_one(p, POP, 16);
    emit(p, RETI);
}

/* Timer 1 gets any mode, and sometimes an output. */
static void add_setup(program *p) {
    const unsigned mode = below(p, 16);
    const unsigned output = below(p, 4) ? 0 : below(p, 4);
    store(p, DDRB, UINT8_MAX);
    store(p, SMCR, 1);
    store(p, TCCR0B, below(p, 4) ? 3 : 2);
    store(p, TIMSK0, 1);
    store(p, TCCR1A, output << 6 | (mode & 3));
    store(p, TCCR1B, (mode >> 2) << 3 | (1 + below(p, 4)));
    for (unsigned address = ICR1; address <= OCR1A; address += 2) {
        store(p, address + 1, 1 + below(p, 40));
        store(p, address, below(p, 256));
    }
    store(p, WDTCSR, below(p, 4) ? 0 : 0x08);
    for (unsigned rd = 16; rd < 24; rd++) {
        on_constant(p, LDI, rd, below(p, 256));
    }
    emit(p, SEI);
}

segsim_image *random_program(uint64_t seed) {
    program p = {.image = calloc(1, sizeof *p.image), .random = {seed}};
    if (!p.image) {
        return NULL;
    }
    p.words = TIMER0_OVERFLOW_WORD;
    add_handler(&p);
    const unsigned setup = p.words;
    add_setup(&p);
    const unsigned loop = p.words;
    for (unsigned i = 0; i < WAITS; i++) {
        add_wait(&p);
    }
    jump(&p, loop);
    p.image->flash_size = 2 * p.words;
    p.words = 0;
    jump(&p, setup);
    return p.image;
}

static void add_register_access(program *p, const segsim_avr_model *model) {
    const unsigned end = model->ram_start > LAST_REGISTER ? LAST_REGISTER + 1U : model->ram_start;
    const unsigned address = 0x20 + below(p, end - 0x20);
    const unsigned kind = below(p, 32);
    if (kind == 0) {
        emit(p, below(p, 4) ? SEI : SLEEP);
    } else if (kind == 1) {
        add_delay(p);
    } else if (kind < 6) {
        transfer(p, false, below(p, 14), address);
    } else if (address < RAMPZ || address > SREG) {
        store(p, address, below(p, 256) & (below(p, 2) ? UINT8_MAX : below(p, 256)));
    }
}

segsim_image *random_register_program(uint64_t seed, const segsim_avr_model *model) {
    program p = {.image = calloc(1, sizeof *p.image), .random = {seed}};
    if (!p.image) {
        return NULL;
    }
    snprintf(p.image->part, sizeof p.image->part, "%s", model->names[0]);
    const unsigned start = model->flash_kib > 8 ? 128 : 32;
    jump(&p, start);
    while (p.words < start) {
        emit(&p, RETI);
    }
    for (unsigned i = 0; i < REGISTER_ACCESSES * (model->flash_kib > 4 ? 4U : 1U); i++) {
        add_register_access(&p, model);
    }
    jump(&p, start);
    p.image->flash_size = 2 * p.words;
    return p.image;
}
