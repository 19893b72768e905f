/* Writes instructions for an ATmega328P into an image, for the random programs. */
#ifndef SEGSIM_TESTS_ASSEMBLER_H
#define SEGSIM_TESTS_ASSEMBLER_H

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/simavr/image.h"

/* Addresses in data space. */
enum {
    PINB = 0x23,
    DDRB = 0x24,
    PINC = 0x26,
    TIFR1 = 0x36,
    TIFR2 = 0x37,
    GPIOR0 = 0x3E,
    EECR = 0x3F,
    EEDR = 0x40,
    TCCR0A = 0x44,
    TCCR0B = 0x45,
    TCNT0 = 0x46,
    OCR0A = 0x47,
    SMCR = 0x53,
    RAMPZ = 0x5B,
    SREG = 0x5F,
    WDTCSR = 0x60,
    TIMSK0 = 0x6E,
    TIMSK2 = 0x70,
    TCCR1A = 0x80,
    TCCR1B = 0x81,
    TCNT1 = 0x84,
    ICR1 = 0x86,
    OCR1A = 0x88,
    TCCR2B = 0xB1,
    RAM = 0x100,
};

/* Opcodes, with their operands as 0. */
enum {
    NOP = 0x0000,
    MOVW = 0x0100,
    CPC = 0x0400,
    SBC = 0x0800,
    ADD = 0x0C00,
    CPSE = 0x1000,
    CP = 0x1400,
    SUB = 0x1800,
    ADC = 0x1C00,
    AND = 0x2000,
    EOR = 0x2400,
    OR = 0x2800,
    MOV = 0x2C00,
    CPI = 0x3000,
    SBCI = 0x4000,
    SUBI = 0x5000,
    ORI = 0x6000,
    ANDI = 0x7000,
    LDS = 0x9000,
    LD_X = 0x900C, /* plus 1 to step X on after it, or 2 to step it back first */
    POP = 0x900F,
    STS = 0x9200,
    ST_X = 0x920C,
    PUSH = 0x920F,
    COM = 0x9400,
    SWAP = 0x9402,
    INC = 0x9403,
    LSR = 0x9406,
    ROR = 0x9407,
    DEC = 0x940A,
    SEI = 0x9478,
    CLI = 0x94F8,
    RET = 0x9508,
    RETI = 0x9518,
    SLEEP = 0x9588,
    WDR = 0x95A8,
    ADIW = 0x9600,
    SBIW = 0x9700,
    SBIC = 0x9900,
    SBI = 0x9A00,
    MUL = 0x9C00,
    IN = 0xB000,
    OUT = 0xB800,
    RJMP = 0xC000,
    RCALL = 0xD000,
    LDI = 0xE000,
    BRBS = 0xF000,
    BRBC = 0xF400,
    BLD = 0xF800,
    BST = 0xFA00,
    SBRC = 0xFC00,
    SBRS = 0xFE00,
};

enum {
    ZERO_FLAG = 1,
    SPARE = 31, /* the register that store() uses */
};

typedef struct program {
    segsim_image *image;
    segsim_random random;
    unsigned words;
} program;

static inline unsigned below(program *p, unsigned bound) {
    return segsim_random_below(&p->random, bound);
}

#define PICK(p, array) (array)[below(p, SEGSIM_COUNT(array))]

static inline void emit(program *p, unsigned word) {
    p->image->flash[(size_t)2 * p->words] = (uint8_t)word;
    p->image->flash[(size_t)2 * p->words++ + 1] = (uint8_t)(word >> 8);
}

static inline void on_one(program *p, unsigned opcode, unsigned rd) {
    emit(p, opcode | rd << 4);
}

static inline void on_two(program *p, unsigned opcode, unsigned rd, unsigned rr) {
    emit(p, opcode | rd << 4 | (rr & 0x10) << 5 | (rr & 0x0F));
}

static inline void on_constant(program *p, unsigned opcode, unsigned rd, unsigned value) {
    emit(p, opcode | (rd - 16) << 4 | (value & 0xF0) << 4 | (value & 0x0F));
}

static inline void on_bit(program *p, unsigned opcode, unsigned address, unsigned bit) {
    emit(p, opcode | (address - 0x20) << 3 | bit);
}

/* IN or OUT where it reaches, and else LDS or STS. */
static inline void transfer(program *p, bool stores, unsigned rd, unsigned address) {
    if (address <= SREG) {
        on_one(p, (stores ? OUT : IN) | ((address - 0x20) & 0x30) << 5 | (address & 0x0F), rd);
    } else {
        on_one(p, stores ? STS : LDS, rd);
        emit(p, address);
    }
}

static inline void store(program *p, unsigned address, unsigned value) {
    on_constant(p, LDI, SPARE, value);
    transfer(p, true, SPARE, address);
}

static inline void jump(program *p, unsigned word) {
    emit(p, RJMP | ((word - p->words - 1) & 0x0FFF));
}

static inline void branch(program *p, unsigned opcode, unsigned flag, unsigned word) {
    emit(p, opcode | ((word - p->words - 1) & 0x7F) << 3 | flag);
}

#endif
