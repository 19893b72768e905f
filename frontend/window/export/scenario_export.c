#include "frontend/window/export/scenario_export.h"

#include "frontend/window/console/mcu_step.h"
#include "frontend/window/export/circuit_json.h"
#include "frontend/window/export/firmware_steps.h"
#include "frontend/window/export/step_json.h"
#include "frontend/window/export/verified_steps.h"

/* The host's fastest clock, so that every transaction fits in the time that it took, but none that
 * breaks the datasheet. */
static uint32_t bus_rate(const segsim_event_log *event_log) {
    if (event_log->shortest_clock > SEGSIM_MS) {
        return SEGSIM_DEFAULT_BUS_HZ;
    }
    segsim_ns period = event_log->shortest_clock;
    for (size_t i = 0; i < event_log->module_count; i++) {
        period = segsim_max(
            period, segsim_module_board(event_log->modules[i].module)->chip->ratings.clock_period);
    }
    return (uint32_t)(SEGSIM_SECOND / period);
}

/* Verifying plays a console line to its end, which would block the window if much of it is left. */
static void drop_long_line(segsim_session *session, segsim_event_log *event_log) {
    if (event_log->in_step && !event_log->full && segsim_console_far_from_done(&session->console)) {
        do {
            event_log->event_count--;
        } while (event_log->events[event_log->event_count].kind != SEGSIM_LOGGED_STEP);
        segsim_transcript_say(&session->console.transcript, SEGSIM_MESSAGE_WARNING,
                              "The recording ends before the line that is still running.");
    }
}

static bool write_traffic(segsim_session *session, segsim_event_log *event_log,
                          segsim_writer *writer, segsim_scenario_head *head, segsim_error *error) {
    const uint32_t bus_hz = bus_rate(event_log);
    segsim_module_config configs[SEGSIM_MAX_MODULES];
    for (size_t i = 0; i < segsim_session_module_count(session); i++) {
        configs[i] = segsim_exported_config(session, i);
    }
    drop_long_line(session, event_log);
    segsim_event_log_sort(event_log);
    segsim_verified_steps verified;
    if (!segsim_verify_steps(event_log, configs, bus_hz, &verified, error)) {
        return false;
    }
    if (verified.pictures_missed) {
        segsim_transcript_say(&session->console.transcript, SEGSIM_MESSAGE_WARNING,
                              "The recording lacks %zu of the pictures shown: sending the same "
                              "bytes with correct timing does not give them.",
                              verified.pictures_missed);
    }
    head->bus_hz = bus_hz == SEGSIM_DEFAULT_BUS_HZ ? 0 : bus_hz;
    head->allowed = verified.errors;
    segsim_fold_repeats(verified.steps);
    segsim_write_steps(writer, verified.steps);
    return true;
}

static bool can_rerun_firmware(const segsim_session *session) {
    return session->source.kind == SEGSIM_SOURCE_FIRMWARE && session->host_plays &&
           !session->event_log.started && segsim_session_now(session) <= SEGSIM_MAX_TICKED_TIME;
}

/* Those of the command line that have come by now. False if a scenario cannot hold one. */
static bool add_timed_inputs(const segsim_session *session, segsim_event_log *event_log) {
    const segsim_options *options = &session->source.options;
    for (size_t i = 0; i < options->input_count; i++) {
        segsim_ns time = 0;
        segsim_mcu_input input;
        segsim_error ignored;
        if (!segsim_parse_timed_input(options->inputs[i].kind, options->inputs[i].text, &time,
                                      &input, &ignored) ||
            (time <= segsim_session_now(session) &&
             !segsim_log_mcu_input(event_log, time, &input))) {
            return false;
        }
    }
    return true;
}

static void write_firmware(segsim_session *session, segsim_event_log *event_log,
                           segsim_writer *writer, segsim_scenario_head *head) {
    /* The session's own verdicts may be those of a later time. */
    segsim_testbench judged = *session->testbench;
    segsim_verdict verdicts[SEGSIM_MAX_MODULES] = {0};
    judged.verdicts = verdicts;
    segsim_testbench_judge(&judged, true);
    for (size_t i = 0; i < judged.module_count; i++) {
        head->allowed |= segsim_diagnostics_failing(&verdicts[i].diagnostics, false);
    }
    segsim_event_log_sort(event_log);
    segsim_write_firmware_steps(writer, event_log);
}

static bool export_events(segsim_session *session, segsim_event_log *event_log, const char *path,
                          segsim_error *error) {
    char name[PATH_MAX + 16];
    snprintf(name, sizeof name, "Recorded from %s", segsim_source_title(&session->source));
    cJSON *more = cJSON_CreateObject();
    segsim_scenario_head head = {.name = name, .more = more};
    segsim_writer writer = {.out_of_memory = !more};
    const bool reruns = can_rerun_firmware(session) && add_timed_inputs(session, event_log);
    segsim_add_circuit_json(more, session, reruns, path);
    if (reruns) {
        write_firmware(session, event_log, &writer, &head);
    }
    if (reruns && session->host != session->testbench->host) {
        segsim_transcript_say(&session->console.transcript, SEGSIM_MESSAGE_NOTE,
                              "The recording starts a program, so play it with --run-native.");
    }
    const bool saved =
        (reruns || write_traffic(session, event_log, &writer, &head, error)) &&
        segsim_writer_save(&writer, &head, (segsim_destination){.path = path}, error);
    segsim_writer_free(&writer);
    cJSON_Delete(more);
    return saved;
}

bool segsim_export_scenario(segsim_session *session, const char *path, segsim_error *error) {
    segsim_event_log event_log;
    const bool saved = segsim_event_log_copy(&event_log, &session->event_log)
                           ? export_events(session, &event_log, path, error)
                           : SEGSIM_FAIL(error, "out of memory");
    segsim_event_log_destroy(&event_log);
    return saved;
}
