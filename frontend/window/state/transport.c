#include "frontend/window/state/transport.h"

#include "frontend/window/state/wall_clock.h"

enum {
    FASTEST_SLOW_MOTION = -3, /* a slot or so for each picture */
    RUNS_BETWEEN_LOOKS = 1000,
};

/* Nothing foretells a bus edge, so a step creeps up on it, by less than the shortest legal pulse.
 */
static const segsim_ns creep = 250;
static const segsim_ns longest_step = 5 * SEGSIM_SECOND;
static const segsim_ns longest_run = 10 * SEGSIM_MS;
static const segsim_ns waveform_before_seek = 5 * SEGSIM_SECOND;

static const struct {
    double rate;
    const char *name;
} speeds[SEGSIM_FASTEST - SEGSIM_SLOWEST + 1] = {
    {1.0 / 1000, "1/1000"},
    {1.0 / 300, "1/300"},
    {1.0 / 100, "1/100"},
    {1.0 / 30, "1/30"},
    {1.0 / 10, "1/10"},
    {1.0 / 3, "1/3"},
    {1, "1×"},
    {3, "3×"},
    {10, "10×"},
    {30, "30×"},
    {100, "100×"},
};

double segsim_transport_rate(const segsim_transport *transport) {
    return speeds[transport->speed - SEGSIM_SLOWEST].rate;
}

const char *segsim_transport_speed_name(const segsim_transport *transport) {
    return speeds[transport->speed - SEGSIM_SLOWEST].name;
}

bool segsim_transport_busy(const segsim_transport *transport, const segsim_session *session) {
    return transport->goal != SEGSIM_GOAL_NONE ||
           (!transport->paused && (transport->stop_at || !segsim_session_finished(session)));
}

bool segsim_transport_behind(const segsim_transport *transport) {
    return !transport->paused && transport->keeping_up > 0 && transport->keeping_up < 0.8;
}

static uint64_t cycles_left_in_frame(const segsim_sim *sim) {
    const segsim_ns frame_end = segsim_sim_frame_end(sim);
    uint64_t cycles =
        segsim_cycles_at(frame_end - segsim_sim_now(sim) - 1, segsim_sim_oscillator_hz(sim));
    while (segsim_sim_time_of_edge(sim, cycles) < frame_end) {
        cycles++;
    }
    return cycles;
}

static segsim_ns end_of_slot(const segsim_sim *sim) {
    const unsigned slot = segsim_sim_board(sim)->chip->slot_cycles;
    return segsim_sim_time_of_edge(sim, (cycles_left_in_frame(sim) - 1) % slot + 1);
}

unsigned segsim_slot_shown(const segsim_sim *sim) {
    const segsim_spec *spec = segsim_sim_board(sim)->chip;
    const unsigned frame = segsim_spec_frame_cycles(spec, segsim_sim_registers(sim).grids);
    return (unsigned)(frame - 1 - cycles_left_in_frame(sim) % frame) / spec->slot_cycles;
}

static uint64_t count_for(segsim_goal goal, const segsim_session *session) {
    if (goal == SEGSIM_GOAL_EDGE) {
        return session->history.bus_edges;
    }
    return goal == SEGSIM_GOAL_TRANSACTION ? session->history.transactions : 0;
}

void segsim_transport_step(segsim_transport *transport, const segsim_session *session,
                           segsim_goal goal) {
    const segsim_sim *sim = session->rig->sim;
    transport->paused = true;
    transport->goal = goal;
    transport->goal_count = count_for(goal, session);
    transport->slow_motion = goal == SEGSIM_GOAL_SLOT;
    transport->shutter_opened = segsim_sim_now(sim);
    if (goal == SEGSIM_GOAL_SLOT) {
        transport->goal_time = end_of_slot(sim);
    } else if (goal == SEGSIM_GOAL_FRAME) {
        transport->goal_time = segsim_sim_frame_end(sim);
    } else {
        transport->goal_time = segsim_sim_now(sim) + longest_step;
    }
}

void segsim_transport_seek(segsim_transport *transport, segsim_ns time) {
    transport->goal = SEGSIM_GOAL_SEEK;
    transport->goal_time = time;
    transport->goal_count = 0;
    transport->slow_motion = false;
}

static void run_a_while(segsim_session *session, segsim_ns until) {
    const bool leaps = !segsim_sim_ticks(session->rig->sim);
    segsim_session_run(
        session, leaps ? until : segsim_min(until, segsim_session_now(session) + longest_run));
}

static void seek_on(segsim_session *session, segsim_ns time) {
    const bool far = time - segsim_session_now(session) > waveform_before_seek;
    segsim_history_watch_pins(&session->history, !far);
    run_a_while(session, far ? time - waveform_before_seek : time);
}

static bool goal_reached(const segsim_transport *transport, const segsim_session *session) {
    return count_for(transport->goal, session) != transport->goal_count ||
           segsim_session_now(session) >= transport->goal_time;
}

static bool bus_is_dead(const segsim_session *session) {
    return !session->host_plays && session->console.phase == SEGSIM_CONSOLE_IDLE &&
           segsim_deeds_due(&session->deeds) == SEGSIM_NEVER;
}

static void pursue_goal(segsim_transport *transport, segsim_session *session) {
    const bool creeps =
        transport->goal == SEGSIM_GOAL_EDGE || transport->goal == SEGSIM_GOAL_TRANSACTION;
    if (goal_reached(transport, session) || (creeps && bus_is_dead(session))) {
        transport->goal_missed =
            creeps && count_for(transport->goal, session) == transport->goal_count;
        transport->goal = SEGSIM_GOAL_NONE;
    } else if (creeps) {
        for (int i = 0; i < RUNS_BETWEEN_LOOKS && !goal_reached(transport, session); i++) {
            segsim_session_run(session, (segsim_session_now(session) / creep + 1) * creep);
        }
    } else {
        seek_on(session, transport->goal_time);
    }
}

static void play(segsim_transport *transport, segsim_session *session, segsim_ns elapsed,
                 segsim_ns deadline) {
    const segsim_ns start = segsim_session_now(session);
    const segsim_ns wanted = (segsim_ns)((double)elapsed * segsim_transport_rate(transport)) + 1;
    const segsim_ns until =
        segsim_min(start + wanted, transport->stop_at ? transport->stop_at : SEGSIM_NEVER);
    transport->slow_motion = transport->speed <= FASTEST_SLOW_MOTION;
    transport->shutter_opened = start;
    bool more = true;
    do {
        run_a_while(session, until);
        more = segsim_session_now(session) < until && segsim_transport_busy(transport, session);
    } while (more && segsim_wall_clock() < deadline);
    const double share = more ? (double)(segsim_session_now(session) - start) / (double)wanted : 1;
    transport->keeping_up =
        transport->keeping_up > 0 ? 0.9 * transport->keeping_up + 0.1 * share : 1;
}

void segsim_transport_tick(segsim_transport *transport, segsim_session *session, segsim_ns elapsed,
                           segsim_ns deadline) {
    if (transport->goal != SEGSIM_GOAL_SEEK) {
        segsim_history_watch_pins(&session->history, true); /* a seek may have been given up */
    } else if (transport->goal_time < segsim_session_now(session)) {
        segsim_session_rewind(session);
    }
    if (transport->goal != SEGSIM_GOAL_NONE) {
        do {
            pursue_goal(transport, session);
        } while (transport->goal != SEGSIM_GOAL_NONE && segsim_wall_clock() < deadline);
    } else if (segsim_transport_busy(transport, session)) {
        play(transport, session, elapsed, deadline);
    }
}
