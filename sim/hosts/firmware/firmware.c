/* Opens a program, and wires it to its modules and its clock. */
#include "sim/hosts/firmware/state.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/hosts/firmware/cpus/open.h"
#include "sim/hosts/firmware/detect/detect.h"
#include "sim/hosts/firmware/parts/calendar.h"

enum {
    HISTORY_CAPACITY = 1 << 16,
    PIN_QUOTA = 1 << 12,
};

/* A module that nobody has given a supply is taken to share the MCU's, if its chip allows that. */
static void choose_voltages(segsim_testbench *testbench, const segsim_cpu *cpu,
                            const segsim_options *options) {
    const uint32_t high = cpu->high_millivolts;
    bool shares_supply = false;
    for (size_t i = 0; high && i < testbench->module_count; i++) {
        segsim_board *board = &testbench->plans[i]->board;
        segsim_electrics *electrics = &board->electrics;
        if (electrics->host_mv || options->electrics[SEGSIM_ELECTRIC_HOST_VOLTAGE]) {
            continue;
        }
        electrics->host_mv = high;
        if (electrics->supply_is_given || options->electrics[SEGSIM_ELECTRIC_SUPPLY] ||
            electrics->supply_mv == high) {
            continue;
        }
        if (high >= board->chip->ratings.least_supply_mv) {
            electrics->supply_mv = high;
            shares_supply = true;
        } else {
            segsim_testbench_add_note(testbench,
                                      "The %s cannot run on the %s's %s, so it is taken to be on "
                                      "5 V. With a level shifter, add --host-voltage 5V.",
                                      board->chip->name, cpu->name,
                                      segsim_format_voltage(high).text);
        }
    }
    if (shares_supply) {
        segsim_testbench_add_note(testbench,
                                  "The module is taken to run on the %s's %s. If yours is on 5 V, "
                                  "add --supply 5V.",
                                  cpu->name, segsim_format_voltage(high).text);
    }
}

static bool wire_module(segsim_firmware *firmware, segsim_module_plan *plan, const char *option,
                        segsim_error *error) {
    const segsim_cpu *cpu = firmware->cpu;
    segsim_pin_map map = {0};
    if (!firmware->only_prints &&
        !segsim_parse_pin_map(&map, plan->map, plan->board.chip, cpu, option, error)) {
        return SEGSIM_FAIL_AT(error, "map");
    }
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        snprintf(plan->wire_names[line], SEGSIM_NAME_SIZE, "%s",
                 map.pins[line].mask ? cpu->ops->name_pin(cpu, map.pins[line]).text : "");
    }
    plan->config.sees_reads = true;
    plan->config.dout_tied = !map.pins[SEGSIM_LINE_DOUT].mask;
    firmware->map_options[firmware->wiring.count] = option;
    segsim_pin_wiring_add(&firmware->wiring, &map);
    return true;
}

/* A clock that the program never addressed goes on the I2C hardware's pins. */
static bool wire_rtc(segsim_firmware *firmware, segsim_testbench *testbench,
                     const segsim_options *given, segsim_rtc_pins found, segsim_error *error) {
    segsim_options chosen = *given;
    const segsim_options *options = &chosen;
    if (testbench->found_rtc) {
        chosen.rtc = testbench->found_rtc;
        segsim_testbench_add_note(testbench,
                                  "The program names a real-time clock and addresses one, so a %s "
                                  "was added. To leave it out, add --rtc none.",
                                  chosen.rtc);
    }
    const segsim_cpu *cpu = firmware->cpu;
    segsim_rtc_pins *pins = &firmware->rtc.pins;
    if (!options->rtc || segsim_refuses_rtc(options)) {
        return !(options->rtc_time || options->rtc_temperature) ||
               SEGSIM_FAIL(error, "there is no clock to set; add one, as in --rtc ds3231");
    }
    if (!segsim_wired_rtc_start(&firmware->rtc, cpu, options, error)) {
        return false;
    }
    if (!pins->data.mask) {
        pins->data = found.data.mask ? found.data : cpu->i2c_data;
        pins->clock = found.data.mask ? found.clock : cpu->i2c_clock;
    }
    if (!pins->data.mask) {
        return SEGSIM_FAIL(error, "the program addresses no clock; name its pins, as in "
                                  "--rtc ds3231@SDA=PIN,SCL=PIN, or leave it out");
    }
    const char *time = options->rtc_time ? options->rtc_time : SEGSIM_USUAL_START;
    segsim_testbench_add_note(testbench, "The %s has SDA on %s and SCL on %s, and starts %s%.40s.",
                              segsim_rtc_names[firmware->rtc.rtc.model],
                              cpu->ops->name_pin(cpu, pins->data).text,
                              cpu->ops->name_pin(cpu, pins->clock).text,
                              segsim_same_name(time, "unset") ? "" : "at ", time);
    return segsim_wired_rtc_connect(&firmware->rtc, &firmware->wiring, error);
}

/* "500=go" is text, but its author may have meant a time. */
static void note_untimed_serial_input(segsim_testbench *testbench, const segsim_options *options) {
    for (size_t i = 0; i < options->input_count; i++) {
        const char *text = options->inputs[i].text;
        const size_t number = strspn(text, "0123456789.");
        const size_t word = number + strspn(text + number, "abcdefghijklmnopqrstuvwxyz ");
        if (options->inputs[i].kind == SEGSIM_INPUT_SERIAL && number && text[word] == '=' &&
            !segsim_input_has_time(SEGSIM_INPUT_SERIAL, text)) {
            segsim_testbench_add_note(testbench,
                                      "All of --serial %.60s is sent as text, at the start. A time "
                                      "needs one of the units ns, us, ms, s, min or h.",
                                      text);
        }
    }
}

static bool load(segsim_firmware *firmware, segsim_testbench *testbench,
                 const segsim_options *options, segsim_error *error) {
    segsim_detection detection;
    if (!segsim_detect_wiring(testbench, firmware->path, options, &detection, error) ||
        !segsim_pin_history_start(&firmware->wiring.history, HISTORY_CAPACITY, PIN_QUOTA, error) ||
        !(firmware->cpu = segsim_open_cpu(firmware->path, options, error))) {
        return false;
    }
    firmware->first_light = detection.first_light;
    firmware->only_prints = detection.only_prints;
    firmware->wiring.cpu = firmware->cpu;
    firmware->cpu->wiring = &firmware->wiring;
    firmware->host.save = firmware->cpu->ops->save ? segsim_firmware_save : NULL;
    const size_t count = testbench->module_count;
    for (size_t i = 0; i < count; i++) {
        if (!wire_module(firmware, testbench->plans[i], segsim_map_option(testbench, options, i),
                         error)) {
            segsim_ask(options->question, SEGSIM_ASKS_MAP, i);
            return count > 1 && SEGSIM_FAIL_AT(error, "module %zu", i + 1);
        }
    }
    choose_voltages(testbench, firmware->cpu, options);
    note_untimed_serial_input(testbench, options);
    return wire_rtc(firmware, testbench, options, detection.rtc, error) &&
           segsim_schedule_inputs(&firmware->schedule, &firmware->wiring, options, error);
}

typedef struct source_list {
    segsim_testbench *testbench;
    bool is_complete;
} source_list;

static void add_source(const char *path, void *context) {
    source_list *list = context;
    list->is_complete &= segsim_testbench_add_source(list->testbench, path);
}

/* Without --force no output replaces source code, so the search for it is saved. */
static bool protect_sources(segsim_testbench *testbench, const char *path,
                            const segsim_options *options, segsim_error *error) {
    source_list list = {testbench, true};
    if (options->force) {
        segsim_visit_program_sources(path, options, add_source, &list);
    }
    return list.is_complete || SEGSIM_FAIL(error, "out of memory");
}

segsim_host *segsim_firmware_host(segsim_testbench *testbench, const char *path,
                                  const segsim_options *options, segsim_error *error) {
    segsim_firmware *firmware = segsim_firmware_create(path);
    if (!firmware) {
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    if (!load(firmware, testbench, options, error) ||
        !segsim_testbench_add_input(testbench, path, error) ||
        !protect_sources(testbench, path, options, error)) {
        segsim_error_locate(error, "%s", path);
        firmware->host.destroy(&firmware->host);
        return NULL;
    }
    return &firmware->host;
}

static bool plan_first_module(segsim_testbench *testbench, const segsim_options *options,
                              segsim_error *error) {
    const segsim_board_choice choice = {.board = options->board, .chip = options->chip};
    if (!choice.board && !choice.chip) {
        return segsim_testbench_plan_map(testbench, options->map, error);
    }
    segsim_module_plan *plan = segsim_testbench_plan_board(testbench, &choice, options->map, error);
    if (plan) {
        plan->takes_any_board = !choice.board;
    }
    return plan;
}

static bool plan_modules(segsim_testbench *testbench, const segsim_options *options,
                         segsim_error *error) {
    const bool has_first =
        options->board || options->chip || options->map || !options->module_count;
    return (!has_first || plan_first_module(testbench, options, error)) &&
           segsim_testbench_plan_options(testbench, options, error);
}

static bool start(segsim_testbench *testbench, const segsim_options *options, segsim_error *error) {
    for (size_t i = 0; i < testbench->module_count; i++) {
        testbench->plans[i]->config.seed = options->seed + i;
    }
    return segsim_testbench_start(testbench, options, error);
}

/* Without --for, the run is made long enough to reach its first picture and its last input. */
static segsim_ns choose_duration(const segsim_firmware *firmware, segsim_testbench *testbench,
                                 const segsim_options *options) {
    const segsim_ns step = 100 * SEGSIM_MS;
    const segsim_ns asked = options->duration;
    const segsim_ns last_input = segsim_last_input_time(&firmware->schedule);
    const segsim_ns last = segsim_max(firmware->first_light, last_input);
    const char *first = firmware->only_prints ? "first output" : "first picture";
    const char *event = last == last_input ? "last input" : first;
    if (!asked || !last || last + (options->may_run_longer ? step : 0) < asked) {
        return asked;
    }
    if (!options->may_run_longer) {
        segsim_testbench_add_note(testbench, "The %s comes at %s, after the end. Lengthen --for.",
                                  event, segsim_format_duration(last).text);
        return asked;
    }
    const segsim_ns longer = last / step * step + SEGSIM_SECOND;
    segsim_testbench_add_note(
        testbench, "The %s comes at %s, so the run lasts %s. Change that with --for.", event,
        segsim_format_duration(last).text, segsim_format_duration(longer).text);
    return longer;
}

static double progress(const segsim_host *host, const segsim_module *module) {
    return (double)segsim_now(module) / (double)((const segsim_firmware *)host)->duration;
}

bool segsim_open_firmware(segsim_testbench *testbench, const char *path,
                          const segsim_options *options, segsim_error *error) {
    /* A user who names a program means to run it. Only a scenario needs --run-native. */
    segsim_options allowed = *options;
    allowed.run_native = true;
    *testbench = (segsim_testbench){0};
    if (segsim_check_run_time(options, options->duration, error) &&
        plan_modules(testbench, options, error) &&
        (testbench->host = segsim_firmware_host(testbench, path, &allowed, error)) &&
        start(testbench, options, error)) {
        segsim_firmware *firmware = (segsim_firmware *)testbench->host;
        firmware->duration = choose_duration(firmware, testbench, options);
        firmware->host.progress = firmware->duration ? progress : NULL;
        if (segsim_check_run_time(options, firmware->duration, error)) {
            return true;
        }
    }
    segsim_testbench_close(testbench);
    return false;
}
