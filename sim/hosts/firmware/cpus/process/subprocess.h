/* The child process of a CPU: starting it, taking turns with it, and ending it. */
#ifndef SEGSIM_PROCESS_SUBPROCESS_H
#define SEGSIM_PROCESS_SUBPROCESS_H

#include <sys/types.h>

#include "sim/base/clock.h"
#include "sim/base/error.h"
#include "sim/hosts/firmware/cpus/process/child/protocol.h"
#include "sim/hosts/firmware/serial_text.h"

/* Starts as 0. The rest is valid while `memory` is not NULL. */
typedef struct segsim_subprocess {
    segsim_child_memory *memory;
    pid_t pid; /* also of its process group; 0 once it has been killed */
    int socket;
    int output;
    int lifeline;
    segsim_mailbox_owner mailbox_owner;
    bool uses_mailboxes;
    bool may_have_output; /* that has not been read */
} segsim_subprocess;

/* What segsim_subprocess_await() returns beside a segsim_child_request. */
enum {
    SEGSIM_SUBPROCESS_BUSY = -1,
    SEGSIM_SUBPROCESS_GONE = -2,
};

/* It has no terminal, and its stdin is empty. It and all that it starts end when segsim does. */
bool segsim_subprocess_start(segsim_subprocess *child, const char *const *argv,
                             segsim_error *error);

void segsim_subprocess_pass_turn(segsim_subprocess *child);

/* Waits a few milliseconds at most for the turn, and puts what the child prints in `console`. */
int segsim_subprocess_await(segsim_subprocess *child, segsim_serial_text *console);

/* Reads any output that a turn through the mailbox has left in the pipe. */
void segsim_subprocess_flush(segsim_subprocess *child, segsim_serial_text *console);

segsim_ns segsim_subprocess_processor_time(const segsim_subprocess *child);

/* Ends its process group, and returns its status as waitpid() gives it. `memory` stays. */
int segsim_subprocess_kill(segsim_subprocess *child);

void segsim_subprocess_close(segsim_subprocess *child);

#endif
