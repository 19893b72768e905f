/* Reads an analog channel as logic. A format passes over its file twice:
 *
 *  1. It gives each voltage to segsim_histogram_add(), and then calls segsim_threshold_choose().
 *  2. It gives each voltage to segsim_threshold_compare(), and stamps each row of them with
 *     segsim_crossings_time().
 *
 * It points the signal's `threshold` at the result, which the run then reports. It also sets the
 * reader's sample rate, since interpolated times no longer show it. */
#ifndef SEGSIM_FORMATS_THRESHOLD_H
#define SEGSIM_FORMATS_THRESHOLD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/base/units.h"

enum {
    SEGSIM_HISTOGRAM_BINS = 2 * 15 * 64 + 1 /* 0 V, and 15 octaves to each side of it */
};

/* How often a channel had each voltage. Start from {0}. */
typedef struct segsim_histogram {
    uint64_t all[SEGSIM_HISTOGRAM_BINS];
    uint64_t steady[SEGSIM_HISTOGRAM_BINS]; /* those that were close to the one before */
    double last;
} segsim_histogram;

/* A Schmitt trigger, and the levels from which it was chosen. All are in volts. */
typedef struct segsim_threshold {
    double volts;
    double hysteresis; /* to each side */
    bool given;        /* by the user */
    bool surveyed;     /* the levels are known */
    double low;
    double high;     /* equal to `low` if the channel is flat, or only noise */
    bool has_middle; /* it also rests between them, as when an ACK meets a driven high */
    double middle;

    bool started;
    bool is_high;
    double last;
} segsim_threshold;

/* The edges between one row of voltages and the next. Start each row from {0}. */
typedef struct segsim_crossings {
    unsigned count;
    double earliness; /* the sum of how long each came before the row, in sample periods */
} segsim_crossings;

/* Here and below, a NaN is a gap in the recording. */
void segsim_histogram_add(segsim_histogram *histogram, double volts);

/* With the user's threshold, the histogram may be empty. */
segsim_threshold segsim_threshold_choose(const segsim_histogram *histogram,
                                         segsim_signed_voltage given);

/* Whether the channel is high after this voltage. An edge is added to `crossings`. */
bool segsim_threshold_compare(segsim_threshold *threshold, double volts,
                              segsim_crossings *crossings);

/* When the edges happened: after `before`, the time of the last row, and by `now`. They share one
 * time, since two samples cannot show the order of edges that are quicker than they are. */
int64_t segsim_crossings_time(segsim_crossings crossings, int64_t before, int64_t now);

/* Adds words such as "switches at 2.5 V (its levels are 0 V and 5 V)" to the string in `buffer`. */
void segsim_threshold_describe(const segsim_threshold *threshold, char *buffer, size_t size);

#endif
