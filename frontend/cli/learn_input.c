#include "frontend/cli/learn_input.h"

#include "sim/base/folder.h"
#include "sim/base/units.h"
#include "sim/hosts/capture/capture.h"
#include "sim/hosts/firmware/cpus/open.h"
#include "sim/hosts/firmware/firmware.h"

/* Many programs show a test pattern first, and count only later. */
static const segsim_ns usual_run = 60 * SEGSIM_SECOND;

/* A raw image has no mark of its own, but it needs --mcu. */
bool segsim_is_program_input(const segsim_options *options, const char *path) {
    return segsim_is_program_path(path) || segsim_has_extension(path, ".c") ||
           (options->mcu && segsim_has_extension(path, ".bin"));
}

bool segsim_check_input_flags(const segsim_arguments *arguments, segsim_error *error) {
    uint64_t unused = SEGSIM_INPUT_FLAGS;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        unused &= segsim_is_program_input(&arguments->options, arguments->operands[i])
                      ? ~SEGSIM_FIRMWARE_FLAGS
                      : ~SEGSIM_CAPTURE_FLAGS;
    }
    for (segsim_flag flag = 0; flag < SEGSIM_FLAG_COUNT; flag++) {
        if (arguments->values[flag] && (unused >> flag & 1)) {
            return SEGSIM_FAIL(error, "%s is for a %s, and none is named; leave it out",
                               segsim_flags[flag].name,
                               SEGSIM_CAPTURE_FLAGS >> flag & 1 ? "capture" : "program");
        }
    }
    return true;
}

bool segsim_open_learn_input(segsim_testbench *testbench, const char *path,
                             const segsim_options *options, segsim_error *error) {
    if (!segsim_is_program_input(options, path)) {
        return segsim_open_capture(testbench, path, options, error);
    }
    segsim_options timed = *options;
    timed.may_run_longer = !timed.duration;
    timed.duration = timed.duration ? timed.duration : usual_run;
    if (!segsim_open_firmware(testbench, path, &timed, error)) {
        return false;
    }
    if (timed.may_run_longer) {
        segsim_testbench_add_note(testbench,
                                  "The program ran for at least %s. Change that with --for.",
                                  segsim_format_duration(usual_run).text);
    }
    return true;
}
