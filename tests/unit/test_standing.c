/* Where a verdict puts each diagnostic, during a run and at its end. */
#include "tests/unit/script.h"

#include "tests/unit/pin_host.h"

#define BLANK6 "C0 00 00 00 00 00 00;"

static const segsim_symptoms none = {0};

static segsim_verdict *verdict_of(const char *board, const char *script,
                                  const segsim_symptoms *symptoms) {
    bench on = bench_on_board(board);
    play(&on, script);
    play(&on, "w30;");
    return judge_and_end(&on, symptoms);
}

static void assert_standing(const segsim_verdict *verdict, segsim_diagnostic_id id,
                            segsim_standing standing) {
    assert_true(verdict->diagnostics.raised & SEGSIM_DIAG_BIT(id));
    assert_int_equal(segsim_verdict_standing(verdict, id), standing);
    assert_in_range(verdict->diagnostics.index[id], 0, verdict->diagnostics.count - 1);
    assert_int_equal(verdict->diagnostics.list[verdict->diagnostics.index[id]].id, id);
}

/* The tm1637's clock is high for 333 ns here, and must be for 400 ns. */
TEST(each_kind_of_diagnostic_has_its_place) {
    bench on = bench_of("tm1637");
    play(&on, "r;C0 06;k1;w30;k0;w30;r;40 C0;");
    segsim_master_start(&on.master, on.master.spec, 1500000);
    play(&on, "40;");
    const segsim_verdict *verdict = judge_and_end(&on, NULL);
    assert_standing(verdict, SEGSIM_DIAG_UNADDRESSED_DATA, SEGSIM_STANDING_CAUSE);
    assert_standing(verdict, SEGSIM_DIAG_DISPLAY_LEFT_OFF, SEGSIM_STANDING_FOLLOWER);
    assert_standing(verdict, SEGSIM_DIAG_MISSED_KEY, SEGSIM_STANDING_FAULT);
    assert_standing(verdict, SEGSIM_DIAG_CLOCK_PULSE, SEGSIM_STANDING_LIMIT);
    assert_standing(verdict, SEGSIM_DIAG_WRITE_IN_READ_MODE, SEGSIM_STANDING_HABIT);
    assert_true(verdict->cause_is_certain);
    assert_true(verdict->harmless & SEGSIM_DIAG_BIT(SEGSIM_DIAG_CLOCK_PULSE));
}

TEST(a_display_that_is_still_off_is_a_fault_only_at_the_end) {
    static segsim_verdict verdict;
    bench on = bench_of("tm1637");
    play(&on, "r;C0 06;");
    segsim_judge(&verdict, on.module, &none, false);
    assert_int_equal(verdict.diagnostics.raised, set_of("write-in-read-mode"));
    assert_false(verdict.has_cause);
    segsim_judge(&verdict, on.module, &none, true);
    assert_standing(&verdict, SEGSIM_DIAG_DISPLAY_LEFT_OFF, SEGSIM_STANDING_CAUSE);
    segsim_module_destroy(on.module);
}

TEST(a_verdict_keeps_nothing_of_an_earlier_one) {
    static segsim_verdict verdict;
    bench on = bench_of("tm1637");
    segsim_judge(&verdict, on.module, &none, true);
    assert_contains(verdict.remark, "No whole byte");
    play(&on, BLANK6 "C0 06;8F;w30;");
    verdict.harmless = set_of("flicker");
    segsim_judge(&verdict, on.module, &none, true);
    assert_true(verdict.all_clear);
    assert_int_equal(verdict.harmless, 0);
    segsim_module_destroy(on.module);
}

TEST(a_loss_that_is_made_good_is_no_cause) {
    assert_standing(verdict_of("tm1637", "40 C0 06;40;" BLANK6 "C0 06;8F;", NULL),
                    SEGSIM_DIAG_UNADDRESSED_DATA, SEGSIM_STANDING_HABIT);
}

/* Only the data was lost, so the display command need not come again. */
TEST(a_loss_inside_a_transaction_is_not_taken_for_a_lost_command) {
    assert_false(
        verdict_of("tm1637", BLANK6 "C0 06;8F;40 C0 06;40;" BLANK6 "C0 06;", NULL)->has_cause);
}

TEST(what_was_lost_before_a_power_cycle_need_not_be_sent_again) {
    assert_false(
        verdict_of("tm1637-points", BLANK6 "40 C0 06;p;40;C0 06 00 00 00;8F;", NULL)->has_cause);
}

/* A START comes in place of the STOP after the command. */
static const segsim_verdict *verdict_with_no_stop(unsigned command,
                                                  const segsim_symptoms *symptoms) {
    host by = {.on = bench_of("tm1637"), .spec = chip_named("tm1637")};
    play(&by.on, BLANK6 "C0 06;8F;");
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    for (unsigned clock = 0; clock < 10; clock++) {
        clock_bit(&by, clock < 8 ? bit_of(&by, command, clock) : SEGSIM_DRIVE_RELEASED, easy_clock);
    }
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    play(&by.on, "w30;");
    return judge_and_end(&by.on, symptoms);
}

TEST(a_fault_in_the_framing_explains_a_wrong_ack_or_a_picture_from_garbled_traffic) {
    const segsim_symptoms picture = {.checked = true, .wrong_picture = true};
    const segsim_symptoms ack = {.checked = true, .wrong_ack = true};
    const segsim_diagnostic_id id = SEGSIM_DIAG_MISSING_STOP;
    assert_standing(verdict_with_no_stop(0x40, &ack), id, SEGSIM_STANDING_CAUSE);
    assert_standing(verdict_with_no_stop(0x40, &picture), id, SEGSIM_STANDING_HABIT);
    assert_standing(verdict_with_no_stop(0x9F, &picture), id, SEGSIM_STANDING_CAUSE);
    assert_standing(verdict_with_no_stop(0x9F, NULL), id, SEGSIM_STANDING_HABIT);
}

/* A captured panel may have been lit before the capture began. */
TEST(data_that_never_shows_needs_a_cause_except_in_a_capture) {
    for (int captured = 0; captured < 2; captured++) {
        bench on = bench_configured(
            "tm1628",
            (segsim_module_config){.ram_fill = SEGSIM_RAM_ZERO,
                                   .capture = {.present = captured, .bus_is_free = true}});
        play(&on, "40;C0 06;40;40;");
        move_pins(&on, "S0 10000 ~00/2 S1 10000");
        segsim_verdict *verdict = judge_and_end(&on, NULL);
        assert_int_equal(verdict->has_cause, !captured);
    }
}

TEST(a_dark_panel_is_put_down_to_the_command_that_turned_it_off) {
    assert_contains(verdict_of("tm1637", BLANK6 "C0 06;8F;83;", NULL)->remark,
                    "The panel is dark: command 83 at");
}

/* With this seed, at least one of the digits starts as no character. */
static const segsim_verdict *verdict_on_random_ram(const char *script) {
    bench on = bench_configured("tm1637", (segsim_module_config){.seed = 1});
    play(&on, script);
    return judge_and_end(&on, NULL);
}

TEST(a_digit_that_was_never_written_is_not_blamed_on_the_wiring) {
    const segsim_verdict *verdict = verdict_on_random_ram("C0 06;8F;w30;");
    assert_contains(verdict->remark,
                    "because its RAM was never written. If your panel has no such");
    assert_false(verdict->doubts_board);
    verdict = verdict_on_random_ram("C5 49;8F;w30;");
    assert_contains(verdict->remark, "Digit 6 shows no character, and nothing in the traffic");
    assert_true(verdict->doubts_board);
}

TEST(digits_past_the_expected_ones_do_not_hide_a_wrong_order) {
    const segsim_symptoms symptoms = {.checked = true,
                                      .wrong_picture = true,
                                      .digit_count = 2,
                                      .wanted_digits = {0x06, 0x5B},
                                      .shown_digits = {0x5B, 0x06, 0x4F}};
    assert_contains(verdict_of("tm1651", "C0 5B 06 4F 00;8F;", &symptoms)->remark,
                    "shown in other places");
}

TEST(a_margin_that_was_not_measured_has_no_remark) {
    char remark[SEGSIM_REMARK_SIZE] = "old";
    segsim_remark_on_margin(&(segsim_margin){0}, chip_named("tm1637"), remark);
    assert_string_equal(remark, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_diagnostic_has_its_place),
        cmocka_unit_test(a_display_that_is_still_off_is_a_fault_only_at_the_end),
        cmocka_unit_test(a_verdict_keeps_nothing_of_an_earlier_one),
        cmocka_unit_test(a_loss_that_is_made_good_is_no_cause),
        cmocka_unit_test(a_loss_inside_a_transaction_is_not_taken_for_a_lost_command),
        cmocka_unit_test(what_was_lost_before_a_power_cycle_need_not_be_sent_again),
        cmocka_unit_test(
            a_fault_in_the_framing_explains_a_wrong_ack_or_a_picture_from_garbled_traffic),
        cmocka_unit_test(data_that_never_shows_needs_a_cause_except_in_a_capture),
        cmocka_unit_test(a_dark_panel_is_put_down_to_the_command_that_turned_it_off),
        cmocka_unit_test(a_digit_that_was_never_written_is_not_blamed_on_the_wiring),
        cmocka_unit_test(digits_past_the_expected_ones_do_not_hide_a_wrong_order),
        cmocka_unit_test(a_margin_that_was_not_measured_has_no_remark),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
