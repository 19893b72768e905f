/* Circuits are made, and whole runs are played and judged, while each allocation fails in turn. */
#include "tests/unit/binary_capture.h"

#include <string.h>

#include "sim/base/memory_shortage.h"
#include "sim/base/text.h"
#include "sim/hosts/capture/capture.h"
#include "sim/hosts/scenario/scenario.h"
#include "tests/unit/failing_memory.h"

static void describe_ram(const segsim_module *module, char result[RESULT_SIZE]) {
    const segsim_registers registers = segsim_module_registers(module);
    segsim_append(result, RESULT_SIZE, "%s holds %02X %02X\n",
                  segsim_module_board(module)->chip->name, registers.ram[0], registers.ram[1]);
}

static bool write_to_circuit(const void *engine, char result[RESULT_SIZE], segsim_error *error) {
    segsim_board board;
    segsim_board_plain(&board, chip_named("sm1617"));
    const segsim_module_config config = {.board = &board,
                                         .engine = *(segsim_engine_factory *const *)engine,
                                         .ram_fill = SEGSIM_RAM_ZERO};
    segsim_circuit *circuit =
        segsim_circuit_create((const segsim_module_config[]){config, config}, 2, error);
    if (circuit) {
        bench on = {.module = segsim_circuit_module(circuit, 1)};
        segsim_master_start(&on.master, board.chip, SEGSIM_DEFAULT_BUS_HZ);
        bench_send(&on, "C0 06 5B");
        describe_ram(on.module, result);
        segsim_circuit_destroy(circuit);
    }
    return segsim_check_memory_shortage(error) && circuit;
}

TEST(a_circuit_with_each_engine) {
    static const char *const names[] = {"model", "rtl", "both"};
    for (size_t i = 0; i < SEGSIM_COUNT(names); i++) {
        segsim_error error;
        segsim_engine_factory *engine = segsim_find_engine(names[i], &error);
        if (engine) {
            assert_survives_failing_memory(write_to_circuit, &engine, "sm1617 holds 06 5B");
        } else {
            assert_contains(error.message, "this build has no RTL");
        }
    }
}

/* As the program does. */
static bool play_and_judge(segsim_testbench *testbench, char result[RESULT_SIZE],
                           segsim_error *error) {
    segsim_host_status status = SEGSIM_HOST_RUNNING;
    while (status == SEGSIM_HOST_RUNNING) {
        status = segsim_testbench_advance(testbench, error);
    }
    segsim_testbench_conclude(testbench);
    const segsim_verdict *verdict = testbench->verdicts;
    describe_ram(testbench->module, result);
    segsim_append(result, RESULT_SIZE, "cause: %s\n",
                  verdict->has_cause ? segsim_verdict_cause(verdict) : "none");
    for (size_t i = 0; i < verdict->diagnostics.count; i++) {
        segsim_append(result, RESULT_SIZE, "%s\n", verdict->diagnostics.list[i].message);
    }
    for (size_t i = 0; i < testbench->note_count; i++) {
        segsim_append(result, RESULT_SIZE, "%s\n", testbench->notes[i]);
    }
    segsim_testbench_close(testbench);
    return segsim_check_memory_shortage(error) && status == SEGSIM_HOST_DONE;
}

static bool run_scenario(const void *text, char result[RESULT_SIZE], segsim_error *error) {
    segsim_testbench testbench = {0};
    return segsim_open_scenario_text(&testbench, text, NULL, &(segsim_options){0}, error) &&
           play_and_judge(&testbench, result, error);
}

TEST(a_scenario_and_its_verdict) {
    assert_survives_failing_memory(
        run_scenario,
        "{\"chip\": \"sm1617\", \"steps\": [{\"send\": \"02\"}, {\"send\": \"03 60 DA\"}, "
        "{\"send\": \"F1\"}]}",
        "cause: bit-order");
}

typedef struct replay {
    const char *log;
    segsim_options options;
} replay;

static bool replay_log(const void *context, char result[RESULT_SIZE], segsim_error *error) {
    const replay *wanted = context;
    segsim_testbench testbench = {0};
    return segsim_open_capture(&testbench, wanted->log, &wanted->options, error) &&
           play_and_judge(&testbench, result, error);
}

TEST(a_capture_whose_chip_is_detected) {
    static const char log[] = "40\nC0 06 5B\n8F\n";
    const replay detected = {.log = write_scratch_file("log", log, strlen(log))};
    assert_survives_failing_memory(replay_log, &detected, "holds 06 5B");
}

TEST(a_capture_whose_lines_are_swapped) {
    static const char log[] = "40\nC0 06 5B\n8F\n";
    const replay swapped = {write_scratch_file("log", log, strlen(log)),
                            {.chip = "sm1617", .map = "CLK=DIO,DIO=CLK"}};
    assert_survives_failing_memory(replay_log, &swapped, "cause: swapped-lines");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_circuit_with_each_engine),
        cmocka_unit_test(a_scenario_and_its_verdict),
        cmocka_unit_test(a_capture_whose_chip_is_detected),
        cmocka_unit_test(a_capture_whose_lines_are_swapped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
