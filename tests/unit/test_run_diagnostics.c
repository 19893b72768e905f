/* What a verdict says about a whole run: its words, its harm, its cure and its remark. */
#include "tests/unit/script.h"

#include "sim/base/text.h"

#define BLANK6 "C0 00 00 00 00 00 00;"
#define BLANK14 "C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00;"

static segsim_verdict *verdict_of(const char *board, const char *script,
                                  const segsim_symptoms *symptoms) {
    bench on = bench_on_board(board);
    play(&on, script);
    play(&on, "w30;");
    return judge_and_end(&on, symptoms);
}

static segsim_verdict *verdict_of_capture(const char *board, const char *script) {
    bench on = bench_configured(
        "tm1637", (segsim_module_config){.board = board_named(board),
                                         .ram_fill = SEGSIM_RAM_ZERO,
                                         .capture = {.present = true, .bus_is_free = true}});
    play(&on, script);
    play(&on, "w30;");
    return judge_and_end(&on, NULL);
}

typedef struct diagnosis {
    const char *board;
    const char *script;
    const char *says; /* NULL if it must not be raised */
    segsim_harm harm;
} diagnosis;

static void assert_diagnoses(segsim_diagnostic_id id, const diagnosis *each) {
    for (; each->board; each++) {
        const segsim_harm harm =
            assert_says(verdict_of(each->board, each->script, NULL), id, each->says)->harm;
        if (harm != each->harm) {
            fail_msg("%s on %s has harm %d, not %d", each->script, each->board, harm, each->harm);
        }
    }
}

#define DIAGNOSES(id, ...) assert_diagnoses(SEGSIM_DIAG_##id, (const diagnosis[]){__VA_ARGS__, {0}})
#define NEVER NULL, SEGSIM_HARM_NONE

TEST(hidden_ram_harms_if_an_led_is_still_hidden_at_the_end) {
    DIAGNOSES(
        HIDDEN_RAM,
        {"tm1628", "00;C8 06;8F;", "Address 08 holds 06 for GRID5, but the mode scans only 4 grids",
         SEGSIM_HARM_CERTAIN},
        {"tm1628", "01;CC 5B;8F;", "Address 0C holds 5B for GRID7, but the mode scans only 5 grids",
         SEGSIM_HARM_CERTAIN},
        {"tm1628", "00;CB 01;8F;", "Address 0B holds 01 for GRID6", SEGSIM_HARM_NONE},
        {"tm1628", "00;C8 06;8F;80;", "GRID5", SEGSIM_HARM_NONE},
        {"tm1628", "00;C8 06;8F;C8 00;", "GRID5", SEGSIM_HARM_NONE},
        {"tm1628", "00;C6 06 00 00 01;8F;", "Address 09", SEGSIM_HARM_NONE},
        {"tm1628", "00;C8 06;", NEVER}, {"tm1628", "01;C8 06;8F;", NEVER});
    assert_int_equal(assert_says(verdict_of("tm1628", "00;C8 06;8F;C0 06;C2 06;", NULL),
                                 SEGSIM_DIAG_HIDDEN_RAM, "")
                         ->count,
                     1);
}

TEST(unwired_bits_harm_if_a_point_or_the_whole_picture_is_lost) {
    DIAGNOSES(UNWIRED_BITS,
              {"tm1637-colon", "C0 86 06 06 06;8F;",
               "Bit 7 of address 00 is set, but this board has no LED on SEG8 and GRID1, where a "
               "point would be.",
               SEGSIM_HARM_CERTAIN},
              {"tm1637-colon", "C0 06 06 06 86;8F;", "address 03", SEGSIM_HARM_CERTAIN},
              {"tm1637-colon", "C0 86 86 86 86;8F;", "GRID1", SEGSIM_HARM_UNLIKELY},
              {"tm1637-colon", "C0 06 06 06 06 04;8F;",
               "Bit 2 of address 04 is set, but this board has no LED on SEG3 and GRID5.",
               SEGSIM_HARM_UNLIKELY},
              {"tm1637-colon", "C0 06 06 06 06 00 80;8F;", "SEG8 and GRID6.", SEGSIM_HARM_UNLIKELY},
              {"tm1637-colon", "C0 00 00 00 00 04;8F;", "GRID5", SEGSIM_HARM_CERTAIN},
              {"tm1637-colon", "C0 86 06 06 06;8F;80;", "GRID1", SEGSIM_HARM_UNLIKELY},
              {"tm1638-led-key", "C0 06 00 06 02;8F;",
               "Bit 1 of address 03 is set, but this board has no LED on SEG10 and GRID2.",
               SEGSIM_HARM_UNLIKELY},
              {"tm1637-colon", "C0 86;", NEVER}, {"tm1637-colon", "C0 06 86;8F;", NEVER},
              {"tm1628", "C1 01;8F;", NEVER});
    assert_int_equal(assert_says(verdict_of("tm1637-colon", "C0 86;8F;C1 06;C2 06;", NULL),
                                 SEGSIM_DIAG_UNWIRED_BITS, "")
                         ->count,
                     1);
}

TEST(only_addresses_with_an_led_need_writing) {
    bench on = bench_on_board("tm1628");
    assert_int_equal(segsim_module_panel(on.module)->fitted_addresses, 0x1555);
    segsim_module_destroy(on.module);
    DIAGNOSES(UNWRITTEN_RAM,
              {"tm1637-colon", "C0 06 06 06;8F;", "GRID4 shows address 03", SEGSIM_HARM_UNLIKELY},
              {"tm1638-led-key", "C0 06 00 06;8F;", "GRID2 shows address 03", SEGSIM_HARM_UNLIKELY},
              {"tm1637-colon", "C0 06 06 06 06;8F;", NEVER},
              {"tm1628", "00;C0 06 00 06 00 06 00 06;8F;", NEVER});
    for (int plain = 0; plain < 2; plain++) {
        on = bench_configured(
            "tm1637",
            (segsim_module_config){.board = board_named(plain ? "tm1637" : "tm1637-points"),
                                   .ram_fill = SEGSIM_RAM_ONES});
        play(&on, "C0 06;8F;w30;");
        const segsim_diagnostic *found =
            assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_UNWRITTEN_RAM, "GRID2");
        assert_int_equal(found->harm, plain ? SEGSIM_HARM_POSSIBLE : SEGSIM_HARM_CERTAIN);
        assert_int_equal(found->count, 1);
    }
}

TEST(a_display_that_is_left_off_says_how_and_has_its_chips_cure) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_DISPLAY_LEFT_OFF;
    const segsim_symptoms off = {.checked = true, .wrong_picture = true, .was_off = true};
    DIAGNOSES(DISPLAY_LEFT_OFF,
              {"tm1628", "C0 06;", "the display was never turned on.", SEGSIM_HARM_CERTAIN},
              {"tm1628", "C0 06;87;", "command 87 leaves it off", SEGSIM_HARM_CERTAIN},
              {"tm1650", "68 06;48 70;", "command 48 70 leaves it off", SEGSIM_HARM_CERTAIN},
              {"tm1628", "w5;p;C0 06;", "since the power cycle at 5 ms", SEGSIM_HARM_CERTAIN},
              {"tm1628", "C0 06;8F;00;", "the mode change at", SEGSIM_HARM_CERTAIN},
              {"tm1628", "C0 06;00;", "never turned on.", SEGSIM_HARM_CERTAIN},
              {"tm1628", "C0 06;8F;80;00;", NEVER}, {"tm1628", "C0 06;8F;00;80;", NEVER},
              {"tm1628", "C0 06;8F;80;03;", NEVER}, {"tm1628", "C0 00;", NEVER});
    assert_contains(assert_says(verdict_of("tm1628", "C0 06;", NULL), id, "")->cure, "88 to 8F");
    assert_contains(assert_says(verdict_of("tm1650", "68 06;", NULL), id, "")->cure, "48 01");
    assert_says(verdict_of("tm1628", "C0 06;8F;82;", &off), id,
                "command 82 turned the display off");
    assert_says(verdict_of("tm1628", "C0 00;8F;82;", &off), id, NULL);
    assert_says(verdict_of("tm1628", "C0 06;8F;", &off), id, NULL);
    assert_int_equal(assert_says(verdict_of("tm1628", "C0 06;82;", &off), id, "never")->count, 1);
}

TEST(the_buzzer_is_checked_through_commands_that_keep_it) {
    DIAGNOSES(BUZZER_CUT,
              {"sm1612", "40;70;w100;60;40;",
               "Command 40 has buzzer bits 00, and ended a beep of 1", SEGSIM_HARM_NONE},
              {"sm1612", "70;w100;42;", "Command 42", SEGSIM_HARM_NONE},
              {"sm1612", "50;w300;40;", NEVER}, {"sm1612", "50;w100;60;", NEVER});
    DIAGNOSES(BUZZER_NOT_CLEARED,
              {"sm1612", "50;w300;60;50;", "Command 50 asks for a beep", SEGSIM_HARM_NONE},
              {"sm1612", "50;w100;70;", "Command 70", SEGSIM_HARM_NONE},
              {"sm1612", "50;w100;50;w300;40;50;w300;50;", "Command 50", SEGSIM_HARM_NONE},
              {"sm1612", "50;w100;50;w300;50;", NEVER}, {"sm1612", "50;w300;52;", NEVER},
              {"sm1612", "50;w300;40;50;", NEVER});
    assert_says(verdict_of_capture("sm1612", "70;w100;40;"), SEGSIM_DIAG_BUZZER_CUT, NULL);
    assert_says(verdict_of_capture("sm1612", "40;70;w100;40;"), SEGSIM_DIAG_BUZZER_CUT, "40");
}

/* FF is no command in either order. */
TEST(reversed_commands_must_outnumber_nonsense_more_than_twice) {
    static const struct {
        const char *script;
        bool raised;
    } cases[] = {{"F1;F1;F1;", false},          {"F1;11;", true},
                 {"FF;F1;11;", false},          {"FF;F1;11;11;", true},
                 {"FF;FF;F1;11;11;11;", false}, {"FF;FF;F1;11;11;11;11;", true}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        bench on = bench_of("tm1628");
        play(&on, cases[i].script);
        assert_int_equal(
            segsim_diagnostics_count(segsim_module_diagnostics(on.module), SEGSIM_DIAG_BIT_ORDER),
            cases[i].raised);
        segsim_module_destroy(on.module);
    }
}

TEST(a_remark_says_what_was_seen_and_whether_the_board_is_in_doubt) {
    static const struct {
        const char *board;
        const char *script;
        const char *remark;
        bool doubts_board;
    } cases[] = {
        {"tm1637", "", "No whole byte reached the tm1637", false},
        {"tm1637", "40;", "has not turned the display on, or set any bit of the RAM.", false},
        {"tm1637", BLANK6 "8F;", "the host has left the RAM blank", false},
        {"tm1637", BLANK6 "C0 06;8F;83;", "command 83 at", false},
        {"tm1628", BLANK14 "8A;00;", "a change of mode turned the display off after command 8A",
         false},
        {"tm1637", BLANK6 "C0 49;8F;", "Digit 1 shows no character", true},
        {"tm1637", BLANK6 "C2 49;8F;",
         "Digit 3 shows no character, and nothing in the traffic explains that. segsim cannot "
         "check how the panel is wired",
         true},
        {"tm1628", BLANK14 "C1 01;8F;",
         "only SEG1 to SEG8. Choose yours with --board. `segsim learn`", true},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        const segsim_verdict *verdict = verdict_of(cases[i].board, cases[i].script, NULL);
        assert_contains(verdict->remark, cases[i].remark);
        assert_int_equal(verdict->doubts_board, cases[i].doubts_board);
        assert_false(verdict->all_clear);
        verdict = verdict_of(cases[i].board, cases[i].script, &(segsim_symptoms){.checked = true});
        assert_string_equal(verdict->remark, "");
        assert_false(verdict->doubts_board);
    }
    assert_string_equal(verdict_of("tm1637", "C0 49;", NULL)->remark, "");
    assert_true(verdict_of("tm1637", BLANK6 "C0 48 75;8F;", NULL)->all_clear);
    assert_false(verdict_of("tm1637", BLANK6 "C0 06;8F;", NULL)->doubts_board);
    assert_false(verdict_of("tm1637", BLANK6 "C0 06;8F;", &(segsim_symptoms){.wrong_keys = true})
                     ->all_clear);
}

TEST(a_capture_with_two_unusual_shapes_doubts_a_plain_board) {
    assert_contains(verdict_of_capture("tm1628", "C0 06;")->remark,
                    "does not say that the display was on");
    assert_string_equal(verdict_of_capture("tm1628", "C0 48 00 06;8F;")->remark, "");
    const segsim_verdict *verdict = verdict_of_capture("tm1628", "C0 48 00 75;8F;");
    assert_contains(verdict->remark, "unusual shapes");
    assert_true(verdict->doubts_board);
}

TEST(what_the_host_knows_turns_a_habit_into_a_cause) {
    const segsim_symptoms picture = {.checked = true, .wrong_picture = true};
    const segsim_symptoms keys = {.checked = true, .wrong_keys = true};
    const segsim_symptoms elsewhere = {.moves_other_pins = true};
    const char *script = BLANK6 "C0 06;8F 00;";
    const segsim_verdict *verdict = verdict_of("tm1637", script, NULL);
    assert_int_equal(segsim_verdict_standing(verdict, SEGSIM_DIAG_EXTRA_BYTE),
                     SEGSIM_STANDING_HABIT);
    assert_false(verdict->has_cause || verdict->explains_symptom || verdict->all_clear);
    for (int i = 0; i < 2; i++) {
        verdict = verdict_of("tm1637", script, i ? &keys : &picture);
        assert_int_equal(segsim_verdict_standing(verdict, SEGSIM_DIAG_EXTRA_BYTE),
                         SEGSIM_STANDING_CAUSE);
        assert_true(verdict->explains_symptom && !verdict->cause_is_certain && !verdict->harmless);
    }
    assert_false(verdict_of("tm1637", "C0 06;", NULL)->explains_symptom);
    assert_int_equal(
        segsim_verdict_standing(verdict_of("sm1612", "70;40;", NULL), SEGSIM_DIAG_BUZZER_CUT),
        SEGSIM_STANDING_FAULT);
    assert_says(verdict_of("tm1637", "", &elsewhere), SEGSIM_DIAG_NO_TRANSACTION,
                "sends on other pins");
    assert_says(verdict_of("tm1637", "40;", &elsewhere), SEGSIM_DIAG_NO_TRANSACTION, NULL);
    assert_says(verdict_of("tm1637", "44;C1 06 5B;8F;", &picture), SEGSIM_DIAG_FIXED_ADDRESS_BURST,
                "address 01");
    assert_says(verdict_of("tm1637", "44;C1 06 5B;8F;", &keys), SEGSIM_DIAG_FIXED_ADDRESS_BURST,
                NULL);
}

TEST(the_cause_comes_first_and_then_what_follows_from_it) {
    const segsim_verdict *verdict = verdict_of("tm1637", "r;C0 06;C6 00;C0 06;40 C0;", NULL);
    static const char *const order[] = {"unaddressed-data", "display-left-off",
                                        "write-in-read-mode", "bad-address"};
    assert_int_equal(verdict->diagnostics.count, 4);
    for (size_t i = 0; i < SEGSIM_COUNT(order); i++) {
        assert_int_equal(verdict->diagnostics.index[verdict->diagnostics.list[i].id], i);
        assert_string_equal(segsim_diagnostic_table[verdict->diagnostics.list[i].id].name,
                            order[i]);
    }
}

TEST(a_write_that_wraps_is_counted_once) {
    segsim_verdict *verdict = verdict_of("tm1637", "C0 01 02 03 04 05 06 07 08 09;", NULL);
    assert_int_equal(assert_says(verdict, SEGSIM_DIAG_ADDRESS_OVERFLOW, "wrapped")->count, 1);
}

TEST(a_message_names_the_bytes_and_a_tm1650_has_its_own_cures) {
    DIAGNOSES(FIXED_ADDRESS_BURST,
              {"tm1637", "44;C1 06 5B 4F;", "data byte 2 of a write, 5B, replaced 06 at address 01",
               SEGSIM_HARM_CERTAIN});
    DIAGNOSES(
        SHORT_WRITE,
        {"sm1617", "C0 06;", "had 1 data byte; the sm1617's datasheet demands 6", SEGSIM_HARM_NONE},
        {"sm1617", "C0 01 02 03 04 05;", "had 5 data bytes;", SEGSIM_HARM_NONE},
        {"sm1617", BLANK6, NEVER}, {"sm1617", "44;C0 06;", NEVER});
    DIAGNOSES(WRITE_IN_READ_MODE, {"tm1637", "r;C2 06;", "address command C2", SEGSIM_HARM_NONE},
              {"tm1637", "r;C2;", NEVER}, {"tm1637", "r;40;C2 06;", NEVER});
    DIAGNOSES(UNDOCUMENTED_COMMAND,
              {"tm1650", "50 01 02;", "Command 50 is not in the tm1650's datasheet",
               SEGSIM_HARM_UNLIKELY},
              {"tm1637", "41;", "it has bit 0 set", SEGSIM_HARM_UNLIKELY},
              {"tm1650", "68 82;", NEVER});
    assert_contains(assert_says(verdict_of("tm1650", "68 06 5B;", NULL), SEGSIM_DIAG_EXTRA_BYTE,
                                "after command 68")
                        ->cure,
                    "no auto-increment");
    assert_contains(
        assert_says(verdict_of("tm1650", "68 80;48 09;", NULL), SEGSIM_DIAG_HIDDEN_RAM, "DIG1")
            ->cure,
        "Clear bit 3");
    assert_null(assert_says(verdict_of("tm1637", "C0 01 02 03 04 05 06 07;", NULL),
                            SEGSIM_DIAG_ADDRESS_OVERFLOW, "6 bytes of RAM")
                    ->assumption);
    assert_non_null(assert_says(verdict_of("sm1617", "C0 01 02 03 04 05 06 07;", NULL),
                                SEGSIM_DIAG_ADDRESS_OVERFLOW, "Data byte 7")
                        ->assumption);
}

/* Past its key bytes a chip sends FF, which is "no key" only on a chip with one key byte. */
TEST(reading_past_the_keys_harms_if_ff_means_held_keys) {
    static const struct {
        const char *chip;
        size_t count;
        const char *says;
        segsim_harm harm;
    } cases[] = {
        {"tm1628", 5, NEVER},
        {"tm1628", 7, "read byte 6, but the tm1628 has only 5 key bytes.", SEGSIM_HARM_POSSIBLE},
        {"sm1617", 2, "read byte 2, but the sm1617 has only 1 key byte.", SEGSIM_HARM_NONE}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        bench on = bench_of(cases[i].chip);
        bench_read(&on, "42", cases[i].count);
        const segsim_diagnostic *found =
            assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_READ_OVERRUN, cases[i].says);
        assert_int_equal(found->harm, cases[i].harm);
        assert_int_equal(found->count, cases[i].says != NULL);
    }
}

/* A write past the RAM loses its byte. */
TEST(a_dark_panel_needs_a_cause_only_if_most_of_the_traffic_was_lost) {
    assert_false(verdict_of("tm1628", "CE 06;40;", NULL)->has_cause);
    assert_true(verdict_of("tm1628", "CE 06;CE 06;40;", NULL)->has_cause);
    assert_true(verdict_of("tm1628", "40;40;9F;", NULL)->has_cause);
    assert_false(verdict_of("tm1628", "40;40;9F;", &(segsim_symptoms){.checked = true})->has_cause);
    assert_false(verdict_of("tm1628", BLANK14 "C0 06;9F;", NULL)->has_cause);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hidden_ram_harms_if_an_led_is_still_hidden_at_the_end),
        cmocka_unit_test(unwired_bits_harm_if_a_point_or_the_whole_picture_is_lost),
        cmocka_unit_test(only_addresses_with_an_led_need_writing),
        cmocka_unit_test(a_display_that_is_left_off_says_how_and_has_its_chips_cure),
        cmocka_unit_test(the_buzzer_is_checked_through_commands_that_keep_it),
        cmocka_unit_test(reversed_commands_must_outnumber_nonsense_more_than_twice),
        cmocka_unit_test(a_remark_says_what_was_seen_and_whether_the_board_is_in_doubt),
        cmocka_unit_test(a_capture_with_two_unusual_shapes_doubts_a_plain_board),
        cmocka_unit_test(what_the_host_knows_turns_a_habit_into_a_cause),
        cmocka_unit_test(the_cause_comes_first_and_then_what_follows_from_it),
        cmocka_unit_test(a_write_that_wraps_is_counted_once),
        cmocka_unit_test(a_message_names_the_bytes_and_a_tm1650_has_its_own_cures),
        cmocka_unit_test(reading_past_the_keys_harms_if_ff_means_held_keys),
        cmocka_unit_test(a_dark_panel_needs_a_cause_only_if_most_of_the_traffic_was_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
