/* A module at power-on, across a power cycle, with a new board, and at the end of its run. */
#include "tests/unit/script.h"

#include "sim/base/memory_shortage.h"
#include "sim/base/random.h"
#include "sim/base/text.h"
#include "tests/unit/pin_host.h"

TEST(the_seed_gives_each_power_on_its_own_ram) {
    segsim_random random = {77};
    bench on = bench_configured("tm1638", (segsim_module_config){.seed = 77});
    for (int twice = 0; twice < 2; twice++) {
        const segsim_registers registers = segsim_module_registers(on.module);
        for (size_t address = 0; address < SEGSIM_MAX_RAM; address++) {
            assert_int_equal(registers.ram[address], (uint8_t)segsim_random_next(&random));
        }
        segsim_power_cycle(on.module);
    }
    segsim_module_destroy(on.module);
}

static bench captured(const char *chip, segsim_wire_capture capture) {
    capture.present = true;
    return bench_configured(
        chip, (segsim_module_config){.ram_fill = SEGSIM_RAM_ZERO, .capture = capture});
}

/* The keys are scanned even if the display is off. */
TEST(a_captured_chip_starts_in_the_state_that_it_had) {
    static const struct {
        segsim_wire_capture past;
        uint8_t grids;
    } cases[] = {{{.grids = 4, .display_on = true, .brightness = 3}, 4},
                 {{.grids = 5}, 5},
                 {{.display_on = true, .brightness = 7}, 7},
                 {{.brightness = 7}, 7}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        const segsim_wire_capture *past = &cases[i].past;
        bench on = captured("tm1628", *past);
        play(&on, "k1;w20;");
        const segsim_registers registers = segsim_module_registers(on.module);
        assert_int_equal(registers.grids, cases[i].grids);
        assert_int_equal(registers.display_on, past->display_on);
        assert_int_equal(registers.brightness, past->display_on ? past->brightness : 0);
        assert_int_equal(registers.keys, 1);
        assert_int_equal(registers.own[0], 0); /* the address */
        segsim_module_destroy(on.module);
    }
}

TEST(both_lines_falling_in_a_captures_first_sample_are_a_start_on_a_free_bus) {
    const segsim_drive low[SEGSIM_LINE_COUNT] = {SEGSIM_DRIVE_LOW, SEGSIM_DRIVE_LOW};
    for (int is_free = 0; is_free < 2; is_free++) {
        bench on = captured("tm1640",
                            (segsim_wire_capture){.merges_starts = true, .bus_is_free = is_free});
        segsim_drive_lines(on.module, low);
        move_pins(&on, "~8F");
        assert_int_equal(segsim_module_registers(on.module).display_on, is_free);
        segsim_module_destroy(on.module);
    }
}

TEST(a_capture_cannot_show_that_a_line_was_not_driven) {
    bench on = captured("tm1628", (segsim_wire_capture){0});
    step(&on, SEGSIM_LINE_STB, SEGSIM_DRIVE_LOW, EASY);
    move_pins(&on, "~FF");
    assert_false(raised(&on) & set_of("undriven-data"));
    segsim_module_destroy(on.module);
}

TEST(a_finer_sample_period_lets_the_timing_be_checked) {
    bench on = captured("tm1628", (segsim_wire_capture){.sample_period = SEGSIM_MS});
    assert_true(segsim_module_unchecked(on.module) & set_of("clock-pulse"));
    segsim_module_set_sample_period(on.module, 1);
    assert_int_equal(segsim_module_unchecked(on.module), 0);
    segsim_module_destroy(on.module);
}

TEST(a_transaction_is_ended_by_a_power_cycle_and_by_the_end_of_the_run) {
    void (*const endings[])(segsim_module *) = {segsim_power_cycle, segsim_module_finish};
    for (size_t i = 0; i < SEGSIM_COUNT(endings); i++) {
        bench on = bench_of("tm1628");
        step(&on, SEGSIM_LINE_STB, SEGSIM_DRIVE_LOW, EASY);
        move_pins(&on, "~8F");
        assert_int_equal(segsim_module_traffic(on.module)->tally.transactions, 0);
        endings[i](on.module);
        assert_int_equal(segsim_module_traffic(on.module)->tally.transactions, 1);
        segsim_module_destroy(on.module);
    }
}

/* The eighth clock of a command has fallen, so the chip pulls the line for its ACK. */
static bench chip_in_ack(const segsim_electrics *electrics) {
    bench on = bench_configured("tm1637", (segsim_module_config){.electrics = electrics});
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    move_pins(&on, "~00");
    assert_false(segsim_module_chip_answers(on.module));
    step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    assert_true(segsim_module_chip_answers(on.module));
    return on;
}

TEST(a_power_cycle_ends_the_chips_ack) {
    bench on = chip_in_ack(NULL);
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_HIGH, 3000);
    segsim_power_cycle(on.module);
    assert_false(segsim_module_chip_answers(on.module));
    bench_wait(&on, SEGSIM_MS);
    assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_CONTENTION,
                "The longest overlap lasted 3 us.");
}

/* Through 10 k, 1 nF takes 12 us to rise. */
TEST(the_chips_turn_lasts_until_the_line_that_it_let_go_has_risen) {
    const segsim_electrics slow = {
        .pull_up_ohms = 10000, .capacitance_pf = 1000, .supply_mv = 5000};
    bench on = bench_configured("tm1637", (segsim_module_config){.electrics = &slow});
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED, 1000);
    assert_false(segsim_module_chip_answers(on.module));
    segsim_module_destroy(on.module);

    on = chip_in_ack(&slow);
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED, EASY);
    step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, EASY);
    step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    assert_true(segsim_module_chip_answers(on.module));
    bench_wait(&on, EASY);
    assert_false(segsim_module_chip_answers(on.module));
    segsim_module_destroy(on.module);
}

TEST(a_power_cycle_silences_the_buzzer_and_leaves_keys_held) {
    bench on = bench_of("sm1612");
    assert_false(segsim_module_buzzing(on.module));
    play(&on, "k1;70;w1;p;");
    assert_false(segsim_module_buzzing(on.module));
    assert_false(segsim_module_levels(on.module) & SEGSIM_BUZZ_PIN);
    play(&on, "w10;");
    assert_int_equal(segsim_module_registers(on.module).keys, 1);
    segsim_module_destroy(on.module);
}

/* An sm1612's frames are 4 ms. */
TEST(the_scan_begins_anew_at_a_power_cycle) {
    bench on = bench_of("sm1612");
    play(&on, "w5;p;");
    assert_int_equal(segsim_module_frame_end(on.module), 9 * SEGSIM_MS);
    segsim_module_destroy(on.module);
}

TEST(a_line_that_the_chip_lacks_is_never_driven) {
    bench on = bench_configured(
        "tm1637", (segsim_module_config){.drives[SEGSIM_LINE_STB] = SEGSIM_DRIVE_LOW});
    assert_int_equal(segsim_module_wires(on.module)->host_low, 0);
    segsim_module_destroy(on.module);
}

TEST(a_key_that_no_read_returned_is_missed_at_the_end) {
    bench on = bench_of("tm1637");
    play(&on, "r;k1;w100;k0;w100;");
    assert_true(raised_at_end(on.module) & set_of("missed-key"));
    segsim_module_destroy(on.module);
}

TEST(a_new_board_is_used_for_the_checks_and_the_held_keys) {
    static segsim_board board;
    bench on = bench_of("tm1637");
    segsim_module_hold_keys(on.module, segsim_key_at(0, 0) | segsim_key_at(0, 1));
    board = *board_named("tm1637-colon");
    board.key_diodes = false;
    segsim_module_replace_board(on.module, &board);
    play(&on, "C0 01 00 00 00;8F;w30;");
    assert_int_equal(segsim_module_frame(on.module)->lit[0], 0x03);
    assert_false(raised(&on) & set_of("unwritten-ram"));
    segsim_module_destroy(on.module);
}

TEST(the_trace_holds_the_power_on_state_and_then_each_change_up_to_its_limit) {
    bench on = bench_configured("tm1628", (segsim_module_config){.drives = {SEGSIM_DRIVE_LOW}});
    const segsim_trace *trace = segsim_module_trace(on.module);
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    segsim_power_cycle(on.module);
    assert_int_equal(trace->count, 3);
    assert_true(trace->events[0].time == 0 && trace->events[0].low == SEGSIM_BUS_CLK);
    assert_true(!trace->events[0].cycles_power && trace->events[2].cycles_power);
    assert_int_equal(segsim_trace_edges(trace, SEGSIM_LINE_CLK), 0);
    assert_int_equal(segsim_trace_edges(trace, SEGSIM_LINE_DATA), 1);
    for (int edge = 0; edge < 8192; edge++) {
        step(&on, SEGSIM_LINE_DATA, edge % 2 ? SEGSIM_DRIVE_LOW : SEGSIM_DRIVE_HIGH, EASY);
    }
    assert_true(trace->count == 8192 && trace->full);
    assert_true(segsim_check_memory_shortage(&(segsim_error){0}));
    segsim_module_destroy(on.module);
}

TEST(a_trace_with_all_its_room_is_not_yet_full) {
    segsim_trace trace = {0};
    assert_true(segsim_trace_reserve_all(&trace));
    assert_false(trace.full);
    segsim_trace_free(&trace);
    assert_true(!trace.events && !trace.capacity);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_seed_gives_each_power_on_its_own_ram),
        cmocka_unit_test(a_captured_chip_starts_in_the_state_that_it_had),
        cmocka_unit_test(both_lines_falling_in_a_captures_first_sample_are_a_start_on_a_free_bus),
        cmocka_unit_test(a_capture_cannot_show_that_a_line_was_not_driven),
        cmocka_unit_test(a_finer_sample_period_lets_the_timing_be_checked),
        cmocka_unit_test(a_transaction_is_ended_by_a_power_cycle_and_by_the_end_of_the_run),
        cmocka_unit_test(a_power_cycle_ends_the_chips_ack),
        cmocka_unit_test(the_chips_turn_lasts_until_the_line_that_it_let_go_has_risen),
        cmocka_unit_test(a_power_cycle_silences_the_buzzer_and_leaves_keys_held),
        cmocka_unit_test(the_scan_begins_anew_at_a_power_cycle),
        cmocka_unit_test(a_line_that_the_chip_lacks_is_never_driven),
        cmocka_unit_test(a_key_that_no_read_returned_is_missed_at_the_end),
        cmocka_unit_test(a_new_board_is_used_for_the_checks_and_the_held_keys),
        cmocka_unit_test(the_trace_holds_the_power_on_state_and_then_each_change_up_to_its_limit),
        cmocka_unit_test(a_trace_with_all_its_room_is_not_yet_full),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
