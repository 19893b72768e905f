#include "sim/testbench/testbench.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/code_page.h"
#include "sim/base/memory_shortage.h"
#include "sim/base/outfile.h"
#include "sim/base/units.h"

static void free_each(char *const *texts, size_t count) {
    for (size_t i = 0; i < count; i++) {
        free(texts[i]);
    }
}

void segsim_testbench_close(segsim_testbench *testbench) {
    if (testbench->host) {
        testbench->host->destroy(testbench->host);
    }
    segsim_circuit_destroy(testbench->circuit);
    free(testbench->verdicts);
    for (size_t i = 0; i < testbench->module_count; i++) {
        free(testbench->plans[i]);
    }
    free_each(testbench->inputs, testbench->input_count);
    free_each(testbench->notes, testbench->note_count);
    free_each(testbench->sources, testbench->source_count);
    free(testbench->sources);
    *testbench = (segsim_testbench){0};
}

bool segsim_testbench_add_input(segsim_testbench *testbench, const char *path,
                                segsim_error *error) {
    char *copy = testbench->input_count < SEGSIM_MAX_INPUTS ? strdup(path) : NULL;
    if (!copy) {
        return SEGSIM_FAIL(error, "out of memory");
    }
    testbench->inputs[testbench->input_count++] = copy;
    return true;
}

bool segsim_testbench_add_source(segsim_testbench *testbench, const char *path) {
    char **sources = realloc(testbench->sources, (testbench->source_count + 1) * sizeof *sources);
    if (!sources) {
        return false;
    }
    testbench->sources = sources;
    char *copy = strdup(path);
    if (copy) {
        sources[testbench->source_count++] = copy;
    }
    return copy;
}

bool segsim_testbench_load_board(segsim_testbench *testbench, segsim_board *board,
                                 const segsim_board_choice *choice, segsim_error *error) {
    char *path = NULL;
    const bool loaded = segsim_load_board(board, choice, &path, error) &&
                        (!path || segsim_testbench_add_input(testbench, path, error));
    if (loaded && path && board->code_page) {
        segsim_testbench_add_note(testbench, SEGSIM_CODE_PAGE_NOTE, path, board->code_page->title);
    }
    free(path);
    return loaded;
}

void segsim_testbench_add_note(segsim_testbench *testbench, const char *format, ...) {
    char note[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < testbench->note_count; i++) {
        if (strcmp(testbench->notes[i], note) == 0) {
            return;
        }
    }
    char *copy = testbench->note_count < SEGSIM_MAX_NOTES ? strdup(note) : NULL;
    if (copy) {
        testbench->notes[testbench->note_count++] = copy;
    } else if (testbench->note_count < SEGSIM_MAX_NOTES) {
        segsim_note_memory_shortage();
    }
}

static bool is_among(const char *path, char *const *paths, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (segsim_same_file(path, paths[i])) {
            return true;
        }
    }
    return false;
}

bool segsim_testbench_check_output(const segsim_testbench *testbench, const char *path,
                                   segsim_error *error) {
    const bool is_input = is_among(path, testbench->inputs, testbench->input_count) ||
                          is_among(path, testbench->sources, testbench->source_count);
    return !is_input ||
           SEGSIM_FAIL(error, "%s: this output would replace an input; choose another name", path);
}

bool segsim_check_run_time(const segsim_options *options, segsim_ns time, segsim_error *error) {
    const bool on_rtl = options->engine && options->engine != segsim_model_engine;
    if (time > SEGSIM_MAX_TIME) {
        return SEGSIM_FAIL(error, "the run lasts longer than the limit of 100 years; shorten it");
    }
    if (time > SEGSIM_MAX_TICKED_TIME && (on_rtl || options->records)) {
        return SEGSIM_FAIL(error, "the run lasts %s, and the limit %s is %s; shorten it, or %s",
                           segsim_format_duration(time).text,
                           on_rtl ? "on the RTL" : "while recording",
                           segsim_format_duration(SEGSIM_MAX_TICKED_TIME).text,
                           on_rtl ? "use --engine model" : "leave out --vcd and --wav");
    }
    return true;
}

segsim_host_status segsim_testbench_advance(segsim_testbench *testbench, segsim_error *error) {
    const uint64_t cycles_at_a_time = 500000;
    const segsim_ns until = segsim_module_ticks(testbench->module)
                                ? segsim_module_time_of_edge(testbench->module, cycles_at_a_time)
                                : SEGSIM_NEVER;
    return testbench->host->run(testbench->host, testbench->module, until, error);
}

void segsim_testbench_judge_module(segsim_testbench *testbench, size_t index, bool at_end) {
    segsim_symptoms symptoms = {0};
    if (testbench->host && testbench->host->find_symptoms) {
        testbench->host->find_symptoms(testbench->host, index, &symptoms);
    }
    segsim_judge(&testbench->verdicts[index], segsim_circuit_module(testbench->circuit, index),
                 &symptoms, at_end);
}

void segsim_testbench_judge(segsim_testbench *testbench, bool at_end) {
    for (size_t i = 0; i < testbench->module_count; i++) {
        segsim_testbench_judge_module(testbench, i, at_end);
    }
}

void segsim_testbench_conclude(segsim_testbench *testbench) {
    for (size_t i = 0; i < testbench->module_count; i++) {
        segsim_module_finish(segsim_circuit_module(testbench->circuit, i));
    }
    segsim_testbench_judge(testbench, true);
    if (testbench->host && testbench->host->add_notes) {
        testbench->host->add_notes(testbench->host, testbench);
    }
    segsim_testbench_note_remarks(testbench);
}

void segsim_testbench_note_remarks(segsim_testbench *testbench) {
    for (size_t i = 0; i < testbench->module_count; i++) {
        const char *remark = testbench->verdicts[i].remark;
        if (*remark && testbench->module_count > 1) {
            segsim_testbench_add_note(testbench, "Module %zu: %s", i + 1, remark);
        } else if (*remark) {
            segsim_testbench_add_note(testbench, "%s", remark);
        }
    }
}

bool segsim_testbench_failed(const segsim_testbench *testbench, bool strict) {
    bool failed = false;
    for (size_t i = 0; i < testbench->module_count; i++) {
        failed |= segsim_module_mismatch(segsim_circuit_module(testbench->circuit, i), NULL) ||
                  (segsim_diagnostics_failing(&testbench->verdicts[i].diagnostics, strict) &
                   ~segsim_testbench_allowed(testbench, i));
    }
    return failed;
}
