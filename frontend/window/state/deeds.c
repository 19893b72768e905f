#include "frontend/window/state/deeds.h"

#include <stdlib.h>
#include <string.h>

static void forget_future(segsim_deeds *deeds) {
    while (deeds->count > deeds->done) {
        free(deeds->list[--deeds->count].line);
    }
}

void segsim_deeds_clear(segsim_deeds *deeds) {
    deeds->done = 0;
    deeds->incomplete = false;
    forget_future(deeds);
}

void segsim_deeds_add(segsim_deeds *deeds, segsim_ns time, const char *line, segsim_keys keys) {
    forget_future(deeds);
    char *copy = line && deeds->count < SEGSIM_MAX_DEEDS ? strdup(line) : NULL;
    if (deeds->count == SEGSIM_MAX_DEEDS || (line && !copy)) {
        deeds->incomplete = true;
        return;
    }
    deeds->list[deeds->count++] = (segsim_deed){time, copy, keys};
    deeds->done = deeds->count;
}
