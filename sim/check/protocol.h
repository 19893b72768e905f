/* Checks on what the bytes say: commands, addresses, lengths, bit order and the buzzer's rules. */
#ifndef SEGSIM_CHECK_PROTOCOL_H
#define SEGSIM_CHECK_PROTOCOL_H

#include "sim/check/diagnostics.h"
#include "sim/check/transaction.h"
#include "sim/engine/engine.h"

typedef struct segsim_protocol {
    const segsim_engine *engine;
    segsim_findings *findings;
    uint16_t written; /* a bit for each RAM address */

    bool addressing_known; /* not in a wire capture, until its first data command */
    bool read_mode;
    bool reading;     /* a read is under way, with its copy of the keys */
    uint8_t beep;     /* the buzzer bits that began the beep since the last 00 */
    bool beep_echoed; /* the host repeated those bits while it sounded */
    bool timer_known; /* not in a wire capture, until its first 00 */
    bool overflowed;  /* in this transaction */

    /* Commands, read with their bits reversed. */
    uint64_t nonsense_backwards;
    uint64_t sense_only_backwards;
    uint8_t first_backwards; /* of the latter */
} segsim_protocol;

void segsim_protocol_start(segsim_protocol *protocol, const segsim_engine *engine,
                           bool unknown_past, segsim_findings *findings);

/* `byte` has just joined the transaction, and the chip has yet to act on it. */
void segsim_protocol_host_byte(segsim_protocol *protocol, const segsim_transaction *transaction,
                               uint8_t byte, segsim_ns now);

void segsim_protocol_chip_byte(segsim_protocol *protocol, const segsim_transaction *transaction,
                               segsim_ns now);

void segsim_protocol_transaction(segsim_protocol *protocol, const segsim_transaction *transaction);

#endif
