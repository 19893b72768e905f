/* From a file and the user's options to a testbench: first the channels, then the chips, and then
 * the state that they were in. */
#include "sim/hosts/capture/capture.h"

#include "sim/base/code_page.h"
#include "sim/base/memory_shortage.h"
#include "sim/base/text.h"
#include "sim/hosts/capture/channel_choice.h"
#include "sim/hosts/capture/notes.h"
#include "sim/hosts/capture/playback.h"

static bool check_options(const segsim_options *options, segsim_error *error) {
    return !options->host_drive || !(options->display_on || options->grids) ||
           SEGSIM_FAIL(error,
                       "%s describes a chip that was already running, but a --host-drive trace "
                       "starts at power-on; leave out one of the two",
                       options->display_on ? "--display-on" : "--grids");
}

/* --chip, --board and --map describe the first module. It alone may leave its chip open. */
static bool plan_modules(segsim_testbench *testbench, segsim_capture_plan *plan,
                         segsim_error *error) {
    const segsim_options *options = plan->options;
    const segsim_board_choice choice = {.board = options->board, .chip = options->chip};
    const bool names_board = choice.board || choice.chip;
    const size_t short_forms = names_board || options->map || !options->module_count;
    if (short_forms && !(names_board ? segsim_testbench_plan_board(testbench, &choice, NULL, error)
                                     : segsim_testbench_plan_module(testbench, error))) {
        return false;
    }
    if (!segsim_testbench_plan_options(testbench, options, error)) {
        return false;
    }
    plan->module_count = testbench->module_count;
    for (size_t i = 0; i < plan->module_count; i++) {
        plan->modules[i] = (segsim_capture_module){
            .flag_value = i < short_forms ? NULL : options->modules[i - short_forms],
            .map_text = i < short_forms ? options->map : testbench->plans[i]->map,
            .chip = testbench->plans[i]->board.chip,
        };
    }
    return true;
}

static segsim_trial_setup setup_of(const segsim_capture_plan *plan, size_t index) {
    return (segsim_trial_setup){plan->modules[index].chip, plan->maps[index],
                                plan->options->host_drive, plan->sampling.period};
}

static bool detect_first_chip(segsim_capture_plan *plan, segsim_board *board, segsim_error *error) {
    segsim_capture_module *module = plan->modules;
    module->fit =
        segsim_fit_chip(&plan->buffered.samples, setup_of(plan, 0), module->naming.mapped);
    module->chip = module->fit.best;
    if (!module->chip) {
        return segsim_refuse_traffic(
            plan, segsim_describe_channel_map(plan->buffered.reader, plan->maps).text, error);
    }
    segsim_board_plain(board, module->chip);
    return true;
}

static bool has_chip_with_modes(const segsim_capture_plan *plan) {
    bool found = false;
    for (size_t i = 0; i < plan->module_count; i++) {
        found |= segsim_spec_has_modes(plan->modules[i].chip);
    }
    return found;
}

/* Applies --grids and --display-on. Beside a chip with modes, one that has none ignores --grids. */
static bool set_earlier_state(const segsim_capture_plan *plan, const segsim_capture_module *module,
                              segsim_wire_capture *capture, segsim_error *error) {
    const segsim_spec *chip = module->chip;
    const bool has_modes = segsim_spec_has_modes(chip);
    const uint8_t grids = has_modes || !has_chip_with_modes(plan) ? plan->options->grids : 0;
    if (grids && !has_modes && grids != chip->max_grids) {
        return SEGSIM_FAIL(error,
                           "--grids: the %s has no modes, and always scans %u grids; leave it out",
                           chip->name, chip->max_grids);
    }
    if (grids && (grids < chip->min_grids || grids > chip->max_grids)) {
        return SEGSIM_FAIL(error, "--grids: the %s has no mode of %u grids; choose from %u to %u",
                           chip->name, grids, chip->min_grids, chip->max_grids);
    }
    capture->grids = grids;
    if (plan->options->display_on) {
        /* Hosts repeat their mode command, and a change of mode would turn the display off. */
        capture->grids = grids ? grids : module->trial.first_grids;
        capture->display_on = true;
        capture->brightness = SEGSIM_BRIGHTEST;
    }
    return true;
}

/* The testbench joins lines by name, whatever their case. So a channel whose name differs from
 * another's only in case gets a number as well. */
static void name_wire(const segsim_reader *reader, segsim_channel_set channel,
                      char name[SEGSIM_NAME_SIZE]) {
    const segsim_channel_name own = segsim_name_channel(reader, channel);
    unsigned namesakes = 0;
    for (segsim_channel_set earlier = reader->kept & (channel - 1); earlier;) {
        const segsim_channel_set other = segsim_channel_bit(segsim_take_channel(&earlier));
        namesakes += segsim_same_name(segsim_name_channel(reader, other).text, own.text);
    }
    if (namesakes) {
        segsim_append(name, SEGSIM_NAME_SIZE, "(%u) ", namesakes + 1);
    }
    segsim_append(name, SEGSIM_NAME_SIZE, "%s", own.text);
}

static bool configure_module(segsim_module_plan *target, segsim_capture_plan *plan, size_t index,
                             segsim_error *error) {
    segsim_capture_module *module = &plan->modules[index];
    const segsim_trial_setup setup = setup_of(plan, index);
    module->trial = segsim_run_trial(&plan->buffered.samples, &setup, SIZE_MAX);
    target->config = segsim_capture_config(&setup, &target->board, &plan->buffered.samples);
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        if (setup.map.of[line] && segsim_line_name(module->chip, line)) {
            name_wire(plan->buffered.reader, setup.map.of[line], target->wire_names[line]);
        }
    }
    return set_earlier_state(plan, module, &target->config.capture, error);
}

static bool check_untimed(const segsim_capture_plan *plan, segsim_error *error) {
    return !plan->buffered.reader->untimed || !plan->options->host_drive ||
           SEGSIM_FAIL(error,
                       "decoded bytes do not show who drove the wires; leave out --host-drive");
}

static bool build_testbench(segsim_testbench *testbench, segsim_capture_plan *plan,
                            const char *path, segsim_error *error) {
    if (!segsim_sample_buffer_open(&plan->buffered, path, plan->options, plan->modules->chip,
                                   error) ||
        !check_untimed(plan, error) || !segsim_choose_channels(plan, error)) {
        return false;
    }
    plan->sampling = segsim_find_sampling(&plan->buffered, plan->maps, plan->module_count,
                                          plan->options->host_drive);
    if (!plan->modules->chip && !detect_first_chip(plan, &testbench->plans[0]->board, error)) {
        return false;
    }
    for (size_t i = 0; i < plan->module_count; i++) {
        if (!configure_module(testbench->plans[i], plan, i, error)) {
            return false;
        }
    }
    if (segsim_testbench_start(testbench, plan->options, error)) {
        segsim_sample_buffer_pass_notes(&plan->buffered, testbench);
        segsim_note_capture_plan(testbench, plan);
        testbench->host = segsim_capture_playback(plan, testbench->circuit, path, error);
    }
    return testbench->host;
}

/* A trial that had no memory may have led to a wrong choice, or to a wrong refusal. */
static bool build_from_file(segsim_testbench *testbench, segsim_capture_plan *plan,
                            const char *path, segsim_error *error) {
    const bool built = build_testbench(testbench, plan, path, error);
    return (segsim_check_memory_shortage(error) && built) || SEGSIM_FAIL_AT(error, "%s", path);
}

bool segsim_open_capture(segsim_testbench *testbench, const char *path,
                         const segsim_options *options, segsim_error *error) {
    segsim_capture_plan plan = {.options = options};
    const bool opened = check_options(options, error) &&
                        segsim_testbench_add_input(testbench, path, error) &&
                        plan_modules(testbench, &plan, error) &&
                        build_from_file(testbench, &plan, testbench->inputs[0], error);
    if (!opened && plan.buffered.reader) {
        segsim_mention_code_page(error, "the capture", plan.buffered.reader->code_page);
    }
    segsim_sample_buffer_close(&plan.buffered);
    if (!opened) {
        segsim_testbench_close(testbench);
    }
    return opened;
}
