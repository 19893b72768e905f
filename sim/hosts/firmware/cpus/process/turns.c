/* The host's side of child/protocol.h. */
#include "sim/hosts/firmware/cpus/process/state.h"

#include <string.h>

#include "sim/base/units.h"
#include "sim/base/wall_clock.h"

static const segsim_ns real_time_for_a_run = 8 * SEGSIM_MS;
/* A longer wait means that segsim itself was suspended, which is not the child's fault. */
static const segsim_ns longest_counted_wait = 200 * SEGSIM_MS;

static segsim_ns from_child_time(const segsim_process *process, uint64_t time) {
    return process->started + segsim_min(time, SEGSIM_CHILD_FOREVER);
}

/* Moves towards `time`, and stops at a wake on the way. Returns whether the child may act then. */
static bool advance_to(segsim_process *process, segsim_ns time, segsim_ns until) {
    const segsim_ns next = segsim_min(time, process->wake_time);
    process->now = segsim_max(process->now, segsim_min(next, until));
    if (process->now >= until) {
        return false;
    }
    if (process->wake_time <= process->now) {
        process->wake_time = SEGSIM_NEVER;
        segsim_cpu_woke(&process->cpu);
        return false;
    }
    return true;
}

static void pass_turn(segsim_process *process, segsim_ns until) {
    segsim_child_memory *memory = process->child.memory;
    segsim_process_publish_inputs(process);
    memory->now = process->now - process->started;
    memory->limit = segsim_min(until, process->wake_time) - process->started;
    memory->log_count = 0;
    process->phase = SEGSIM_PROCESS_CHILDS_TURN;
    segsim_subprocess_pass_turn(&process->child);
}

static void take_turn(segsim_process *process, int request) {
    const segsim_child_memory *memory = process->child.memory;
    process->phase = SEGSIM_PROCESS_HOSTS_TURN;
    process->log_played = 0;
    process->log_count = (size_t)memory->log_count;
    process->request_time = from_child_time(process, memory->now);
    process->wait_end = from_child_time(process, memory->wake_time);
    if (process->log_count > SEGSIM_CHILD_LOG_SIZE || request > SEGSIM_CHILD_RESTART ||
        process->request_time < process->now) {
        process->log_count = 0;
        process->request_time = process->now;
        segsim_process_explain_damage(process);
    } else if (request == SEGSIM_SUBPROCESS_GONE) {
        segsim_process_explain_exit(process);
    } else if (request != SEGSIM_SUBPROCESS_BUSY) {
        const size_t length = strnlen(memory->text, sizeof memory->text - 1);
        memcpy(process->text, memory->text, length);
        process->text[length] = '\0';
        process->request = (segsim_child_request)request;
    }
    if (process->request != SEGSIM_CHILD_WAIT) {
        segsim_subprocess_flush(&process->child, &process->cpu.console);
    }
}

static void restart(segsim_process *process) {
    if (process->restarts++ == 0) {
        segsim_cpu_add_note(&process->cpu, "The program restarted the MCU after %s.",
                            segsim_format_duration(process->now).text);
    }
    segsim_subprocess_close(&process->child);
    segsim_process_release_pins(process);
    process->phase = SEGSIM_PROCESS_OFF;
    /* Some time must pass, or a program that restarts at once would never end. */
    process->started = segsim_max(process->wait_end, process->now + 100 * SEGSIM_MS);
}

/* Takes one step of the host's turn. Returns false if the program has failed. */
static bool serve(segsim_process *process, segsim_ns until, segsim_error *error) {
    while (process->log_played < process->log_count) {
        const segsim_child_entry entry = process->child.memory->log[process->log_played];
        if (advance_to(process,
                       segsim_min(from_child_time(process, entry.time), process->request_time),
                       until)) {
            process->log_played++;
            segsim_process_play_entry(process, &entry);
        } else if (process->now >= until) {
            return true;
        }
    }
    const bool waits = process->request == SEGSIM_CHILD_WAIT && !process->interrupted;
    if (!advance_to(process, segsim_max(process->request_time, waits ? process->wait_end : 0),
                    until)) {
        return true;
    }
    switch (process->request) {
    case SEGSIM_CHILD_NOTE:
        segsim_cpu_add_note(&process->cpu, "%s", process->text);
        pass_turn(process, until);
        break;
    case SEGSIM_CHILD_WAIT:
        pass_turn(process, until);
        break;
    case SEGSIM_CHILD_RESTART:
        restart(process);
        break;
    case SEGSIM_CHILD_END:
        segsim_subprocess_close(&process->child);
        process->phase = SEGSIM_PROCESS_ENDED;
        break;
    case SEGSIM_CHILD_FAIL:
        segsim_subprocess_kill(&process->child);
        segsim_process_report_failure(process, error);
        return false;
    }
    return true;
}

static bool start(segsim_process *process, segsim_ns until, segsim_error *error) {
    if (!segsim_subprocess_start(&process->child, (const char *const *)process->argv, error)) {
        return false;
    }
    process->stall = (segsim_process_stall){0};
    process->input_sent = 0;
    process->voltages_changed = true;
    pass_turn(process, until);
    return true;
}

static bool step(segsim_process *process, segsim_ns until, segsim_error *error) {
    switch (process->phase) {
    case SEGSIM_PROCESS_OFF:
        return !advance_to(process, process->started, until) || start(process, until, error);
    case SEGSIM_PROCESS_HOSTS_TURN:
        return serve(process, until, error);
    case SEGSIM_PROCESS_ENDED:
        advance_to(process, SEGSIM_NEVER, until);
        break;
    case SEGSIM_PROCESS_CHILDS_TURN: {
        const int request = segsim_subprocess_await(&process->child, &process->cpu.console);
        if (request != SEGSIM_SUBPROCESS_BUSY) {
            take_turn(process, request);
        }
        break;
    }
    }
    return true;
}

segsim_cpu_event segsim_process_run(segsim_cpu *cpu, segsim_ns until, segsim_error *error) {
    segsim_process *process = (segsim_process *)cpu;
    const segsim_ns began = segsim_wall_clock();
    while (process->now < until) {
        if (!step(process, until, error)) {
            return SEGSIM_CPU_CRASHED;
        }
        /* Only the child's turn takes long, and so it is there that a run is cut short. */
        const segsim_ns spent =
            process->phase == SEGSIM_PROCESS_CHILDS_TURN ? segsim_wall_clock() - began : 0;
        if (spent < real_time_for_a_run) {
            continue;
        }
        if (!segsim_process_end_if_stalled(process, segsim_min(spent, longest_counted_wait))) {
            break;
        }
        take_turn(process, SEGSIM_SUBPROCESS_BUSY);
    }
    segsim_subprocess_flush(&process->child, &cpu->console);
    return SEGSIM_CPU_PAUSED;
}
