/* Everything that was done to the modules since power-on, kept so that Record can be pressed late.
 */
#ifndef SEGSIM_INSTRUMENTS_EVENT_LOG_H
#define SEGSIM_INSTRUMENTS_EVENT_LOG_H

#include "sim/module/board/reading.h"
#include "sim/testbench/testbench.h"

enum {
    SEGSIM_EVENT_LOG_EVENTS = 1 << 16,
    SEGSIM_EVENT_LOG_BYTES = 1 << 20,
};

typedef enum segsim_logged_kind {
    SEGSIM_LOGGED_TRANSACTION, /* the host's bytes, then the chip's */
    SEGSIM_LOGGED_KEYS,
    SEGSIM_LOGGED_STEP,      /* the JSON text of a console step, which stands for its own traffic */
    SEGSIM_LOGGED_CUT_STEP,  /* the same for what was done of the last one, when it was cancelled */
    SEGSIM_LOGGED_MCU_INPUT, /* the JSON text of its step */
    SEGSIM_LOGGED_PICTURE,   /* a segsim_steady_picture that the panel showed just before the next
                               event */
    SEGSIM_LOGGED_END,
} segsim_logged_kind;

typedef struct segsim_steady_picture {
    segsim_ns steady_at; /* a simulated time at which it showed */
    segsim_reading reading;
    uint32_t pulse_cycles; /* 0 in the dark */
    bool buzzing;          /* at that time */
} segsim_steady_picture;

typedef struct segsim_logged_event {
    segsim_ns time; /* on the event log's own clock */
    segsim_logged_kind kind;
    uint8_t module; /* its index */
    bool buzzing;   /* just before */
    segsim_keys keys;
    uint32_t offset; /* of its bytes */
    uint16_t count;
    uint16_t reply_count;
} segsim_logged_event;

/* What the log knows of one module. */
typedef struct segsim_logged_module {
    struct segsim_event_log *event_log;
    segsim_module *module;
    segsim_observer observer;
    segsim_ram_fill ram_fill;
    bool repeats_traffic; /* an earlier module is on the same wires, and logs the transactions */
    segsim_keys keys;
    uint16_t last_lit[SEGSIM_MAX_GRIDS];
    uint32_t last_pulse;
    segsim_steady_picture picture; /* the last that stayed for two frames */
    bool picture_is_current;
    bool picture_is_logged;
    segsim_ns clock_rose;
} segsim_logged_module;

/* Do not move or copy: the modules that it watches keep pointers to it. */
typedef struct segsim_event_log {
    segsim_logged_event *events;
    uint8_t *bytes;
    uint64_t restarts; /* so far; each overwrites the two arrays */

    /* A seek restores the rest. After a seek back, the arrays keep the later events. */
    uint64_t restarts_seen;
    size_t event_count;
    size_t byte_count;
    bool full; /* it then takes nothing more */

    segsim_ns started; /* in simulated time; past 0 once the log has been restarted */
    segsim_ns lead_in; /* the time that it takes to put the chips in the state they had then */
    segsim_ns shortest_clock;

    bool in_step;
    size_t module_count;
    segsim_logged_module modules[SEGSIM_MAX_MODULES];
} segsim_event_log;

bool segsim_event_log_create(segsim_event_log *event_log);
void segsim_event_log_destroy(segsim_event_log *event_log);

/* Starts at power-on, and watches this testbench until it is closed. */
void segsim_event_log_watch(segsim_event_log *event_log, const segsim_testbench *testbench);

/* Forgets the past, and starts with the commands that bring each chip to its present state. */
void segsim_event_log_restart(segsim_event_log *event_log);

void segsim_event_log_save(segsim_event_log *event_log, segsim_snapshot *snapshot);

/* After a snapshot has been restored. It restarts if a restart has written over its past. */
void segsim_event_log_resume(segsim_event_log *event_log);

/* Adds an event of one of the kinds that hold JSON text. */
void segsim_event_log_add_text(segsim_event_log *event_log, segsim_logged_kind kind, segsim_ns time,
                               const char *json);

/* Around a console step. */
void segsim_event_log_begin_step(segsim_event_log *event_log, const char *json);
void segsim_event_log_end_step(segsim_event_log *event_log);

/* A copy to export and then destroy, even after a failure. It watches nothing, and ends with each
 * module's present picture. Its cancelled steps are cut short. */
bool segsim_event_log_copy(segsim_event_log *copy, const segsim_event_log *event_log);

/* Puts a copy's events in order of time. */
void segsim_event_log_sort(segsim_event_log *event_log);

#endif
