/* What the user did and when, so that it can be done again after a seek backwards. */
#ifndef SEGSIM_WINDOW_DEEDS_H
#define SEGSIM_WINDOW_DEEDS_H

#include "models/keys.h"
#include "sim/base/clock.h"

enum {
    SEGSIM_MAX_DEEDS = 1 << 14
};

typedef struct segsim_deed {
    segsim_ns time;
    char *line;       /* for the console, or else NULL */
    segsim_keys keys; /* all that the user held from then on */
} segsim_deed;

/* All 0 to begin with. */
typedef struct segsim_deeds {
    segsim_deed list[SEGSIM_MAX_DEEDS];
    size_t count;
    size_t done;     /* the rest lie in the future */
    bool incomplete; /* some did not fit */
} segsim_deeds;

void segsim_deeds_clear(segsim_deeds *deeds);

/* Adds one that has just been done, in place of the future. `line` is copied. */
void segsim_deeds_add(segsim_deeds *deeds, segsim_ns time, const char *line, segsim_keys keys);

static inline segsim_ns segsim_deeds_due(const segsim_deeds *deeds) {
    return deeds->done < deeds->count ? deeds->list[deeds->done].time : SEGSIM_NEVER;
}

#endif
