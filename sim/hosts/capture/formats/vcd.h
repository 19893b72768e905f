/* What the two halves of the VCD reader share: its declarations, and its value changes. */
#ifndef SEGSIM_FORMATS_VCD_H
#define SEGSIM_FORMATS_VCD_H

#include "sim/hosts/capture/formats/formats.h"

/* The short name by which value changes refer to a variable. */
typedef struct segsim_vcd_code {
    uint64_t key; /* 0 in a free slot */
    size_t source;
    segsim_channel_set watched;
} segsim_vcd_code;

typedef struct segsim_vcd_reader {
    segsim_reader reader;
    segsim_text_stream *text;

    segsim_vcd_code *codes; /* a hash table, at most half full */
    size_t code_slots;      /* a power of two */
    size_t code_count;
    uint64_t tick_ns; /* a tick lasts tick_ns / tick_divisor nanoseconds */
    uint32_t tick_divisor;
    uint64_t slack; /* how many ticks a time stamp may be late, and so the next go back */

    segsim_sample now;
    uint64_t ticks;
    bool has_begun;
    bool dump_is_off;
} segsim_vcd_reader;

/* Reads up to and including $enddefinitions. */
bool segsim_vcd_read_header(segsim_vcd_reader *vcd, segsim_error *error);

/* The next word of the block, which is empty at its end. */
static inline segsim_strview segsim_vcd_word_in_block(segsim_strview *block) {
    const char *next = block->start;
    while (next < block->end && segsim_is_blank(*next)) {
        next++;
    }
    const char *start = next;
    if (next < block->end) {
        while (!segsim_is_blank(*next)) {
            next++;
        }
    }
    block->start = next;
    return (segsim_strview){start, next};
}

/* The next word, which must be there: the file may not end `inside` what is being read. */
bool segsim_vcd_next_word(segsim_text_stream *text, const char *inside, segsim_strview *word,
                          segsim_error *error);

/* Joins the words up to the next $end with spaces, cutting what does not fit. */
bool segsim_vcd_read_section(segsim_text_stream *text, char *buffer, size_t size,
                             segsim_error *error);

/* A code's slot, or the free one where it would go. */
static inline segsim_vcd_code *segsim_vcd_slot(const segsim_vcd_reader *vcd, uint64_t key) {
    size_t slot = (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> 40);
    for (;; slot++) {
        segsim_vcd_code *code = &vcd->codes[slot & (vcd->code_slots - 1)];
        if (code->key == key || !code->key) {
            return code;
        }
    }
}

/* Unique for codes of up to eight characters, which is all that tools write; a hash beyond. */
static inline uint64_t segsim_vcd_key(segsim_strview code) {
    uint64_t key = 0;
    for (; code.start < code.end; code.start++) {
        key = key * 257 + (unsigned char)*code.start;
    }
    return key;
}

#endif
