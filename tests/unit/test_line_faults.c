/* Who drives the data line when, and what that does to a key read. */
#include "tests/unit/pin_host.h"

#include "sim/base/text.h"

static segsim_diagnostics found;

/* Ends the run, and returns a diagnostic that it must have raised. */
static const segsim_diagnostic *ending_with(host *by, segsim_diagnostic_id id) {
    segsim_module_final_diagnostics(by->on.module, &found);
    segsim_module_destroy(by->on.module);
    assert_non_null(segsim_diagnostics_get(&found, id));
    return segsim_diagnostics_get(&found, id);
}

static host after_clocks(const char *chip, const segsim_electrics *electrics, unsigned command,
                         unsigned clocks) {
    host by = {.on = bench_configured(chip, (segsim_module_config){.electrics = electrics}),
               .spec = chip_named(chip)};
    if (segsim_spec_has_keys(by.spec)) {
        segsim_module_hold_keys(by.on.module, segsim_key_at(1, 0));
        bench_wait(&by.on, 20 * SEGSIM_MS);
    }
    step(&by.on, frame_line(&by), SEGSIM_DRIVE_LOW, EASY);
    for (unsigned clock = 0; clock < clocks; clock++) {
        const bool low = clock < 8 && bit_of(&by, command, clock) == SEGSIM_DRIVE_LOW;
        clock_bit(&by,
                  low          ? SEGSIM_DRIVE_LOW
                  : clock == 8 ? SEGSIM_DRIVE_RELEASED
                               : SEGSIM_DRIVE_HIGH,
                  easy_clock);
    }
    return by;
}

TEST(an_overlap_is_timed_from_the_hosts_drive) {
    host by = after_clocks("tm1637", NULL, WRITE, 9);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_HIGH, 3000);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED, EASY);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_HIGH, 2000);
    const segsim_diagnostic *contention = ending_with(&by, SEGSIM_DIAG_CONTENTION);
    assert_contains(contention->message, "The longest overlap lasted 3 us.");
    assert_int_equal(contention->count, 2);
}

/* `last` is the host's drive in the byte's last clock. */
static const segsim_diagnostic *contention_in_key_byte(segsim_drive drive, segsim_drive last) {
    host by = after_clocks("tm1638", NULL, READ, 8);
    for (unsigned clock = 0; clock < 8; clock++) {
        clock_bit(&by, clock < 7 ? drive : last, easy_clock);
    }
    return ending_with(&by, SEGSIM_DIAG_CONTENTION);
}

TEST(a_host_that_drives_through_a_whole_key_byte_may_lose_it) {
    assert_int_equal(contention_in_key_byte(SEGSIM_DRIVE_LOW, SEGSIM_DRIVE_LOW)->harm,
                     SEGSIM_HARM_CERTAIN);
    assert_int_equal(contention_in_key_byte(SEGSIM_DRIVE_HIGH, SEGSIM_DRIVE_RELEASED)->harm,
                     SEGSIM_HARM_NONE);
    const segsim_diagnostic *high = contention_in_key_byte(SEGSIM_DRIVE_HIGH, SEGSIM_DRIVE_HIGH);
    assert_int_equal(high->harm, SEGSIM_HARM_POSSIBLE);
    assert_contains(high->assumption, "A strong host may win");
}

/* The key is in bit 1, so the line is let go for the second clock, and takes 120 us to rise. */
TEST(a_key_bit_that_has_not_risen_is_read_wrongly) {
    const segsim_electrics slow = {
        .pull_up_ohms = 10000, .capacitance_pf = 10000, .supply_mv = 5000};
    host by = after_clocks("tm1638", &slow, READ, 8);
    clock_bit(&by, SEGSIM_DRIVE_RELEASED, easy_clock);
    clock_bit(&by, SEGSIM_DRIVE_RELEASED, easy_clock);
    assert_int_equal(ending_with(&by, SEGSIM_DIAG_SLOW_EDGE)->harm, SEGSIM_HARM_CERTAIN);
}

TEST(a_cut_byte_is_numbered_and_harms_from_four_bits) {
    for (unsigned bits = 3; bits <= 4; bits++) {
        host by = after_clocks("tm1620", NULL, WRITE, 16 + bits);
        end_transaction(&by, EASY, EASY, EASY);
        const segsim_diagnostic *cut = ending_with(&by, SEGSIM_DIAG_PARTIAL_BYTE);
        assert_contains(cut->message, bits == 3 ? "Byte 3 of a transaction was cut off after 3 of"
                                                : "after 4 of");
        assert_int_equal(cut->harm, bits == 3 ? SEGSIM_HARM_UNLIKELY : SEGSIM_HARM_CERTAIN);
    }
}

TEST(a_shared_wire_with_no_pull_up_floats) {
    const segsim_electrics none = {.pull_up_ohms = SEGSIM_NO_PULL_UP, .supply_mv = 5000};
    segsim_board board;
    segsim_error error;
    segsim_board_plain(&board, chip_named("tm1637"));
    const segsim_module_config config = {.board = &board, .electrics = &none, .wires = {1, 2}};
    segsim_circuit *circuit =
        segsim_circuit_create((segsim_module_config[]){config, config}, 2, &error);
    bench on = {.module = segsim_circuit_module(circuit, 0)};
    step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_RELEASED, SEGSIM_SECOND);
    assert_false(segsim_read_line(on.module, SEGSIM_LINE_CLK));
    assert_int_equal(raised(&on), set_of("floating-line"));
    segsim_circuit_destroy(circuit);
}

TEST(din_may_move_at_any_time_in_a_key_read) {
    host by = after_clocks("sm1623b", NULL, READ, 8);
    for (unsigned clock = 0; clock < 8; clock++) {
        clock_bit(&by, clock % 2 ? SEGSIM_DRIVE_LOW : SEGSIM_DRIVE_HIGH,
                  (clock_shape){EASY, 10, EASY});
    }
    assert_int_equal(raised(&by.on), 0);
    segsim_module_destroy(by.on.module);
}

TEST(a_line_goes_on_rising_when_another_is_driven) {
    const segsim_electrics slow = {
        .pull_up_ohms = 10000, .capacitance_pf = 1000, .supply_mv = 5000};
    bench on = bench_configured("tm1638", (segsim_module_config){.electrics = &slow});
    step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, 0);
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_RELEASED, 0);
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_HIGH, 13000);
    assert_true(segsim_read_line(on.module, SEGSIM_LINE_CLK));
    segsim_module_destroy(on.module);
}

TEST(the_time_from_a_stop_to_the_next_start_counts_in_the_margin) {
    host by = after_clocks("tm1640", NULL, WRITE, 8);
    end_transaction(&by, EASY, EASY, 1500);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    const segsim_margin margin = segsim_module_margin(by.on.module);
    assert_int_equal(margin.line, SEGSIM_LINE_DATA);
    assert_int_equal(margin.time, 1500);
    segsim_module_destroy(by.on.module);
}

/* The data line moves once, as its pin is set up. Returns the diagnostic's message. */
static const char *stuck_data_message(unsigned clocks, segsim_drive later) {
    static segsim_verdict verdict;
    bench on = bench_of("tm1637");
    step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    step(&on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    for (unsigned clock = 0; clock < clocks; clock++) {
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, EASY);
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    }
    step(&on, SEGSIM_LINE_DATA, later, EASY);
    verdict = (segsim_verdict){0};
    segsim_judge(&verdict, on.module, &(segsim_symptoms){0}, true);
    segsim_module_destroy(on.module);
    const segsim_diagnostic *stuck =
        segsim_diagnostics_get(&verdict.diagnostics, SEGSIM_DIAG_UNDRIVEN_DATA);
    return stuck ? stuck->message : "";
}

TEST(a_data_line_is_stuck_if_it_stands_still_for_most_of_a_byte) {
    assert_contains(stuck_data_message(6, SEGSIM_DRIVE_LOW), "CLK runs, but DIO stays low");
    assert_string_equal(stuck_data_message(5, SEGSIM_DRIVE_LOW), "");
    assert_string_equal(stuck_data_message(6, SEGSIM_DRIVE_HIGH), "");
}

TEST(a_message_names_the_chips_own_data_pin) {
    host by = after_clocks("tm1650", NULL, 0x48, 8);
    clock_bit(&by, SEGSIM_DRIVE_LOW, easy_clock);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED, EASY);
    assert_contains(ending_with(&by, SEGSIM_DIAG_STOP_BLOCKED)->message, "let DAT go");
}

static const segsim_module_config usual = {0};

TEST(an_overlap_may_last_for_seconds) {
    assert_contains(after_pins("tm1637", usual, "D0 ~40/9 D1 5000000000")->list[0].message,
                    "The longest overlap lasted 5 s.");
}

TEST(a_stop_is_blocked_only_if_the_host_had_held_the_line_low) {
    assert_ids(after_pins("tm1637", usual, "D0 ~40/9 D1"), "contention");
    assert_ids(after_pins("tm1637", usual, "D0 ~40/9 D0 5000 Dz"), "stop-blocked");
}

TEST(din_may_stay_low_while_the_keys_come_on_dout) {
    assert_ids(after_pins("sm1623b", usual, "S0 =42 =00"), "");
}

TEST(an_undriven_byte_matters_only_if_the_chip_stores_it) {
    assert_ids(after_pins("tm1628", usual, "S0 =8F ~FF"), "extra-byte");
    assert_ids(after_pins("tm1628", usual, "S0 =40 ~FF"), "undriven-data, unaddressed-data");
}

TEST(a_line_with_no_pull_up_does_not_float_while_either_side_drives_it) {
    const segsim_electrics none = {.pull_up_ohms = SEGSIM_NO_PULL_UP, .supply_mv = 5000};
    const segsim_module_config config = {.electrics = &none};
    assert_ids(after_pins("tm1637", config, "D0 =40 C0 1000 Dz 5000 C1"), "");
    assert_ids(after_pins("tm1637", config, "D0 5000 C0 D1 Dz 5000 C1"), "floating-line");
}

TEST(each_push_pull_edge_counts_when_the_high_level_is_too_low) {
    const segsim_electrics low = {.pull_up_ohms = 10000, .supply_mv = 5000, .host_mv = 3300};
    assert_ids(after_pins("tm1637", (segsim_module_config){.electrics = &low},
                          "C0 5000 C1 5000 C0 5000 C1"),
               "logic-level x2");
}

TEST(a_supply_range_from_a_related_chip_is_called_an_assumption) {
    const segsim_electrics low = {.pull_up_ohms = 10000, .supply_mv = 2000};
    const segsim_module_config config = {.electrics = &low};
    assert_non_null(after_pins("tm1637", config, "")->list[0].assumption);
    assert_null(after_pins("sm1612", config, "")->list[0].assumption);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_overlap_is_timed_from_the_hosts_drive),
        cmocka_unit_test(a_host_that_drives_through_a_whole_key_byte_may_lose_it),
        cmocka_unit_test(a_key_bit_that_has_not_risen_is_read_wrongly),
        cmocka_unit_test(a_cut_byte_is_numbered_and_harms_from_four_bits),
        cmocka_unit_test(a_shared_wire_with_no_pull_up_floats),
        cmocka_unit_test(din_may_move_at_any_time_in_a_key_read),
        cmocka_unit_test(a_line_goes_on_rising_when_another_is_driven),
        cmocka_unit_test(the_time_from_a_stop_to_the_next_start_counts_in_the_margin),
        cmocka_unit_test(a_data_line_is_stuck_if_it_stands_still_for_most_of_a_byte),
        cmocka_unit_test(a_message_names_the_chips_own_data_pin),
        cmocka_unit_test(an_overlap_may_last_for_seconds),
        cmocka_unit_test(a_stop_is_blocked_only_if_the_host_had_held_the_line_low),
        cmocka_unit_test(din_may_stay_low_while_the_keys_come_on_dout),
        cmocka_unit_test(an_undriven_byte_matters_only_if_the_chip_stores_it),
        cmocka_unit_test(a_line_with_no_pull_up_does_not_float_while_either_side_drives_it),
        cmocka_unit_test(each_push_pull_edge_counts_when_the_high_level_is_too_low),
        cmocka_unit_test(a_supply_range_from_a_related_chip_is_called_an_assumption),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
