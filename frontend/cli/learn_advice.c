#include "frontend/cli/learn_advice.h"

#include <string.h>

#include "frontend/cli/learn_input.h"
#include "sim/base/text.h"
#include "sim/verdict/legibility.h"

enum {
    COMMAND_SIZE = 800
};

/* A little less than one numeral scores. */
static const double least_legibility = 2.5;

/* Any pattern looks like some letter on a plain board, so odd text is no proof that it fits. */
static bool shows_odd_text(const segsim_module *module) {
    const segsim_board *board = segsim_module_board(module);
    const segsim_frame *frame = segsim_module_frame(module);
    const segsim_frame dark = {0};
    return board->is_plain && memcmp(frame->lit, dark.lit, sizeof dark.lit) != 0 &&
           segsim_legibility(board, frame, frame) < least_legibility;
}

static void add_flag(char *command, segsim_flag flag, const char *value) {
    segsim_append(command, COMMAND_SIZE, " %s%s", segsim_flags[flag].name, *value ? " " : "");
    if (*value) {
        segsim_append_shell_word(command, COMMAND_SIZE, value);
    }
}

/* Those that say how to read the input or run the program. Learning needs a longer run. */
static void add_flags(char *command, const segsim_arguments *arguments) {
    const uint64_t repeatable = SEGSIM_FLAG(MODULE) | SEGSIM_FLAG(LIBRARIES) | SEGSIM_FLAG(HOLD) |
                                SEGSIM_FLAG(ANALOG) | SEGSIM_FLAG(SERIAL) | SEGSIM_FLAG(RESET);
    const uint64_t single = (SEGSIM_CHIP_FLAGS | SEGSIM_INPUT_FLAGS) &
                            ~(repeatable | SEGSIM_FLAG(FOR) | SEGSIM_FLAG(ENGINE));
    const segsim_options *options = &arguments->options;
    for (segsim_flag flag = 0; flag < SEGSIM_FLAG_COUNT; flag++) {
        if (arguments->values[flag] && (single >> flag & 1)) {
            add_flag(command, flag, arguments->values[flag]);
        }
    }
    for (size_t i = 0; i < options->module_count; i++) {
        add_flag(command, SEGSIM_FLAG_MODULE, options->modules[i]);
    }
    for (size_t i = 0; i < options->library_count; i++) {
        add_flag(command, SEGSIM_FLAG_LIBRARIES, options->libraries[i]);
    }
    for (size_t i = 0; i < options->input_count; i++) {
        add_flag(command, (segsim_flag)(SEGSIM_FLAG_HOLD + options->inputs[i].kind),
                 options->inputs[i].text);
    }
}

void segsim_advise_on_learning(segsim_testbench *testbench, const segsim_arguments *arguments) {
    const segsim_verdict *verdict = testbench->verdicts;
    if (!verdict->doubts_board && (verdict->has_cause || !shows_odd_text(testbench->module))) {
        return;
    }
    const char *path = arguments->operands[0];
    char command[COMMAND_SIZE] = "segsim learn ";
    segsim_append(command, sizeof command, "%s", path[0] == '-' && path[1] ? "./" : "");
    segsim_append_shell_word(command, sizeof command, path);
    add_flags(command, arguments);
    const bool is_whole = strlen(command) + 8 < sizeof command;
    segsim_testbench_add_note(
        testbench, "%s, run: %s",
        verdict->doubts_board ? "To learn this panel's wiring"
                              : "This board is only a stand-in, with a digit on each grid. If your "
                                "panel shows something else",
        is_whole ? command : "segsim learn, with this file and these options");
}
