/* A bus master that keeps to the datasheet. It clocks a transaction bit by bit, and can stop and go
 * on at any time in between. CLK and STB are push-pull; the data line is open drain on a chip that
 * acknowledges, and is released for reads. */
#ifndef SEGSIM_TESTBENCH_BUS_MASTER_H
#define SEGSIM_TESTBENCH_BUS_MASTER_H

#include "sim/circuit/circuit.h"

enum {
    SEGSIM_DEFAULT_BUS_HZ = 100000,
    SEGSIM_MAX_READ = SEGSIM_KEPT_BYTES,
};

typedef enum segsim_master_step {
    SEGSIM_MASTER_IDLE,
    SEGSIM_MASTER_PARK_CLOCK,
    SEGSIM_MASTER_PARK_BUS,
    SEGSIM_MASTER_OPEN,
    SEGSIM_MASTER_CLOCK_FALL,
    SEGSIM_MASTER_DATA,
    SEGSIM_MASTER_CLOCK_RISE,
    SEGSIM_MASTER_CLOSE,
    SEGSIM_MASTER_FINISH,
} segsim_master_step;

typedef struct segsim_master {
    const segsim_spec *spec;
    segsim_ns period;

    segsim_master_step step;
    segsim_ns due; /* of that step */
    const uint8_t *bytes;
    size_t count;
    size_t read_count;
    bool reads_keys;
    size_t byte;       /* the one being clocked, counting those sent and then those read */
    unsigned clock;    /* within it, from 0 */
    segsim_drive data; /* in that clock */
    unsigned closing_clocks;
    segsim_ns present_period;

    /* The outcome of the last transaction. */
    bool acked; /* every byte sent was; false on a chip that has no ACK */
    uint8_t reply[SEGSIM_MAX_READ];
} segsim_master;

void segsim_master_start(segsim_master *master, const segsim_spec *spec, uint32_t bus_hz);

/* Begins to send `count` bytes, at least one, and then to read `read_count`. `bytes` must stay as
 * it is until the transaction is over. */
void segsim_master_begin(segsim_master *master, const segsim_module *module, const uint8_t *bytes,
                         size_t count, size_t read_count);

/* Runs the circuit to the end of the transaction and returns true, or else to `until`. */
bool segsim_master_run(segsim_master *master, segsim_module *module, segsim_ns until);

/* No transaction of this many bytes, sent and read together, takes longer. */
segsim_ns segsim_master_longest(const segsim_master *master, size_t byte_count);

#endif
