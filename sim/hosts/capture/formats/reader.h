/* What every capture format offers: a list of signals, and then the states of the watched channels
 * each time that one of them changes. Messages name the place, but not the file. */
#ifndef SEGSIM_FORMATS_READER_H
#define SEGSIM_FORMATS_READER_H

#include <stddef.h>

#include "models/spec.h"
#include "sim/base/clock.h"
#include "sim/base/error.h"
#include "sim/base/question.h"
#include "sim/base/units.h"
#include "sim/hosts/capture/formats/threshold.h"

enum {
    SEGSIM_MAX_SIGNALS = 100000,
    SEGSIM_MAX_SIGNAL_BITS = 64, /* the higher bits of a vector are not offered */
    SEGSIM_MAX_WATCHED = 64,
    SEGSIM_MAX_READER_NOTES = 8,
};

/* What the user said about the file. Any member may be 0. */
typedef struct segsim_reader_settings {
    uint32_t sample_hz;              /* replaces the file's own */
    segsim_signed_voltage threshold; /* for analog channels */
    const segsim_spec *chip;         /* for decoded bytes */
    segsim_question *question;
} segsim_reader_settings;

/* One wire, or a vector of them. */
typedef struct segsim_signal {
    char *name;    /* UTF-8, after its scopes: "top.uut.clk" */
    size_t leaf;   /* where its own name starts in that */
    size_t source; /* the reader's number for it, which its aliases share */
    unsigned width;
    int first_index;                   /* of a vector's lowest bit */
    int index_step;                    /* 1 for [7:0], and -1 for [0:7] */
    const segsim_threshold *threshold; /* of an analog channel; the format owns it */
} segsim_signal;

typedef struct segsim_channel {
    const segsim_signal *signal;
    unsigned bit;
} segsim_channel;

/* Bit n stands for the nth watched channel. */
typedef uint64_t segsim_channel_set;

/* A channel that is neither low nor high is released. */
typedef struct segsim_sample {
    int64_t time; /* in nanoseconds */
    segsim_channel_set low;
    segsim_channel_set high;
} segsim_sample;

typedef struct segsim_samples {
    segsim_sample *list;
    size_t count;
    size_t room;
} segsim_samples;

typedef struct segsim_reader segsim_reader;

/* The first member of each format's own struct. */
struct segsim_reader {
    /* Takes note of `watched` and `kept`. */
    void (*watch)(segsim_reader *reader);
    /* Adds the samples of one more piece of the file, which may be none. There must be room. */
    bool (*read)(segsim_reader *reader, segsim_samples *samples, segsim_error *error);
    void (*close)(segsim_reader *reader);

    segsim_signal *signals;
    size_t signal_count;
    size_t name_bytes;
    const struct segsim_code_page *code_page; /* guessed for the names; NULL for Unicode */
    uint32_t sample_hz;                       /* 0 unless the file or the user states it */
    bool needs_rate;                          /* opening failed for lack of it */
    segsim_ns resolution;                     /* of the time stamps, rounded up */
    bool simulated;                           /* the file says that a simulator wrote it */
    bool untimed;                             /* the file has bytes, and the edges are made up */

    segsim_channel watched[SEGSIM_MAX_WATCHED]; /* fixed before the first read */
    size_t watched_count;
    segsim_channel_set kept; /* those that still matter */

    bool started;
    segsim_sample last;
    int64_t known_until; /* the capture lasts at least this long */
    double share_known;  /* roughly what part of the whole that is */
    bool ended;
    bool cut_short; /* its last line is a fragment, and was left out */

    char notes[SEGSIM_MAX_READER_NOTES][512];
    size_t note_count;
};

void segsim_reader_close(segsim_reader *reader);

/* Takes the lowest channel out of a set that is not empty. */
static inline unsigned segsim_take_channel(segsim_channel_set *set) {
    const unsigned index = (unsigned)__builtin_ctzll(*set);
    *set &= *set - 1;
    return index;
}

static inline segsim_channel_set segsim_channel_bit(size_t index) {
    return (segsim_channel_set)1 << index;
}

static inline segsim_channel_set segsim_changed_channels(const segsim_sample *a,
                                                         const segsim_sample *b) {
    return (a->low ^ b->low) | (a->high ^ b->high);
}

/* For the formats. */

/* `name` is in the file's encoding. Returns a signal of one bit, valid until the next is added. */
segsim_signal *segsim_reader_add_signal(segsim_reader *reader, const char *scope, const char *name,
                                        size_t source, segsim_error *error);

/* After the last signal has been added. It makes their names UTF-8. */
bool segsim_reader_finish_signals(segsim_reader *reader, segsim_error *error);

/* Tells the user what was guessed or left out, in whole sentences. A repeat is dropped. */
void segsim_reader_add_note(segsim_reader *reader, const char *format, ...) SEGSIM_PRINTF(2);

/* Adds the sample if it is the first, or differs from the last. */
static inline void segsim_reader_offer(segsim_reader *reader, segsim_samples *samples,
                                       segsim_sample sample) {
    if ((segsim_changed_channels(&sample, &reader->last) & reader->kept) || !reader->started) {
        reader->started = true;
        reader->last = sample;
        samples->list[samples->count++] = sample;
    }
}

#endif
