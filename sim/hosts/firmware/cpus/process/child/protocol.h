/* How segsim and a program in a child process talk. cpus/python/ has the same in Python.
 *
 * They share one block of memory and take turns, and a byte on a socket passes the turn. In its
 * turn the child counts its own time and logs what it does to its pins. It passes the turn when it
 * would reach `limit`, when the log is full, or to read a pin after it has driven one. The host
 * then plays the log, brings the inputs up to date and passes the turn back. No input changes
 * before `limit`, so the outcome does not depend on how the host cuts up time. The log outlives a
 * child that crashes.
 *
 * The host has the first turn. The child's stdout and stderr are the console. */
#ifndef SEGSIM_CHILD_PROTOCOL_H
#define SEGSIM_CHILD_PROTOCOL_H

#include "mailbox.h"

#define SEGSIM_CHILD_FOREVER (UINT64_C(1) << 62)

enum {
    SEGSIM_CHILD_SOCKET_FD = 3,
    SEGSIM_CHILD_MEMORY_FD = 4,
    SEGSIM_CHILD_LIFELINE_FD = 5, /* leave it open: it ends the child when segsim ends */
    SEGSIM_CHILD_PINS = 128,
    SEGSIM_CHILD_LOG_SIZE = 4096,
    SEGSIM_CHILD_INPUT_SIZE = 256,
    SEGSIM_CHILD_TEXT_SIZE = 1536,
};

/* Open drain is LOW and FLOAT, or LOW and PULL_UP. A pin starts as FLOAT. */
typedef enum segsim_child_drive {
    SEGSIM_CHILD_FLOAT,
    SEGSIM_CHILD_PULL_UP,
    SEGSIM_CHILD_LOW,
    SEGSIM_CHILD_HIGH,
} segsim_child_drive;

enum {
    SEGSIM_CHILD_RISE = 1,
    SEGSIM_CHILD_FALL = 2,
};

typedef enum segsim_child_action {
    SEGSIM_CHILD_DRIVE, /* `value` is a segsim_child_drive */
    SEGSIM_CHILD_READ,  /* only the first read of a pin since the last drive of any is logged */
    SEGSIM_CHILD_WATCH, /* `value` has the edges that interrupt a wait */
} segsim_child_action;

typedef struct segsim_child_entry {
    uint64_t time;
    uint8_t action;
    uint8_t pin;
    uint8_t value;
    uint8_t unused[5];
} segsim_child_entry;

/* The byte with which the child passes the turn. Each takes effect at `now`. */
typedef enum segsim_child_request {
    SEGSIM_CHILD_WAIT,    /* until `wake_time`, a watched edge or serial input */
    SEGSIM_CHILD_NOTE,    /* `text` is a sentence for the user */
    SEGSIM_CHILD_END,     /* `text` says how, as in "it has ended"; the pins stay as they are */
    SEGSIM_CHILD_FAIL,    /* `text` says why in a line, which details may follow */
    SEGSIM_CHILD_RESTART, /* the pins are released, and a new child starts at `wake_time` */
} segsim_child_request;

/* Times are nanoseconds since the child started. */
typedef struct segsim_child_memory {
    /* Both write these, each in its turn. */
    uint64_t now;
    uint64_t limit;
    uint64_t log_count;
    uint64_t has_edges;
    /* These stand in for the socket, once the child has opened its own. */
    segsim_mailbox childs_mailbox;
    segsim_mailbox hosts_mailbox;
    /* The child writes these. */
    uint64_t wake_time;
    uint64_t input_taken;
    /* The host writes these, and the child clears `edges`. */
    uint64_t input_sent;
    uint64_t drives_interrupt; /* a watched pin is wired, so a drive must set `limit` to 0 */
    uint8_t levels[SEGSIM_CHILD_PINS];
    uint8_t edges[SEGSIM_CHILD_PINS]; /* 1 for a pin that has had a watched edge */
    uint32_t millivolts[SEGSIM_CHILD_PINS];
    uint8_t input[SEGSIM_CHILD_INPUT_SIZE]; /* a ring */

    /* The child writes these. */
    char text[SEGSIM_CHILD_TEXT_SIZE];  /* in a WAIT: empty, or as in "it waits for input" */
    char place[SEGSIM_CHILD_TEXT_SIZE]; /* where the program was last seen, or empty */
    segsim_child_entry log[SEGSIM_CHILD_LOG_SIZE];
} segsim_child_memory;

#endif
