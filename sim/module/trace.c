#include "sim/module/trace.h"

#include <stdlib.h>

#include "sim/base/memory_shortage.h"

enum {
    FIRST_CAPACITY = SEGSIM_TRACE_LIMIT / 16 /* so that it grows to the limit exactly */
};

bool segsim_trace_grow(segsim_trace *trace) {
    if (trace->capacity == SEGSIM_TRACE_LIMIT) {
        trace->full = true;
        return false;
    }
    const size_t capacity = trace->capacity ? 4 * trace->capacity : FIRST_CAPACITY;
    segsim_trace_event *events = realloc(trace->events, capacity * sizeof *events);
    if (events) {
        trace->events = events;
        trace->capacity = capacity;
    } else {
        segsim_note_memory_shortage();
    }
    trace->full = !events;
    return events;
}

bool segsim_trace_reserve_all(segsim_trace *trace) {
    while (!trace->full && trace->capacity < SEGSIM_TRACE_LIMIT) {
        segsim_trace_grow(trace);
    }
    return trace->capacity == SEGSIM_TRACE_LIMIT;
}

void segsim_trace_free(segsim_trace *trace) {
    free(trace->events);
    *trace = (segsim_trace){0};
}

size_t segsim_trace_edges(const segsim_trace *trace, segsim_line line) {
    size_t edges = 0;
    for (size_t i = 1; i < trace->count; i++) {
        edges += (trace->events[i - 1].low ^ trace->events[i].low) >> line & 1;
    }
    return edges;
}
