#include "sim/module/trace.h"

#include <stdlib.h>

#include "sim/base/memory_shortage.h"

enum {
    FIRST_CAPACITY = 512
};

bool segsim_trace_grow(segsim_trace *trace) {
    const size_t capacity = trace->capacity ? 4 * trace->capacity : FIRST_CAPACITY;
    segsim_trace_event *events =
        capacity <= SEGSIM_TRACE_LIMIT ? realloc(trace->events, capacity * sizeof *events) : NULL;
    if (events) {
        trace->events = events;
        trace->capacity = capacity;
    } else if (capacity <= SEGSIM_TRACE_LIMIT) {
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
