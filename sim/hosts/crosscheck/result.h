/* The outcome of one chip's cross-check, for programs and for people. */
#ifndef SEGSIM_CROSSCHECK_RESULT_H
#define SEGSIM_CROSSCHECK_RESULT_H

#include <cjson/cJSON.h>
#include <limits.h>

#include "sim/hosts/crosscheck/stimulus.h"
#include "sim/outputs/report/junit.h"
#include "sim/outputs/report/terminal.h"

typedef struct segsim_chip_result {
    const segsim_spec *chip;
    segsim_stimulus_totals totals; /* up to the mismatch, if there is one */
    bool finished;

    /* The first mismatch, after shrinking. */
    segsim_comparison comparison;
    uint64_t episode;
    size_t changes_before_shrinking;
    size_t changes;
    char scenario[PATH_MAX]; /* these two are empty unless the file was written */
    char vcd[PATH_MAX];
} segsim_chip_result;

/* Shrinks a failed episode, and writes its scenario and VCD. `folder` may be NULL. */
bool segsim_result_take_mismatch(segsim_chip_result *result, segsim_episode_id id,
                                 segsim_episode *episode, segsim_comparison comparison,
                                 const char *folder, bool force, segsim_error *error);

/* With `strict`, a missed bin fails it too. */
bool segsim_result_failed(const segsim_chip_result *result, bool strict);

cJSON *segsim_result_json(const segsim_chip_result *result, bool strict);
void segsim_print_result(segsim_terminal terminal, const segsim_chip_result *result);
void segsim_result_to_junit(const segsim_chip_result *result, const char *name, bool strict,
                            segsim_junit *junit);

#endif
