#include "frontend/cli/play.h"

#include "frontend/cli/learn_advice.h"
#include "sim/base/memory_shortage.h"
#include "sim/outputs/font/system_font.h"
#include "sim/outputs/report/report.h"

bool segsim_play(segsim_testbench *testbench, const segsim_recording_paths *paths,
                 segsim_run_logs *run_logs, segsim_progress *progress, segsim_error *error) {
    segsim_recording recording;
    if (!segsim_recording_start(&recording, testbench, paths, error)) {
        return false;
    }
    segsim_host_status status = SEGSIM_HOST_RUNNING;
    while (status == SEGSIM_HOST_RUNNING && !segsim_interrupted() &&
           segsim_recording_flush(&recording)) {
        status = segsim_testbench_advance(testbench, error);
        if (progress && progress->enabled && testbench->host->progress) {
            segsim_progress_show(progress,
                                 testbench->host->progress(testbench->host, testbench->module));
        }
    }
    if (progress) {
        segsim_progress_clear(progress);
    }
    segsim_testbench_conclude(testbench);
    segsim_recording_add_notes(&recording, testbench);
    if (!segsim_check_memory_shortage(error) || status == SEGSIM_HOST_BROKEN ||
        (run_logs && !segsim_run_logs_finish(run_logs, error))) {
        segsim_recording_discard(&recording);
        return false;
    }
    const bool draws = paths->png || paths->gif;
    segsim_font *font = draws ? segsim_system_font_open() : NULL;
    const bool written = segsim_recording_finish(&recording, font, error);
    segsim_note_missing_font(testbench, font);
    segsim_system_font_close(font);
    return written;
}

static bool print_json(const segsim_testbench *testbench, segsim_run_logs *run_logs,
                       segsim_error *error) {
    cJSON *report = segsim_report_json(testbench);
    if (segsim_interrupted()) {
        cJSON_AddTrueToObject(report, "interrupted");
    }
    const bool printed = segsim_print_report_json(stdout, report, run_logs);
    cJSON_Delete(report);
    putchar('\n');
    return printed || SEGSIM_FAIL(error, "out of memory");
}

static void print_text(const segsim_testbench *testbench, segsim_run_logs *run_logs, bool strict) {
    const segsim_terminal terminal = segsim_terminal_on(stdout);
    segsim_print_outcome(terminal, testbench, run_logs, strict);
    segsim_print_last_words(terminal, testbench, !segsim_interrupted());
    if (segsim_interrupted()) {
        segsim_say(terminal, SEGSIM_INK_YELLOW, "Interrupted before the end.\n");
    }
}

static segsim_exit report_on(segsim_testbench *testbench, segsim_run_logs *run_logs,
                             const segsim_arguments *arguments) {
    segsim_error error;
    segsim_progress progress = segsim_progress_start();
    if (!segsim_play(testbench, &arguments->recording, run_logs, &progress, &error)) {
        return segsim_refuse(&error);
    }
    segsim_advise_on_learning(testbench, arguments);
    segsim_hold_interrupts(true);
    if (!arguments->values[SEGSIM_FLAG_JSON]) {
        print_text(testbench, run_logs, arguments->values[SEGSIM_FLAG_STRICT]);
    } else if (!print_json(testbench, run_logs, &error)) {
        return segsim_refuse(&error);
    }
    if (segsim_interrupted()) {
        return SEGSIM_EXIT_INTERRUPTED;
    }
    return segsim_testbench_failed(testbench, arguments->values[SEGSIM_FLAG_STRICT])
               ? SEGSIM_EXIT_FAILED
               : SEGSIM_EXIT_OK;
}

segsim_exit segsim_play_and_report(segsim_testbench_opener *open,
                                   const segsim_arguments *arguments) {
    segsim_error error;
    segsim_testbench testbench = {0};
    if (!open(&testbench, arguments->operands[0], &arguments->options, &error)) {
        return segsim_refuse(&error);
    }
    segsim_catch_interrupts();
    const bool logs = arguments->values[SEGSIM_FLAG_LOG];
    const bool keeps_run_log = logs || !arguments->values[SEGSIM_FLAG_JSON];
    segsim_run_logs run_logs = {0};
    if (keeps_run_log) {
        segsim_run_logs_start(&run_logs, testbench.circuit, logs);
    }
    const segsim_exit status = report_on(&testbench, keeps_run_log ? &run_logs : NULL, arguments);
    segsim_run_logs_close(&run_logs);
    segsim_testbench_close(&testbench);
    return status;
}
