/* A trial plays the start of a capture into one chip, and counts how much sense it makes there. */
#ifndef SEGSIM_CAPTURE_TRIAL_H
#define SEGSIM_CAPTURE_TRIAL_H

#include "sim/hosts/capture/channel_map.h"

/* As a sample period, this turns the timing checks off. */
#define SEGSIM_IGNORE_TIMING SEGSIM_SECOND

typedef struct segsim_trial_setup {
    const segsim_spec *chip;
    segsim_channel_map map;
    bool host_drive;
    segsim_ns sample_period;
} segsim_trial_setup;

typedef struct segsim_trial {
    segsim_tally tally;
    segsim_diagnostic_set raised;
    uint64_t cut_bytes;
    uint64_t faults; /* of framing and addressing, cut bytes included */

    /* Counts of transactions. */
    size_t ram_writes;      /* an address with data */
    size_t joined_writes;   /* the same, after a data command in one transaction */
    size_t doubtful;        /* sensible in its first byte, but unlike a display driver after it */
    size_t lone_commands;   /* sensible ones that store nothing and read nothing */
    size_t half_answered;   /* writes of several bytes that lack just one ACK */
    size_t key_reads;       /* with at least one key byte */
    size_t plausible_reads; /* with key bytes that this chip can send */

    segsim_ns first_start; /* of the first sensible transaction */
    segsim_ns first_end;
    uint8_t first_grids; /* of the first mode command, or 0 */
    bool writes_data;
    bool sets_display;
} segsim_trial;

/* The module that a capture is played into, without what the user says of its earlier state. */
segsim_module_config segsim_capture_config(const segsim_trial_setup *setup,
                                           const segsim_board *board, const segsim_samples *prefix);

/* Plays at most `most_edges` changes of the bus. Those for other chips on the same clock do not
 * count. Without memory it notes a shortage, and the result is that of no traffic. */
segsim_trial segsim_run_trial(const segsim_samples *prefix, const segsim_trial_setup *setup,
                              size_t most_edges);

/* Chance alone makes about one command in six look sensible. */
static inline bool segsim_trial_makes_sense(const segsim_trial *trial) {
    return trial->tally.sensible && 3 * trial->tally.sensible >= trial->tally.transactions;
}

static inline uint64_t segsim_trial_score(const segsim_trial *trial) {
    return trial->tally.sensible + trial->tally.whole;
}

#endif
