/* Passes the turn through shared memory, which is many times quicker than the socket while both
 * sides have a processor. A program that polls a chip's keys passes it for every bit. */
#ifndef SEGSIM_CHILD_MAILBOX_H
#define SEGSIM_CHILD_MAILBOX_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

enum {
    SEGSIM_MAILBOX_CLOSED, /* its owner waits on the socket */
    SEGSIM_MAILBOX_OPEN,
    SEGSIM_MAILBOX_FULL,              /* plus the byte */
    SEGSIM_MAILBOX_WATCH_NS = 100000, /* longer than the other side takes to wake */
    SEGSIM_MAILBOX_MOST_SKIPS = 1023,
};

/* Watching in vain wastes processor time, so each miss doubles the turns until the next try. */
typedef struct segsim_mailbox_owner {
    unsigned skips;
    unsigned skips_left;
} segsim_mailbox_owner;

typedef struct segsim_mailbox {
    uint64_t state;
} segsim_mailbox;

static inline bool segsim_mailbox_change(segsim_mailbox *box, uint64_t to) {
    uint64_t open = SEGSIM_MAILBOX_OPEN;
    return __atomic_compare_exchange_n(&box->state, &open, to, false, __ATOMIC_ACQ_REL,
                                       __ATOMIC_ACQUIRE);
}

/* The owner calls this before it passes the turn. */
static inline void segsim_mailbox_prepare(segsim_mailbox *box, segsim_mailbox_owner *owner) {
    const uint64_t state = owner->skips_left ? SEGSIM_MAILBOX_CLOSED : SEGSIM_MAILBOX_OPEN;
    owner->skips_left -= owner->skips_left > 0;
    __atomic_store_n(&box->state, state, __ATOMIC_RELAXED);
}

/* Returns false if the byte must go through the socket. */
static inline bool segsim_mailbox_post(segsim_mailbox *box, uint8_t value) {
    return segsim_mailbox_change(box, (uint64_t)SEGSIM_MAILBOX_FULL + value);
}

static inline int64_t segsim_mailbox_clock(void) {
    struct timespec time = {0, 0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

/* The byte, or -1 if it will come through the socket. */
static inline int segsim_mailbox_watch(segsim_mailbox *box, segsim_mailbox_owner *owner) {
    const int64_t end = segsim_mailbox_clock() + SEGSIM_MAILBOX_WATCH_NS;
    uint64_t state = 0;
    while ((state = __atomic_load_n(&box->state, __ATOMIC_ACQUIRE)) == SEGSIM_MAILBOX_OPEN) {
        if (segsim_mailbox_clock() > end && segsim_mailbox_change(box, SEGSIM_MAILBOX_CLOSED)) {
            owner->skips = owner->skips_left = (2 * owner->skips + 1) & SEGSIM_MAILBOX_MOST_SKIPS;
            return -1;
        }
    }
    if (state == SEGSIM_MAILBOX_CLOSED) {
        return -1;
    }
    owner->skips = 0;
    return (uint8_t)(state - SEGSIM_MAILBOX_FULL);
}

#endif
