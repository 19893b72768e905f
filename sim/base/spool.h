/* A series of numbers that grows at its end and can be read again from any place. Small numbers
 * take one byte. All but the newest go to a temporary file, so its memory is fixed. */
#ifndef SEGSIM_BASE_SPOOL_H
#define SEGSIM_BASE_SPOOL_H

#include <stdint.h>
#include <stdio.h>

#include "sim/base/error.h"

enum {
    SEGSIM_SPOOL_BLOCK = 1 << 14,
    SEGSIM_SPOOL_MOST_BYTES = 1000 * 1000 * 1000,
};

/* Empty when all 0. */
typedef struct segsim_spool {
    uint64_t end; /* the place of the next number */
    int failure;  /* an errno */
    FILE *file;
    uint64_t most_bytes; /* 0 until it is needed */
    uint64_t cached_end; /* of the block in `cached`; 0 for none */
    uint8_t cached[SEGSIM_SPOOL_BLOCK];
    uint8_t newest[SEGSIM_SPOOL_BLOCK];
} segsim_spool;

void segsim_spool_close(segsim_spool *spool);

void segsim_spool_put(segsim_spool *spool, uint64_t number);

/* Reads the number at a place that `end` once had, and moves the place on. */
uint64_t segsim_spool_get(segsim_spool *spool, uint64_t *place);

/* False once the file has failed. Numbers that were read since then mean nothing. */
bool segsim_spool_check(const segsim_spool *spool, segsim_error *error);

/* False once it is so large that no more should be put. All that it holds can still be read. */
bool segsim_spool_has_room(segsim_spool *spool, segsim_error *error);

#endif
