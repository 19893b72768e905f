#include "frontend/window/state/scope.h"

#include <math.h>

static segsim_ns allowed_span(segsim_ns span) {
    return segsim_min(segsim_max(span, SEGSIM_SHORTEST_SPAN), SEGSIM_LONGEST_SPAN);
}

static segsim_ns earlier(segsim_ns time, segsim_ns by) {
    return time - segsim_min(time, by);
}

static segsim_ns frame_length(const segsim_sim *sim) {
    const unsigned cycles =
        segsim_spec_frame_cycles(segsim_sim_board(sim)->chip, segsim_sim_registers(sim).grids);
    return segsim_time_of_cycle(cycles, segsim_sim_oscillator_hz(sim));
}

void segsim_scope_show_scan(segsim_scope *scope, const segsim_sim *sim) {
    scope->follow = SEGSIM_FOLLOW_SCAN;
    scope->span = allowed_span(2 * frame_length(sim));
}

void segsim_scope_show_bus(segsim_scope *scope, const segsim_history *history) {
    const segsim_ring *log = &history->log;
    scope->follow = SEGSIM_FOLLOW_BUS;
    scope->span = 300 * SEGSIM_US;
    if (log->end != log->first) {
        const segsim_transaction *last = segsim_ring_at(log, log->end - 1);
        scope->span = allowed_span((last->end - last->start) * 10 / 9);
    }
}

void segsim_scope_show_moment(segsim_scope *scope, segsim_ns start, segsim_ns end) {
    scope->follow = SEGSIM_FOLLOW_NOTHING;
    scope->span = allowed_span((end - start) * 10 / 9);
    scope->start = earlier(start + (end - start) / 2, scope->span / 2);
    scope->mark = start;
}

/* The end of the last whole key scan, which on some chips takes two frames. */
static segsim_ns last_scan_end(const segsim_history *history) {
    const segsim_sim *sim = history->sim;
    const segsim_spec *spec = segsim_sim_board(sim)->chip;
    const segsim_ns frame = frame_length(sim);
    const segsim_ns end = earlier(segsim_sim_frame_end(sim), frame);
    if (spec->keys.ks_lines <= SEGSIM_KS_PER_FRAME) {
        return end;
    }
    /* Only the first of the two ends in a pulse on KS8. */
    const segsim_change *before = segsim_history_change(
        history, segsim_ring_current(&history->changes, earlier(end, SEGSIM_US)));
    const uint16_t segs = (uint16_t)(before->levels >> SEGSIM_PIN_SEG1);
    const bool halfway = (segs ^ segsim_inactive_segs(spec)) >> (SEGSIM_KS_PER_FRAME - 1) & 1;
    return halfway ? earlier(end, frame) : end;
}

void segsim_scope_follow(segsim_scope *scope, const segsim_history *history, bool smoothly) {
    const segsim_ns now = segsim_sim_now(history->sim);
    const segsim_ns margin = scope->span / 20;
    if (scope->follow == SEGSIM_FOLLOW_SCAN) {
        scope->start = earlier(smoothly ? now + margin : last_scan_end(history), scope->span);
    } else if (scope->follow == SEGSIM_FOLLOW_BUS) {
        const bool at_rest = history->bus_edges && !segsim_history_bus_open(history);
        scope->start = earlier((at_rest ? history->last_bus_edge : now) + margin, scope->span);
    }
}

static segsim_ns shifted(segsim_ns time, double by) {
    const segsim_ns distance = (segsim_ns)llround(fabs(by));
    return by < 0 ? earlier(time, distance) : time + distance;
}

segsim_ns segsim_scope_time_at(const segsim_scope *scope, double position) {
    return shifted(scope->start, position * (double)scope->span);
}

double segsim_scope_position_of(const segsim_scope *scope, segsim_ns time) {
    return (double)(int64_t)(time - scope->start) / (double)scope->span;
}

void segsim_scope_zoom(segsim_scope *scope, double factor, double position) {
    const segsim_ns pivot = segsim_scope_time_at(scope, position);
    scope->span = allowed_span((segsim_ns)((double)scope->span * factor));
    scope->start = shifted(pivot, -position * (double)scope->span);
}

void segsim_scope_pan(segsim_scope *scope, double spans, segsim_ns now) {
    scope->follow = SEGSIM_FOLLOW_NOTHING;
    scope->start = segsim_min(segsim_scope_time_at(scope, spans), earlier(now, scope->span / 10));
}
