/* A module's pins, bytes and transactions around the present. Its memory is fixed. */
#ifndef SEGSIM_INSTRUMENTS_HISTORY_H
#define SEGSIM_INSTRUMENTS_HISTORY_H

#include "sim/base/ring.h"
#include "sim/module/diagnostics/decoder.h"
#include "sim/module/module.h"
#include "sim/outputs/report/folded_log.h"

enum {
    SEGSIM_HISTORY_CHANGES = 1 << 19, /* about a minute of a lit panel */
    SEGSIM_HISTORY_BYTES = 1 << 15,
    SEGSIM_HISTORY_TRANSACTIONS = 1 << 12,
    SEGSIM_HISTORY_OPEN_ROWS = 64, /* more than folding can still change */
};

typedef struct segsim_change {
    segsim_ns time;
    segsim_pin_levels levels;
} segsim_change;

typedef struct segsim_bus_byte {
    segsim_ns start;
    segsim_ns end;
    uint8_t value;
    bool from_chip;
    bool is_command;
} segsim_bus_byte;

/* Do not move or copy: the module keeps a pointer to it. */
typedef struct segsim_history {
    /* After a seek back, these keep the later items. */
    segsim_ring changes; /* of segsim_change; never empty once it watches */
    segsim_ring bytes;   /* of segsim_bus_byte */
    segsim_ring log;     /* of segsim_log_entry */
    segsim_ns watched_until;
    uint64_t logged_transactions;

    segsim_module *module;
    segsim_observer bus_observer;
    segsim_observer pin_observer;
    bool watches_pins;
    bool repeats_changes; /* the ring has those that come next */
    segsim_diagnostics ignored_diagnostics;

    /* A seek restores the rest. The counts are since power-on. */
    uint64_t bus_edges;
    uint64_t byte_count;
    uint64_t transactions;
    segsim_ns last_bus_edge;
    uint16_t last_write; /* the RAM addresses of the last transaction that stored anything */
    /* The module reports whole transactions only, and bytes should show as they complete. */
    segsim_decoder decoder;
    segsim_ns byte_start;
    segsim_ring last_rows; /* the end of the log as it is now, with the same numbers */
    segsim_log_entry last_row_items[SEGSIM_HISTORY_OPEN_ROWS];
} segsim_history;

bool segsim_history_create(segsim_history *history);
void segsim_history_destroy(segsim_history *history);

/* Forgets everything, and watches this module until it is destroyed. */
void segsim_history_watch(segsim_history *history, segsim_module *module);

void segsim_history_save(segsim_history *history, segsim_snapshot *snapshot);
void segsim_history_forget_future(segsim_history *history);

/* Idle scans can be skipped only while the pins are not watched, and a snapshot may be restored
 * only then. The changes start anew if watching resumes at a time that they do not cover. */
void segsim_history_watch_pins(segsim_history *history, bool watches);

static inline const segsim_change *segsim_history_change(const segsim_history *history,
                                                         uint64_t number) {
    return segsim_ring_at(&history->changes, number);
}

static inline segsim_ns segsim_history_start(const segsim_history *history) {
    return segsim_history_change(history, history->changes.first)->time;
}

/* How far the pins are known, which after a seek back may be past the present. */
segsim_ns segsim_history_end(const segsim_history *history);

/* The last one before the present, or NULL. */
const segsim_transaction *segsim_history_last_transaction(const segsim_history *history);

/* The number of that one's row in `log`, or else log.end. */
uint64_t segsim_history_present_row(const segsim_history *history);

static inline bool segsim_history_bus_open(const segsim_history *history) {
    return history->decoder.phase != SEGSIM_BUS_CLOSED;
}

/* The change of these pins that is nearest to `time` and within `reach` of it, or else `time`. */
segsim_ns segsim_history_nearest_edge(const segsim_history *history, segsim_pin_levels pins,
                                      segsim_ns time, segsim_ns reach);

#endif
