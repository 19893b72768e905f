#include "sim/hosts/crosscheck/shrink.h"

#include <stdlib.h>

enum {
    /* Effort is counted in oscillator cycles of the RTL. The most takes a few seconds. */
    MOST_EFFORT = 50000000,
    COST_OF_AN_EVENT = 3,
    COST_OF_A_TRIAL = 2000,
    PLAIN_PAUSE = 5000, /* ns: half a period of a 100 kHz bus */
};

typedef struct shrinker {
    segsim_episode *best;
    segsim_comparison *comparison;
    segsim_episode trial; /* has room for all of `best`, which never grows */
    uint64_t effort;
} shrinker;

/* Starts a trial with the best episode's board and no events. */
static void begin_trial(shrinker *work) {
    const segsim_episode old = work->trial;
    work->trial = *work->best;
    work->trial.events = old.events;
    work->trial.room = old.room;
    work->trial.count = 0;
}

/* Waits in a row become one, as they do in a scenario. */
static void keep(shrinker *work, segsim_event event) {
    segsim_episode *trial = &work->trial;
    segsim_event *last = trial->count ? &trial->events[trial->count - 1] : NULL;
    if (event.kind == SEGSIM_EVENT_WAIT && last && last->kind == SEGSIM_EVENT_WAIT) {
        last->wait += event.wait;
        last->boundary = event.boundary > last->boundary ? event.boundary : last->boundary;
    } else if (event.kind != SEGSIM_EVENT_WAIT || event.wait) {
        trial->events[trial->count++] = event;
    }
}

static void keep_range(shrinker *work, size_t from, size_t to) {
    for (size_t i = from; i < to; i++) {
        keep(work, work->best->events[i]);
    }
}

/* Plays the trial. If it too has a mismatch, it is cut off there and becomes the best. */
static bool trial_fails(shrinker *work) {
    segsim_episode *trial = &work->trial;
    segsim_error error;
    segsim_module *module = work->effort < MOST_EFFORT
                                ? segsim_episode_open(trial, segsim_lockstep_engine, &error)
                                : NULL;
    if (!module) {
        return false;
    }
    size_t played = 0;
    while (played < trial->count && !segsim_module_mismatch(module, NULL)) {
        segsim_event_apply(&trial->events[played++], module);
    }
    const segsim_comparison comparison = segsim_comparison_of(module);
    work->effort += COST_OF_A_TRIAL + COST_OF_AN_EVENT * played +
                    segsim_cycles_at(segsim_now(module), trial->oscillator_hz);
    segsim_module_destroy(module);
    if (comparison.mismatch.found) {
        const segsim_episode old = *work->best;
        trial->count = played;
        *work->best = *trial;
        *work->comparison = comparison;
        *trial = old;
    }
    return comparison.mismatch.found;
}

/* The index `pieces` boundaries after `from`, or the end. */
static size_t skip_pieces(const segsim_episode *episode, size_t from, size_t pieces,
                          segsim_boundary boundary) {
    while (pieces && ++from < episode->count) {
        pieces -= episode->events[from].boundary >= boundary;
    }
    return from;
}

/* Removes the events. If the fault depends on when later ones come, a wait takes their place. */
static bool drop_range(shrinker *work, size_t from, size_t to) {
    segsim_event gap = {.kind = SEGSIM_EVENT_WAIT, .boundary = work->best->events[from].boundary};
    bool acts = false;
    for (size_t i = from; i < to; i++) {
        const segsim_event *event = &work->best->events[i];
        acts |= event->kind != SEGSIM_EVENT_WAIT;
        gap.wait += event->kind == SEGSIM_EVENT_WAIT ? event->wait : 0;
    }
    begin_trial(work);
    keep_range(work, 0, from);
    keep_range(work, to, work->best->count);
    if (trial_fails(work)) {
        return true;
    }
    begin_trial(work);
    keep_range(work, 0, from);
    keep(work, gap);
    keep_range(work, to, work->best->count);
    return acts && gap.wait && trial_fails(work);
}

/* Delta debugging: runs of pieces, from the longest that fit down to single ones. */
static void drop_pieces(shrinker *work, segsim_boundary boundary, size_t longest_run) {
    for (size_t run = longest_run; run; run /= 2) {
        for (size_t from = 0; from < work->best->count && work->effort < MOST_EFFORT;) {
            const size_t to = skip_pieces(work->best, from, run, boundary);
            from = drop_range(work, from, to) ? from : to;
        }
    }
}

/* Tries the best episode with one event changed. */
static bool replace_event(shrinker *work, size_t index, segsim_event event) {
    begin_trial(work);
    keep_range(work, 0, index);
    keep(work, event);
    keep_range(work, index + 1, work->best->count);
    return trial_fails(work);
}

/* Removes whole scans first, since that leaves later events at the same place in the scan. */
static void shorten_wait(shrinker *work, size_t index) {
    const segsim_episode *best = work->best;
    const uint64_t scan = segsim_spec_scan_cycles(best->chip, best->chip->max_grids);
    const segsim_ns period = segsim_time_of_cycle(scan, best->oscillator_hz);
    segsim_event event = best->events[index];
    if (event.wait > period) {
        segsim_event shorter = event;
        shorter.wait = (event.wait - 1) % period + 1;
        event = replace_event(work, index, shorter) ? shorter : event;
    }
    do {
        event.wait /= 2;
    } while (event.wait > PLAIN_PAUSE && index < best->count && replace_event(work, index, event));
}

static void release_keys(shrinker *work, size_t index) {
    segsim_event event = work->best->events[index];
    for (segsim_keys rest = event.keys; rest && index < work->best->count; rest &= rest - 1) {
        segsim_event fewer = event;
        fewer.keys &= ~(rest & -rest);
        event = replace_event(work, index, fewer) ? fewer : event;
    }
}

static void simplify_events(shrinker *work) {
    for (size_t i = 0; i < work->best->count; i++) {
        if (work->best->events[i].kind == SEGSIM_EVENT_WAIT) {
            shorten_wait(work, i);
        } else if (work->best->events[i].kind == SEGSIM_EVENT_KEYS) {
            release_keys(work, i);
        }
    }
}

/* Each of these makes the trial, a copy of the best, more like everyday use. */

static void own_keys_only(segsim_episode *trial) {
    const segsim_keys own = segsim_own_keys(trial->chip);
    for (size_t i = 0; i < trial->count; i++) {
        if (trial->events[i].kind == SEGSIM_EVENT_KEYS) {
            trial->events[i].keys &= own;
        }
    }
}

static void plain_board(segsim_episode *trial) {
    trial->key_diodes = true;
    trial->capacitance_pf = 0;
}

static void nominal_oscillator(segsim_episode *trial) {
    const uint64_t hz = trial->oscillator_hz;
    trial->oscillator_hz = trial->chip->oscillator_hz;
    for (size_t i = 0; i < trial->count; i++) {
        segsim_event *event = &trial->events[i];
        if (event->kind == SEGSIM_EVENT_WAIT && segsim_cycles_at(event->wait, (uint32_t)hz)) {
            event->wait = event->wait * hz / trial->oscillator_hz;
        }
    }
}

static void even_clock(segsim_episode *trial) {
    for (size_t i = 0; i < trial->count; i++) {
        segsim_event *event = &trial->events[i];
        if (event->kind == SEGSIM_EVENT_WAIT && event->wait < (segsim_ns)2 * PLAIN_PAUSE) {
            event->wait = PLAIN_PAUSE;
        }
    }
}

static void try_plainer(shrinker *work, void (*change)(segsim_episode *trial)) {
    begin_trial(work);
    keep_range(work, 0, work->best->count);
    change(&work->trial);
    trial_fails(work);
}

void segsim_shrink(segsim_episode *episode, segsim_comparison *comparison) {
    shrinker work = {episode, comparison, {.room = episode->count}, 0};
    work.trial.events = episode->count ? malloc(episode->count * sizeof *episode->events) : NULL;
    if (!work.trial.events) {
        return;
    }
    try_plainer(&work, own_keys_only);
    size_t before = 0;
    do {
        before = episode->count;
        drop_pieces(&work, SEGSIM_BOUNDARY_TRANSACTION, 64);
        try_plainer(&work, plain_board);
        try_plainer(&work, nominal_oscillator);
        drop_pieces(&work, SEGSIM_BOUNDARY_BYTE, 4);
        simplify_events(&work);
        try_plainer(&work, even_clock);
    } while (episode->count < before);
    free(work.trial.events);
}
