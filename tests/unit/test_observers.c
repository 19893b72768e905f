/* What a module tells its observers, what it keeps of its set-up, and what it frees. */
#include "tests/unit/script.h"

#include "sim/base/text.h"
#include "sim/module/state.h"
#include "tests/unit/heap.h"
#include "tests/unit/pin_host.h"

typedef struct hearing {
    char text[400];
    bench copy;
} hearing;

static void note_stimulus(void *context, segsim_ns time, segsim_stimulus stimulus) {
    hearing *heard = context;
    segsim_append(heard->text, sizeof heard->text, "%c%X ", "duRksp"[stimulus.kind],
                  (unsigned)stimulus.value);
    if (heard->copy.module) {
        segsim_run_until(heard->copy.module, time);
        segsim_repeat_stimulus(heard->copy.module, stimulus);
    }
}

/* Each line has two bits: 1 for low and 2 for high, from CLK up. */
TEST(each_stimulus_is_reported_once_and_can_be_repeated) {
    const segsim_drive drives[SEGSIM_LINE_COUNT] = {SEGSIM_DRIVE_HIGH, SEGSIM_DRIVE_LOW,
                                                    SEGSIM_DRIVE_HIGH};
    bench on = bench_of("tm1628");
    hearing heard = {.copy = bench_of("tm1628")};
    hearing repeated = {0};
    segsim_observer first = {.context = &heard, .on_stimulus = note_stimulus};
    segsim_observer second = {.context = &repeated, .on_stimulus = note_stimulus};
    segsim_module_observe(on.module, &first);
    segsim_module_observe(heard.copy.module, &second);
    for (int twice = 0; twice < 2; twice++) {
        segsim_drive_line(on.module, SEGSIM_LINE_DATA, SEGSIM_DRIVE_HIGH);
    }
    for (int twice = 0; twice < 2; twice++) {
        segsim_drive_lines(on.module, drives);
    }
    segsim_set_host_pull_ups(on.module, 5);
    segsim_read_line(on.module, SEGSIM_LINE_DATA);
    segsim_module_hold_keys(on.module, 9);
    segsim_module_set_sample_period(on.module, 0x20);
    segsim_power_cycle(on.module);
    segsim_module_unobserve(on.module, &first);
    segsim_power_cycle(on.module);
    assert_string_equal(heard.text, "d8 d26 u5 R1 k9 s20 p0 ");
    assert_string_equal(repeated.text, heard.text);
    assert_int_equal(segsim_module_copy_config(on.module).capture.sample_period, 0x20);
    segsim_module_destroy(on.module);
    segsim_module_destroy(heard.copy.module);
}

static void count_pins(void *count, segsim_ns time, segsim_pin_levels levels) {
    (void)time, (void)levels;
    ++*(unsigned *)count;
}

TEST(an_observer_hears_only_changes_of_its_pins_since_it_came) {
    bench on = bench_of("tm1628");
    unsigned counts[2] = {0};
    segsim_observer clock = {.context = &counts[0], .pins = SEGSIM_BUS_CLK, .on_pins = count_pins};
    segsim_observer data = {.context = &counts[1], .pins = SEGSIM_BUS_DATA, .on_pins = count_pins};
    segsim_drive_line(on.module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW);
    segsim_module_observe(on.module, &clock);
    segsim_module_observe(on.module, &data);
    segsim_drive_line(on.module, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW);
    assert_true(counts[0] == 0 && counts[1] == 1);
    segsim_drive_line(on.module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH);
    segsim_drive_line(on.module, SEGSIM_LINE_DATA, SEGSIM_DRIVE_HIGH);
    assert_true(counts[0] == 1 && counts[1] == 2);
    segsim_module_unobserve(on.module, &clock);
    segsim_drive_line(on.module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW);
    segsim_drive_line(on.module, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW);
    assert_true(counts[0] == 1 && counts[1] == 3);
    segsim_module_destroy(on.module);
}

TEST(only_an_observer_of_the_scan_makes_a_wait_cost_its_length) {
    bench on = bench_of("sm1612");
    unsigned count = 0;
    segsim_observer bus = {
        .context = &count, .pins = SEGSIM_LINE_PINS | SEGSIM_BUZZ_PIN, .on_pins = count_pins};
    segsim_observer grid = {
        .context = &count, .pins = (segsim_pin_levels)1 << SEGSIM_PIN_GRID1, .on_pins = count_pins};
    segsim_module_observe(on.module, &bus);
    assert_false(segsim_module_ticks(on.module));
    segsim_module_observe(on.module, &grid);
    assert_true(segsim_module_ticks(on.module));
    segsim_drive_line(on.module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW);
    assert_int_equal(count, 1);

    /* GRID1 goes on and off in each frame of 4 ms. */
    segsim_module_unobserve(on.module, &bus);
    play(&on, "8F;w4;");
    count = 0;
    play(&on, "w40;");
    assert_int_equal(count, 20);
    segsim_module_unobserve(on.module, &grid);
    assert_false(segsim_module_ticks(on.module));
    segsim_module_destroy(on.module);
}

typedef struct frame_log {
    unsigned count;
    segsim_ns time;
    uint32_t shortest;
} frame_log;

static void note_frame(void *context, segsim_ns time, const segsim_frame *frame) {
    frame_log *log = context;
    *log = (frame_log){log->count + 1, time, (uint32_t)segsim_min(log->shortest, frame->cycles)};
}

/* An sm1612's frames are 4 ms, or 2,048 cycles. Five seconds is more than 2^32 ns. */
TEST(an_observer_hears_of_each_frame_that_may_differ_from_the_last) {
    bench on = bench_of("sm1612");
    frame_log log = {.shortest = UINT32_MAX};
    segsim_observer frames = {.context = &log, .on_frame = note_frame};
    play(&on, "C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00;");
    segsim_run_until(on.module, 5001 * SEGSIM_MS);
    segsim_module_observe(on.module, &frames);
    play(&on, "8F;w8;");
    assert_int_equal(log.count, 2);
    assert_int_equal(log.time, 5008 * SEGSIM_MS);

    /* A new mode restarts the scan, which cuts a frame short. */
    play(&on, "00;8F;w1;");
    assert_in_range(log.shortest, 1, 1024);

    segsim_power_cycle(on.module);
    assert_int_equal(log.time, segsim_now(on.module));

    log.count = 0;
    play(&on, "w10000;");
    assert_in_range(log.count, 2, 10);
    segsim_module_destroy(on.module);
}

static void assert_takes_fast_paths(const segsim_module *module) {
    assert_int_equal(module->simple_lines, SEGSIM_BUS_IDLE);
    assert_false(module->frames_watched);
}

TEST(only_what_is_watched_now_costs_time) {
    bench on = bench_of("tm1628");
    segsim_observer nothing = {.pins = SEGSIM_ALL_PINS};
    segsim_observer all = {.pins = SEGSIM_ALL_PINS,
                           .on_pins = count_pins,
                           .on_frame = note_frame,
                           .on_stimulus = note_stimulus};
    assert_takes_fast_paths(on.module);
    segsim_module_observe(on.module, &nothing);
    segsim_module_observe(on.module, &all);
    segsim_module_unobserve(on.module, &all);
    assert_takes_fast_paths(on.module);
    segsim_module_destroy(on.module);
}

TEST(an_observer_that_came_after_a_snapshot_outlasts_it) {
    bench on = bench_of("tm1628");
    segsim_snapshot snapshot = {0};
    unsigned count = 0;
    segsim_observer clock = {.context = &count, .pins = SEGSIM_BUS_CLK, .on_pins = count_pins};
    segsim_module_save(on.module, &snapshot);
    segsim_module_observe(on.module, &clock);
    segsim_snapshot_restore(&snapshot);
    segsim_module_resume(on.module);
    segsim_drive_line(on.module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW);
    assert_int_equal(count, 1);
    segsim_snapshot_free(&snapshot);
    segsim_module_destroy(on.module);
}

TEST(a_copy_has_the_same_set_up) {
    bench on = bench_configured("sm1623b", (segsim_module_config){.oscillator_hz = 123456,
                                                                  .ram_fill = SEGSIM_RAM_ONES,
                                                                  .seed = 77,
                                                                  .dout_tied = true});
    const segsim_module_config copy = segsim_module_copy_config(on.module);
    assert_true(copy.oscillator_hz == 123456 && copy.ram_fill == SEGSIM_RAM_ONES &&
                copy.seed == 77 && copy.dout_tied);
    assert_int_equal(segsim_module_seed(on.module), 77);
    assert_int_equal(segsim_module_registers(on.module).ram[13], 0xFF);
    segsim_module_destroy(on.module);
    segsim_error error;
    assert_true(segsim_check_oscillator(1000, &error) && segsim_check_oscillator(10000000, &error));
    assert_false(segsim_check_oscillator(999, &error) || segsim_check_oscillator(10000001, &error));
}

TEST(a_new_board_keeps_the_chip_and_the_electrical_values) {
    const segsim_electrics electrics = {.pull_up_ohms = 4700, .supply_mv = 5000};
    bench on = bench_configured("tm1637", (segsim_module_config){.electrics = &electrics});
    segsim_module_replace_board(on.module, board_named("timer"));
    const segsim_board *board = segsim_module_board(on.module);
    assert_int_equal(board->digit_count, 4);
    assert_string_equal(board->chip->name, "tm1637");
    assert_int_equal(board->electrics.pull_up_ohms, 4700);
    segsim_module_destroy(on.module);
}

static void run_a_circuit(const void *engine) {
    segsim_error error;
    segsim_module_config configs[2] = {
        {.board = board_named("tm1637"), .engine = segsim_find_engine(engine, &error)}};
    configs[1] = configs[0];
    segsim_circuit *circuit = segsim_circuit_create(configs, 2, &error);
    bench on = {.module = segsim_circuit_module(circuit, 0)};
    segsim_master_start(&on.master, configs->board->chip, SEGSIM_DEFAULT_BUS_HZ);
    play(&on, "FF;");
    assert_true(raised_at_end(on.module));
    segsim_circuit_destroy(circuit);
    configs[1].oscillator_hz = 1;
    assert_null(segsim_circuit_create(configs, 2, &error));
}

TEST(no_engine_leaks) {
    assert_frees_all(run_a_circuit, "model");
    assert_frees_all(run_a_circuit, "both");
}

TEST(a_tied_dout_has_the_level_of_din) {
    for (int tied = 0; tied < 2; tied++) {
        bench on = bench_configured("sm1623b", (segsim_module_config){.dout_tied = tied});
        assert_true(segsim_module_levels(on.module) >> SEGSIM_LINE_DOUT & 1);
        segsim_drive_line(on.module, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW);
        assert_int_equal(segsim_module_levels(on.module) >> SEGSIM_LINE_DOUT & 1, !tied);
        assert_int_equal(segsim_read_line(on.module, SEGSIM_LINE_DOUT), !tied);
        segsim_module_destroy(on.module);
    }
}

TEST(the_last_write_outlasts_other_commands) {
    bench on = bench_of("tm1637");
    play(&on, "C0 01;C2 01 02;8F;");
    assert_int_equal(segsim_module_last_write(on.module), 0x0C);
    assert_int_equal(segsim_module_written_ram(on.module), 0x0D);
    segsim_module_destroy(on.module);
}

TEST(stb_falls_before_the_clock_that_moves_with_it) {
    const segsim_drive drives[SEGSIM_LINE_COUNT] = {SEGSIM_DRIVE_HIGH, SEGSIM_DRIVE_LOW,
                                                    SEGSIM_DRIVE_LOW};
    bench on = bench_configured("tm1628", (segsim_module_config){.drives = {SEGSIM_DRIVE_LOW}});
    segsim_drive_lines(on.module, drives);
    for (int clock = 1; clock < 8; clock++) {
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, EASY);
    }
    step(&on, SEGSIM_LINE_STB, SEGSIM_DRIVE_HIGH, EASY);
    assert_int_equal(segsim_module_registers(on.module).grids, 4);
    segsim_module_destroy(on.module);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_stimulus_is_reported_once_and_can_be_repeated),
        cmocka_unit_test(an_observer_hears_only_changes_of_its_pins_since_it_came),
        cmocka_unit_test(only_an_observer_of_the_scan_makes_a_wait_cost_its_length),
        cmocka_unit_test(an_observer_hears_of_each_frame_that_may_differ_from_the_last),
        cmocka_unit_test(only_what_is_watched_now_costs_time),
        cmocka_unit_test(an_observer_that_came_after_a_snapshot_outlasts_it),
        cmocka_unit_test(a_copy_has_the_same_set_up),
        cmocka_unit_test(a_new_board_keeps_the_chip_and_the_electrical_values),
        cmocka_unit_test(no_engine_leaks),
        cmocka_unit_test(a_tied_dout_has_the_level_of_din),
        cmocka_unit_test(the_last_write_outlasts_other_commands),
        cmocka_unit_test(stb_falls_before_the_clock_that_moves_with_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
