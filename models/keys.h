/* Sets of keys, and the bytes that report them. */
#ifndef SEGSIM_MODELS_KEYS_H
#define SEGSIM_MODELS_KEYS_H

#include "models/spec.h"

/* Three bits for each KS line, K1 lowest. */
typedef uint32_t segsim_keys;

/* Lines count from 0 here, so K1:KS1 is (0, 0). */
static inline segsim_keys segsim_key_at(unsigned k, unsigned ks) {
    return 1U << (SEGSIM_MAX_K * ks + k);
}

/* The K lines that have a key on this KS line, as a mask. */
static inline unsigned segsim_keys_on_line(segsim_keys keys, unsigned ks) {
    return (keys >> (SEGSIM_MAX_K * ks)) & ((1U << SEGSIM_MAX_K) - 1);
}

/* Writes format->bytes bytes. */
void segsim_keys_encode(const segsim_key_format *format, segsim_keys keys, uint8_t *bytes);

#endif
