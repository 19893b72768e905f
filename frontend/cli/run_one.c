#include "frontend/cli/run_one.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/base/error_details.h"
#include "sim/base/text.h"
#include "sim/hosts/scenario/scenario.h"
#include "sim/hosts/scenario/screenshot.h"

typedef struct job {
    const char *path;
    const segsim_arguments *arguments;
    bool colour;
    segsim_testbench testbench;
    segsim_run_logs *run_logs; /* NULL without --log */
    segsim_text_buffer *output;
    segsim_run_result *result;
} job;

static bool open_buffer(segsim_text_buffer *buffer, bool on_disk) {
    buffer->on_disk = on_disk;
    buffer->stream = on_disk ? tmpfile() : open_memstream(&buffer->text, &buffer->size);
    return buffer->stream;
}

/* A stream in memory is closed, which frees its working buffer: that is larger than most reports.
 */
static bool end_buffer(segsim_text_buffer *buffer) {
    const bool whole = fflush(buffer->stream) == 0 && !ferror(buffer->stream);
    if (buffer->on_disk) {
        return whole;
    }
    fclose(buffer->stream);
    buffer->stream = NULL;
    return whole && buffer->text;
}

static void close_buffer(segsim_text_buffer *buffer) {
    if (buffer->stream) {
        fclose(buffer->stream);
    }
    free(buffer->text);
    *buffer = (segsim_text_buffer){0};
}

void segsim_print_run_line(segsim_terminal terminal, const char *path,
                           const segsim_run_result *result) {
    static const char *const words[] = {"pass", "FAIL", "ERROR", "stop"};
    static const segsim_ink inks[] = {SEGSIM_INK_GREEN, SEGSIM_INK_RED, SEGSIM_INK_RED,
                                      SEGSIM_INK_YELLOW};
    segsim_say(terminal, inks[result->outcome], "%-5s", words[result->outcome]);
    segsim_say(terminal, SEGSIM_INK_PLAIN, " %s", path);
    if (result->chip) {
        fprintf(terminal.stream, " [%s]", result->chip);
    }
    if (result->name && result->outcome != SEGSIM_OUTCOME_ERROR) {
        segsim_say(terminal, SEGSIM_INK_FAINT, "  %s", result->name);
    }
    fputc('\n', terminal.stream);
}

static bool has_diagnostics(const segsim_testbench *testbench, size_t index) {
    return (testbench->verdicts[index].diagnostics.raised &
            ~segsim_testbench_allowed(testbench, index)) ||
           testbench->verdicts[index].explains_symptom ||
           segsim_module_mismatch(segsim_circuit_module(testbench->circuit, index), NULL);
}

static bool has_details(const segsim_testbench *testbench) {
    bool found = segsim_scenario_failures(testbench)->count || testbench->note_count;
    for (size_t i = 0; i < testbench->module_count; i++) {
        found |= has_diagnostics(testbench, i);
    }
    return found;
}

static void print_verdicts(segsim_terminal terminal, const job *run) {
    const segsim_testbench *testbench = &run->testbench;
    for (size_t i = 0; i < testbench->module_count; i++) {
        const bool shows_margin = run->run_logs && !segsim_scenario_used_master(testbench, i);
        if (has_diagnostics(testbench, i) || shows_margin) {
            segsim_print_module_title(terminal, testbench, i);
        }
        segsim_print_diagnostics(terminal, testbench, i,
                                 run->arguments->values[SEGSIM_FLAG_STRICT]);
        if (shows_margin) {
            segsim_print_margin(terminal, testbench, i);
        }
    }
    segsim_print_last_words(terminal, testbench, false);
}

/* The diagnostics are indented, to stand under their scenario's line as the failures do. */
static void print_details(segsim_terminal terminal, const job *run) {
    const segsim_testbench *testbench = &run->testbench;
    segsim_print_failures(terminal, segsim_scenario_failures(testbench));
    segsim_text_buffer diagnostics = {0};
    if ((has_details(testbench) || run->run_logs) && open_buffer(&diagnostics, false)) {
        print_verdicts((segsim_terminal){diagnostics.stream, terminal.colour}, run);
        for (const char *line = end_buffer(&diagnostics) ? diagnostics.text : ""; *line;) {
            const size_t length = strcspn(line, "\n");
            fprintf(terminal.stream, "  %.*s\n", (int)length, line);
            line += length + (line[length] == '\n');
        }
    }
    close_buffer(&diagnostics);
}

static void print_text(const job *run, FILE *stream) {
    const segsim_terminal terminal = {stream, run->colour};
    const segsim_run_result *result = run->result;
    segsim_print_run_line(terminal, run->path, result);
    for (size_t i = 0; run->run_logs && i < run->run_logs->count; i++) {
        segsim_print_module_title(terminal, &run->testbench, i);
        segsim_print_timeline(terminal, &run->run_logs->of[i]);
    }
    if (run->run_logs || result->outcome == SEGSIM_OUTCOME_FAILED) {
        segsim_print_console(terminal, &run->testbench);
    }
    print_details(terminal, run);
    if (run->run_logs || has_details(&run->testbench)) {
        fputc('\n', stream);
    }
}

static bool print_json(const job *run, FILE *stream) {
    cJSON *report = segsim_report_json(&run->testbench);
    segsim_json_add_text(report, "file", run->path);
    segsim_json_add_text(report, "name", segsim_scenario_name(&run->testbench));
    cJSON_AddBoolToObject(report, "passed", run->result->outcome == SEGSIM_OUTCOME_PASSED);
    segsim_add_failures_json(report, segsim_scenario_failures(&run->testbench));
    if (!segsim_scenario_done(&run->testbench)) {
        cJSON_AddTrueToObject(report, "interrupted");
    }
    const bool printed = segsim_print_report_json(stream, report, run->run_logs);
    cJSON_Delete(report);
    return printed;
}

static bool judge(job *run) {
    segsim_run_result *result = run->result;
    if (!segsim_scenario_done(&run->testbench)) {
        /* Diagnostics about the end of a run do not apply to one that was interrupted. */
        run->testbench.allowed = ~(segsim_diagnostic_set)0;
    }
    if (!segsim_scenario_judge(&run->testbench, run->arguments->values[SEGSIM_FLAG_STRICT])) {
        return false;
    }
    const segsim_failures *failures = segsim_scenario_failures(&run->testbench);
    if (failures->count) {
        const segsim_failure *first = failures->list;
        char message[sizeof first->step + sizeof first->message + 32] = "";
        segsim_append(message, sizeof message, "%s", first->step);
        if (first->module) {
            segsim_append(message, sizeof message, " on module %zu", first->module);
        }
        segsim_append(message, sizeof message, ": %s", first->message);
        result->outcome = SEGSIM_OUTCOME_FAILED;
        result->message = strdup(message);
    } else if (!segsim_scenario_done(&run->testbench)) {
        result->outcome = SEGSIM_OUTCOME_SKIPPED;
        result->message = strdup("interrupted");
    }
    return true;
}

static bool report(const job *run) {
    const char *const *values = run->arguments->values;
    segsim_text_buffer *output = run->output;
    segsim_text_buffer *details = &run->result->details;
    if (values[SEGSIM_FLAG_JUNIT] && has_details(&run->testbench)) {
        if (!open_buffer(details, false)) {
            return false;
        }
        print_details((segsim_terminal){.stream = details->stream}, run);
        end_buffer(details);
    }
    if (!output->stream && !open_buffer(output, run->run_logs)) {
        return false;
    }
    run->result->output_start = ftell(output->stream);
    if (!values[SEGSIM_FLAG_JSON]) {
        print_text(run, output->stream);
    } else if (!print_json(run, output->stream)) {
        return false;
    }
    run->result->output_end = ftell(output->stream);
    return fflush(output->stream) == 0 && !ferror(output->stream);
}

static bool play(job *run, const segsim_recording_paths *paths, segsim_progress *progress,
                 segsim_error *error) {
    const char *name = segsim_scenario_name(&run->testbench);
    run->result->name = *name ? strdup(name) : NULL;
    if (run->run_logs) {
        segsim_run_logs_start(run->run_logs, run->testbench.circuit, true);
    }
    return segsim_play(&run->testbench, paths, run->run_logs, progress, error) &&
           ((judge(run) && report(run)) ||
            SEGSIM_FAIL(error, "%s: cannot keep its report: %s; free some memory, or space in /tmp",
                        run->path, strerror(errno)));
}

/* Puts the chip's name into the path of a recording, which may be NULL. */
static bool name_for_chip(const job *run, const char *path, char **own, segsim_error *error) {
    const char *junit = run->arguments->values[SEGSIM_FLAG_JUNIT];
    struct stat status;
    if (!path) {
        return true;
    }
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return SEGSIM_FAIL(error,
                           "%s: each chip needs a file of its own; name a plain file, or choose "
                           "one chip with --chip",
                           path);
    }
    *own = segsim_path_with_suffix(path, run->result->chip);
    if (!*own) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    return !junit || !segsim_same_file(junit, *own) ||
           SEGSIM_FAIL(error, "%s: two outputs have this name; change one", junit);
}

static bool play_one_of_several(job *run, segsim_progress *progress, segsim_error *error) {
    const segsim_recording_paths *given = &run->arguments->recording;
    char *vcd = NULL;
    char *png = NULL;
    char *gif = NULL;
    char *wav = NULL;
    const bool played =
        name_for_chip(run, given->vcd, &vcd, error) &&
        name_for_chip(run, given->png, &png, error) &&
        name_for_chip(run, given->gif, &gif, error) &&
        name_for_chip(run, given->wav, &wav, error) &&
        play(run,
             &(segsim_recording_paths){
                 .vcd = vcd, .png = png, .gif = gif, .wav = wav, .force = given->force},
             progress, error);
    free(vcd);
    free(png);
    free(gif);
    free(wav);
    return played;
}

static void set_error(segsim_run_result *result, const segsim_error *error) {
    free(result->message);
    free(result->error_details);
    result->outcome = SEGSIM_OUTCOME_ERROR;
    result->message = strdup(error->message);
    result->error_details = strdup(segsim_error_details(error));
}

/* Returns whether the scenario could be opened. */
static bool run_on_chip(job *run, const segsim_scenario_file *file, size_t index,
                        segsim_progress *progress) {
    segsim_error error;
    segsim_run_logs run_logs = {0};
    run->run_logs = run->arguments->values[SEGSIM_FLAG_LOG] ? &run_logs : NULL;
    run->result->chip = file->chip_count ? file->chips[index]->name : NULL;
    const bool opened =
        segsim_open_scenario_run(&run->testbench, file, index, &run->arguments->options, &error);
    if (!opened ||
        !(file->chip_count > 1 ? play_one_of_several(run, progress, &error)
                               : play(run, &run->arguments->recording, progress, &error))) {
        set_error(run->result, &error);
    }
    segsim_run_logs_close(&run_logs);
    run->run_logs = NULL;
    segsim_testbench_close(&run->testbench);
    return opened;
}

segsim_run_results *segsim_run_one(const segsim_run_file *file, const segsim_arguments *arguments,
                                   bool colour, segsim_progress *progress) {
    segsim_error error;
    segsim_scenario_file scenario;
    const bool read = segsim_scenario_file_read(&scenario, file->path, &error);
    const bool chosen = read && segsim_scenario_file_choose(&scenario, &arguments->options, &error);
    const size_t runs = segsim_max(scenario.chip_count, 1);
    segsim_run_results *results = calloc(1, sizeof *results + runs * sizeof *results->list);
    bool opened = false;
    if (results && chosen) {
        job run = {.path = file->path,
                   .arguments = arguments,
                   .colour = colour,
                   .output = &results->output};
        do {
            run.result = &results->list[results->count];
            opened |= run_on_chip(&run, &scenario, results->count++, progress);
        } while (results->count < runs && !segsim_interrupted());
        if (results->output.stream) {
            end_buffer(&results->output);
        }
    } else if (results && read && file->in_folder) {
        results->is_for_other_chips = true;
    } else if (results) {
        set_error(&results->list[results->count++], &error);
    }
    if (results && !opened && !scenario.chip_count && segsim_run_file_is_board(file)) {
        free(results->list[--results->count].message);
        free(results->list[results->count].error_details);
    }
    segsim_scenario_file_free(&scenario);
    return results;
}

void segsim_run_result_print(const segsim_run_results *results, const segsim_run_result *result,
                             FILE *stream) {
    const segsim_text_buffer *output = &results->output;
    size_t left = (size_t)(result->output_end - result->output_start);
    if (!output->on_disk) {
        fwrite(output->text + result->output_start, 1, left, stream);
        return;
    }
    fseek(output->stream, result->output_start, SEEK_SET);
    char block[BUFSIZ];
    for (size_t size; (size = fread(block, 1, segsim_min(left, sizeof block), output->stream));
         left -= size) {
        fwrite(block, 1, size, stream);
    }
}

void segsim_run_results_free(segsim_run_results *results) {
    if (!results) {
        return;
    }
    for (size_t i = 0; i < results->count; i++) {
        close_buffer(&results->list[i].details);
        free(results->list[i].name);
        free(results->list[i].message);
        free(results->list[i].error_details);
    }
    close_buffer(&results->output);
    free(results);
}
