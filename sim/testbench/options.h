/* What the user chose beside the file. */
#ifndef SEGSIM_TESTBENCH_OPTIONS_H
#define SEGSIM_TESTBENCH_OPTIONS_H

#include "sim/base/question.h"
#include "sim/base/units.h"
#include "sim/circuit/circuit.h"
#include "sim/testbench/mcu_input.h"

enum {
    SEGSIM_MAX_LIBRARY_FOLDERS = 16,
    SEGSIM_MAX_TIMED_INPUTS = 64,
};

/* Any member may be 0. */
typedef struct segsim_options {
    const char *chip;
    const char *board;
    const char *modules[SEGSIM_MAX_MODULES]; /* each "BOARD@MAP" */
    size_t module_count;
    const char *electrics[SEGSIM_ELECTRIC_COUNT]; /* these replace the board's; checked already */
    segsim_diagnostic_set allowed;
    segsim_engine_factory *engine;
    bool has_seed;
    uint64_t seed;
    const char *output_folder; /* where a scenario's screenshots go */
    bool force;                /* an output may replace a file of any kind */
    bool records;              /* a VCD or WAV file will be written */
    segsim_question *question; /* if opening fails, this gets what the user must supply */

    const char *map; /* of the module that `chip` and `board` name */

    bool host_drive; /* captures */
    uint32_t sample_hz;
    segsim_signed_voltage threshold;
    bool display_on;
    uint8_t grids;

    const char *mcu; /* firmware */
    uint32_t clock_hz;
    segsim_ns duration;
    bool may_run_longer; /* `duration` is only a default */
    const char *libraries[SEGSIM_MAX_LIBRARY_FOLDERS];
    size_t library_count;
    bool run_native; /* a program may run as a process, with the user's rights */
    size_t input_count;
    struct {
        segsim_mcu_input_kind kind;
        const char *text; /* as segsim_parse_timed_input() takes it */
    } inputs[SEGSIM_MAX_TIMED_INPUTS];
    const segsim_timed_input
        *trial_inputs; /* for a trial run only, in place of a scenario's steps */
    size_t trial_input_count;
    const char *rtc; /* "CHIP" or "CHIP@MAP" */
    const char *rtc_time;
    const char *rtc_temperature;
} segsim_options;

#endif
