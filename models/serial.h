/* The serial interface: bus edges in, bytes out, and the ACKs and key bits that go back. It runs on
 * the bus clock alone and knows nothing of time or of what the bytes mean. */
#ifndef SEGSIM_MODELS_SERIAL_H
#define SEGSIM_MODELS_SERIAL_H

#include "models/spec.h"

/* Bits of a bus level mask. */
enum {
    SEGSIM_BUS_CLK = 1 << 0,
    SEGSIM_BUS_DATA = 1 << 1,
    SEGSIM_BUS_STB = 1 << 2,
    SEGSIM_BUS_IDLE = SEGSIM_BUS_CLK | SEGSIM_BUS_DATA | SEGSIM_BUS_STB,
};

enum {
    SEGSIM_BYTE_CLOCKS = 8,
    SEGSIM_ACK_CLOCK = 9,
};

static inline unsigned segsim_clocks_per_byte(const segsim_spec *spec) {
    return spec->acks ? SEGSIM_ACK_CLOCK : SEGSIM_BYTE_CLOCKS;
}

static inline uint8_t segsim_shift_in(const segsim_spec *spec, uint8_t byte, bool bit) {
    return (uint8_t)(spec->msb_first ? byte << 1 | bit : byte >> 1 | (bit ? 0x80 : 0));
}

/* The bit that travels in a byte's clock `n`, from 0. */
static inline bool segsim_bit_in_clock(const segsim_spec *spec, uint8_t byte, unsigned n) {
    return byte >> (spec->msb_first ? 7 - n : n) & 1;
}

typedef enum segsim_serial_state {
    SEGSIM_SERIAL_IDLE,
    SEGSIM_SERIAL_COMMAND, /* receiving a transaction's first byte */
    SEGSIM_SERIAL_DATA,
    SEGSIM_SERIAL_REPLY,
} segsim_serial_state;

typedef enum segsim_serial_event {
    SEGSIM_SERIAL_NOTHING,
    SEGSIM_SERIAL_GOT_COMMAND,
    SEGSIM_SERIAL_GOT_DATA,
} segsim_serial_event;

typedef struct segsim_serial {
    segsim_serial_state state;
    unsigned levels;
    uint8_t clocks; /* rising edges so far in this byte */
    uint8_t byte;   /* whole when an event says so */
    bool pulling;   /* the open-drain output */
    uint64_t pulls; /* a reply's `pulling` for each falling edge to come, the next one lowest */
} segsim_serial;

void segsim_serial_power_on(segsim_serial *serial, unsigned levels);

/* Takes new bus levels, of which at most one differs from the last. */
segsim_serial_event segsim_serial_edge(segsim_serial *serial, const segsim_spec *spec,
                                       unsigned levels);

/* Answers the command that has just arrived with the key bytes. */
void segsim_serial_reply(segsim_serial *serial, const segsim_spec *spec, const uint8_t *bytes);

#endif
