/* The console: a queue of typed lines, the step runner that plays them, and a transcript. */
#ifndef SEGSIM_CONSOLE_H
#define SEGSIM_CONSOLE_H

#include "frontend/window/console/console_line.h"
#include "frontend/window/console/transcript.h"
#include "frontend/window/instruments/event_log.h"

enum {
    SEGSIM_CONSOLE_QUEUE = 32
};

typedef enum segsim_console_phase {
    SEGSIM_CONSOLE_IDLE,
    SEGSIM_CONSOLE_BESIDE_HOST, /* its line leaves the bus alone */
    SEGSIM_CONSOLE_WANTS_BUS,
    SEGSIM_CONSOLE_HAS_BUS,
} segsim_console_phase;

/* Hears the transactions of one module. */
typedef struct segsim_console_observer {
    segsim_observer observer;
    struct segsim_console *console;
    size_t module;
} segsim_console_observer;

/* All 0 to begin with. Do not move or copy: the modules keep pointers into it. */
typedef struct segsim_console {
    segsim_host
        mcu; /* for the runner: it passes inputs to `host`, but leaves it to run by itself */
    segsim_transcript transcript;
    const segsim_testbench *testbench;
    segsim_event_log *event_log;
    segsim_console_observer observers[SEGSIM_MAX_MODULES];
    uint64_t results_told; /* after a seek back, more than `results` */

    /* The rest belongs to the present moment. */
    uint64_t results;
    segsim_host *host; /* the owner clears it when the host stops */
    segsim_console_phase phase;
    segsim_console_line *queue[SEGSIM_CONSOLE_QUEUE];
    size_t queued;
    segsim_console_line *line; /* the one under way */
    segsim_ns asked;           /* when that left the queue */
    bool cancelled;
    segsim_step_runner runner; /* its script and its failures are the line's */
} segsim_console;

typedef struct segsim_prefix {
    char text[32];
} segsim_prefix;

/* What starts a transcript line about a module: "module 2: ", or nothing if it is the only one. */
segsim_prefix segsim_module_prefix(const segsim_testbench *testbench, size_t module);

/* Drops every line but keeps the transcript, and serves this testbench until it is closed. `host`
 * is what plays it, or NULL. */
void segsim_console_attach(segsim_console *console, segsim_testbench *testbench, segsim_host *host,
                           segsim_event_log *event_log, const segsim_options *options);

void segsim_console_save_state(segsim_console *console, segsim_snapshot *snapshot);
void segsim_console_forget_future(segsim_console *console);

/* There must be room. The line is borrowed, for as long as a snapshot may hold it. */
void segsim_console_queue(segsim_console *console, segsim_console_line *line);

/* Does all that takes no time, up to a line that wants the bus or waits. */
void segsim_console_poll(segsim_console *console);

void segsim_console_grant_bus(segsim_console *console);

/* Moves time on. Only for a console that has the bus. */
void segsim_console_run(segsim_console *console, segsim_ns until);

/* Empties the queue, and ends the line under way as soon as its transaction is over. */
void segsim_console_cancel(segsim_console *console);

/* Whether the line under way may take more than another second. */
bool segsim_console_far_from_done(const segsim_console *console);

/* Counts something that is to be told. False if it was told before a seek back. */
bool segsim_console_has_news(segsim_console *console);

/* Says why an expectation failed. */
void segsim_console_report_failure(segsim_console *console, const char *place,
                                   const segsim_failure *failure);

#endif
