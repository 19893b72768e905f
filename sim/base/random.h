/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef SEGSIM_BASE_RANDOM_H
#define SEGSIM_BASE_RANDOM_H

#include <stdint.h>

typedef struct segsim_random {
    uint64_t state; /* starts as the seed */
} segsim_random;

static inline uint64_t segsim_random_next(segsim_random *random) {
    random->state += UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = random->state;
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return mixed ^ mixed >> 31;
}

/* From 0 to bound - 1. */
static inline uint32_t segsim_random_below(segsim_random *random, uint32_t bound) {
    return (uint32_t)((segsim_random_next(random) >> 32) * bound >> 32);
}

#endif
