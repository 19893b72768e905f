/* What happened in a run, in order: what the panel showed and how brightly, which keys were read
 * and, if wanted, every transaction. Entries wait in temporary files, so memory stays flat. */
#ifndef SEGSIM_REPORT_RUN_LOG_H
#define SEGSIM_REPORT_RUN_LOG_H

#include <stdio.h>

#include "sim/circuit/circuit.h"
#include "sim/module/board/reading.h"

typedef struct segsim_display_entry {
    segsim_ns time; /* when the first frame that showed it ended */
    segsim_reading reading;
} segsim_display_entry;

typedef struct segsim_brightness_entry {
    segsim_ns time;
    uint64_t brightness; /* from 0 to 7 */
} segsim_brightness_entry;

typedef enum segsim_run_log_part {
    SEGSIM_RUN_LOG_DISPLAY,      /* a picture that lasted two frames, or to the end */
    SEGSIM_RUN_LOG_BRIGHTNESS,   /* a command that lit the display at a new brightness */
    SEGSIM_RUN_LOG_KEY_READS,    /* a read that returned other keys than the one before */
    SEGSIM_RUN_LOG_TRANSACTIONS, /* all of them */
    SEGSIM_RUN_LOG_PARTS,
} segsim_run_log_part;

/* Do not move or copy it while it records: the module keeps a pointer to it. */
typedef struct segsim_run_log {
    segsim_module *module;
    segsim_observer observer;
    bool keeps_transactions;
    FILE *parts[SEGSIM_RUN_LOG_PARTS]; /* each opened by its first entry */
    int failure;                       /* an errno */

    uint16_t last_lit[SEGSIM_MAX_GRIDS];
    segsim_display_entry candidate;
    bool candidate_waits;
    segsim_reading logged;
    uint64_t brightness_count;
    uint8_t brightness;
    bool keys_read;
    segsim_keys keys;
} segsim_run_log;

/* A log for each module of a circuit. */
typedef struct segsim_run_logs {
    size_t count;
    segsim_run_log of[SEGSIM_MAX_MODULES];
} segsim_run_logs;

void segsim_run_logs_start(segsim_run_logs *logs, const segsim_circuit *circuit,
                           bool keeps_transactions);

/* Stops recording, once the run has been concluded. */
bool segsim_run_logs_finish(segsim_run_logs *logs, segsim_error *error);

/* Before the circuit is destroyed. Logs that are all 0 may be closed too. */
void segsim_run_logs_close(segsim_run_logs *logs);

/* Goes back to the first entry of each part. */
void segsim_run_log_rewind(segsim_run_log *run_log);

/* False after the last entry. */
bool segsim_run_log_next_display(segsim_run_log *run_log, segsim_display_entry *entry);
bool segsim_run_log_next_brightness(segsim_run_log *run_log, segsim_brightness_entry *entry);
bool segsim_run_log_next_transaction(segsim_run_log *run_log, segsim_run_log_part part,
                                     segsim_transaction *transaction);

#endif
