/* How much harm each diagnostic is found to have done, and where its rule begins to apply. */
#include "tests/unit/script.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/module/board/board_file.h"
#include "sim/verdict/remarks.h"

enum {
    NOT_RAISED = -1,
    NONE = SEGSIM_HARM_NONE,
    UNLIKELY = SEGSIM_HARM_UNLIKELY,
    POSSIBLE = SEGSIM_HARM_POSSIBLE,
    CERTAIN = SEGSIM_HARM_CERTAIN,
};

/* Judges what was raised during the run, without the checks at its end. RAM starts with all bits
 * set. */
static void assert_harm(const char *chip, const char *script, segsim_diagnostic_id id, int harm,
                        const char *fragment) {
    segsim_board board;
    segsim_board_plain(&board, chip_named(chip));
    board.key_diodes = false;
    bench on = bench_configured(
        chip, (segsim_module_config){.board = &board, .ram_fill = SEGSIM_RAM_ONES});
    play(&on, script);
    segsim_diagnostics raised = *segsim_module_diagnostics(on.module);
    const segsim_diagnostic *found = segsim_diagnostics_get(&raised, id);
    segsim_module_destroy(on.module);
    if ((found ? (int)found->harm : NOT_RAISED) != harm) {
        fail_msg("%s on the %s: %s has harm %d, not %d", script, chip,
                 segsim_diagnostic_table[id].name, found ? (int)found->harm : NOT_RAISED, harm);
    }
    assert_contains(found ? found->message : "", fragment);
}

#define CLEAR "C0 00 00 00 00 00 00;"

TEST(a_dropped_byte_harms_unless_it_is_part_of_a_fill) {
    const segsim_diagnostic_id bad = SEGSIM_DIAG_BAD_ADDRESS;
    const segsim_diagnostic_id over = SEGSIM_DIAG_ADDRESS_OVERFLOW;
    assert_harm("sm1617", "C6 06;", bad, POSSIBLE,
                "sets address 06, but the sm1617's RAM ends at 05");
    assert_harm("sm1617", "C6 00;", bad, NONE, "");
    assert_harm("sm1617", "C6 FF;", bad, NONE, "");
    assert_harm("sm1617", "C6 FF FF;", bad, NONE, "");
    assert_harm("sm1617", "C6 06 06;", over, NOT_RAISED, "");
    assert_harm("sm1617", "C5 06;", bad, NOT_RAISED, "");
    assert_harm("sm1617", "C5 7F 7F;", over, NONE,
                "Data byte 2 of a write fell past the sm1617's last address, 05");
    assert_harm("sm1617", "C5 7F 00;", over, NONE, "");
    assert_harm("sm1617", "C5 7F FF;", over, POSSIBLE, "");
    assert_harm("tm1637", "C0 01 02 03 04 05 06 01;", over, NOT_RAISED, "");
    assert_harm("tm1637", "C0 01 02 03 04 05 06 01 07;", over, CERTAIN,
                "data byte 8 replaced an earlier one at address 01");
}

TEST(an_undocumented_command_harms_if_it_leaves_the_display_off) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_UNDOCUMENTED_COMMAND;
    assert_harm("tm1637", "03;", id, NONE, "sets a display mode, and this chip has only one");
    assert_harm("tm1637", "03;03;", id, NONE, "");
    assert_harm("tm1637", "04;", id, UNLIKELY, "");
    assert_harm("tm1637", "03;48;", id, UNLIKELY, "");
    assert_harm("tm1637", "48;03;", id, UNLIKELY, "has bit 3 set");
    assert_harm("tm1637", "97;", id, CERTAIN, "has unused bits set");
    assert_harm("tm1637", "9F;", id, UNLIKELY, "");
    assert_harm("tm1637", "D0;", id, UNLIKELY, "has unused bits set");
    assert_harm("tm1637", "50;", id, UNLIKELY, "has buzzer bits set");
    assert_harm("tm1640", "42;", id, UNLIKELY, "reads keys, and this chip has none");
    assert_harm("sm1623b", "44;", id, NONE, "asks for a fixed address");
    assert_harm("pt6961", "01;", id, NONE, "only related chips have");
    assert_harm("tm1620", "03;", id, NONE, "only related chips have");
    assert_harm("tm1620", "00;02;", id, NOT_RAISED, "");
}

TEST(an_extra_byte_harms_if_it_was_a_command_or_data) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_EXTRA_BYTE;
    assert_harm("tm1628", "03 8F;", id, CERTAIN, "Byte 8F followed command 03");
    assert_harm("tm1628", "8F C0;", id, CERTAIN, "");
    assert_harm("tm1628", "03 40;", id, UNLIKELY, "");
    assert_harm("tm1628", "03 40 00;", id, UNLIKELY, "");
    assert_harm("tm1628", "03 40 01;", id, CERTAIN, "");
    assert_harm("tm1628", "C2 00;40 C0;", SEGSIM_DIAG_UNADDRESSED_DATA, CERTAIN,
                "display data for address 03");
    assert_harm("tm1628", "40 06;", SEGSIM_DIAG_UNADDRESSED_DATA, UNLIKELY, "");
    assert_harm("tm1628", "40 FF;", SEGSIM_DIAG_UNADDRESSED_DATA, UNLIKELY, "");
    assert_harm("tm1628", "C2;40 C0;", SEGSIM_DIAG_UNADDRESSED_DATA, NONE, "");
}

TEST(a_burst_needs_several_bytes_or_a_blank_one) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_FIXED_ADDRESS_BURST;
    assert_harm("tm1637", "44;C1 06 5B;", id, NOT_RAISED, "");
    assert_harm("tm1637", "44;C1 06 06 06 06;", id, NOT_RAISED, "");
    assert_harm("tm1637", "44;C1 06 00;", id, CERTAIN, "address 01");
    assert_harm("tm1637", "44;C1 06 5B 4F;", id, CERTAIN, "5B");
}

/* Mask 1 is K1:KS1, and mask 8 is K1:KS2. */
TEST(a_key_short_harms_if_a_digit_lights_only_one_of_the_lines) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_KEY_SHORT;
    assert_harm("tm1637", CLEAR "C0 01;8F;k9;", id, CERTAIN, "join SEG1 to SEG2");
    assert_harm("tm1637", CLEAR "C5 02;8F;k9;", id, CERTAIN, "");
    assert_harm("tm1637", CLEAR "C0 03 04;8F;k9;", id, UNLIKELY, "");
    assert_harm("tm1637", CLEAR "C0 01;k9;", id, UNLIKELY, "");
    assert_harm("tm1637", CLEAR "C0 01;8F;k3;", id, NOT_RAISED, "");
}

/* At 250 Hz, an sm1612 latches its keys every 8 ms. KS1 is sampled 3.6 ms into that. */
TEST(a_key_is_missed_only_once_no_read_can_return_it) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_MISSED_KEY;
    assert_harm("sm1612", "w3;k1;w1;k0;w3;", id, NOT_RAISED, "");
    assert_harm("sm1612", "w3;k1;w1;k0;w5;r;w100;", id, NOT_RAISED, "");
    assert_harm("sm1612", "w1;k1;w1;k0;w13;", id, NOT_RAISED, "");
    assert_harm("sm1612", "w1;k1;w1;k0;w19;", id, POSSIBLE, "Key K1:KS1 was pressed and released");
    assert_harm("sm1612", "k1;w100;", id, NOT_RAISED, "");
}

TEST(unwritten_ram_harms_once_it_has_been_lit_for_a_tenth_of_a_second) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_UNWRITTEN_RAM;
    assert_harm("tm1637", "C0 00 00;8F;w95;" CLEAR "w20;", id, NONE, "GRID3 shows address 02");
    assert_harm("tm1637", "C0 00 00;8F;w115;" CLEAR "w20;", id, POSSIBLE, "");
    assert_harm("tm1637", CLEAR "8F;w115;", id, NOT_RAISED, "");
}

TEST(a_tm1650_hides_the_point_of_any_digit_in_seven_segment_mode) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_HIDDEN_RAM;
    assert_harm("tm1650", "68 06;6E 80;48 09;", id, POSSIBLE, "DIG4 has its point set");
    assert_harm("tm1650", "68 7F;48 09;", id, NOT_RAISED, "");
    assert_harm("tm1650", "68 80;48 08;48 01;", id, NOT_RAISED, "");
    assert_harm("tm1650", "68 06 5B;", SEGSIM_DIAG_EXTRA_BYTE, CERTAIN, "Byte 5B was the third");
    assert_harm("tm1650", "68 06 00 5B;", SEGSIM_DIAG_EXTRA_BYTE, CERTAIN, "Byte 00 was the third");
    assert_harm("tm1650", "68 06 00;6A 5B;", SEGSIM_DIAG_EXTRA_BYTE, UNLIKELY, "");
    assert_harm("tm1650", "68 06 00;48 01 01;", SEGSIM_DIAG_EXTRA_BYTE, UNLIKELY, "");
}

#define THRICE(steps) steps steps steps

TEST(flicker_is_a_third_gap_between_a_frame_and_a_blink) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_FLICKER;
    assert_harm("tm1637", "C0 06;8F;" THRICE("w20;80;w99;8F;"), id, POSSIBLE,
                "display is turned off and on");
    assert_harm("tm1637", "C0 06;8F;" THRICE("w11;C0 00;w4;C0 06;"), id, POSSIBLE,
                "picture is cleared and redrawn");
    assert_harm("tm1637", "C0 06;8F;" THRICE("w20;80;w100;8F;"), id, NOT_RAISED, "");
    assert_harm("tm1637", "C0 06;8F;" THRICE("w20;80;w3;8F;"), id, NOT_RAISED, "");
    assert_harm("tm1637", "C0 06;8F;" THRICE("w10;80;w4;8F;"), id, NOT_RAISED, "");
    assert_harm("tm1637", "C0 06;" THRICE("w20;80;w20;8F;"), id, NOT_RAISED, "");
}

static segsim_verdict verdict_of(const char *chip, const char *script,
                                 const segsim_symptoms *symptoms) {
    segsim_verdict verdict = {0};
    bench on = bench_of(chip);
    play(&on, script);
    segsim_judge(&verdict, on.module, symptoms, true);
    segsim_module_destroy(on.module);
    return verdict;
}

TEST(digits_in_other_places_are_told_from_other_digits) {
    segsim_symptoms symptoms = {.checked = true,
                                .wrong_picture = true,
                                .digit_count = 3,
                                .wanted_digits = {0x06, 0x00, 0x5B},
                                .shown_digits = {0x5B, 0x06, 0x00}};
    assert_contains(verdict_of("tm1651", "C0 5B 06 00 00;8F;w30;", &symptoms).remark,
                    "shown in other places");
    symptoms.shown_digits[2] = 0x06;
    assert_contains(verdict_of("tm1651", "C0 5B 06 06 00;8F;w30;", &symptoms).remark,
                    "Nothing in the traffic explains");
}

/* The six-digit module has its digits on GRID3, 2, 1, 6, 5 and 4. */
TEST(a_board_is_suggested_for_expected_segments_too) {
    const segsim_symptoms symptoms = {.checked = true,
                                      .wrong_picture = true,
                                      .digit_count = 3,
                                      .lit = {0x4F, 0x5B, 0x06},
                                      .wanted_digits = {0x06, 0x5B, 0x4F},
                                      .shown_digits = {0x4F, 0x5B, 0x06}};
    segsim_verdict verdict = verdict_of("tm1637", "C0 4F 5B 06 00 00 00;8F;w30;", &symptoms);
    const segsim_diagnostic *found =
        segsim_diagnostics_get(&verdict.diagnostics, SEGSIM_DIAG_WRONG_BOARD);
    assert_contains(found ? found->message : "",
                    "suits the board tm1637-6digit, where the same RAM shows \"123\"");
}

static void assert_margin_remark(const char *chip, uint64_t picofarads, const char *ending) {
    const segsim_margin margin = {true, SEGSIM_LINE_CLK, 9600, 10000, picofarads};
    char remark[SEGSIM_REMARK_SIZE];
    segsim_remark_on_margin(&margin, chip_named(chip), remark);
    assert_string_equal(remark + strlen(remark) - strlen(ending), ending);
}

TEST(a_margin_is_set_against_the_capacitors_that_modules_carry) {
    assert_margin_remark(
        "sm1612", 797,
        "gives CLK 9.6 us to rise, which through 10 k allows up to 797 pF on the line.");
    assert_margin_remark("tm1637", 999,
                         "1 nF to 10 nF, and any of them may stay dark with this driver. Try yours "
                         "with --capacitance.");
    assert_margin_remark(
        "tm1637", 1000,
        "those above its limit may stay dark with this driver. Try yours with --capacitance.");
    assert_margin_remark("tm1637", 10000, "this driver is slow enough for them.");
}

#define DRIVER "40;C0 06 00 00 00 00 00 00 00 00 00 00 00 00 00;8F;40;8F;"

static int foreign_harm(const char *chip, const char *script) {
    segsim_verdict verdict = verdict_of(chip, script, &(segsim_symptoms){0});
    const segsim_diagnostic *found =
        segsim_diagnostics_get(&verdict.diagnostics, SEGSIM_DIAG_FOREIGN_TRAFFIC);
    return found ? (int)found->harm : NOT_RAISED;
}

/* D0 is a write to I2C address 68, and 0B is the same bits in the other order. */
TEST(foreign_traffic_needs_two_wires_and_an_address_that_i2c_allows) {
    assert_int_equal(foreign_harm("sm1612", DRIVER "D0 06;D0 06;"), UNLIKELY);
    assert_int_equal(foreign_harm("sm1612", DRIVER "D0 06;D0 07;"), CERTAIN);
    assert_int_equal(foreign_harm("sm1612", DRIVER "D0 07;"), NOT_RAISED);
    assert_int_equal(foreign_harm("sm1612", DRIVER "EE 06;EE 06;"), UNLIKELY);
    assert_int_equal(foreign_harm("sm1612", DRIVER "F0 06;F0 06;"), NOT_RAISED);
    assert_int_equal(foreign_harm("tm1628", DRIVER "0B 00;0B 00;"), NOT_RAISED);
    assert_int_equal(foreign_harm("sm1612", DRIVER "A0;A2;A4;A6;A8;AA;AC;"), NOT_RAISED);
    assert_int_equal(foreign_harm("sm1612", DRIVER "A0;A2;A4;A6;A8;AA;AC;AE;"), CERTAIN);
}

/* 02 8F would also be a write to I2C address 20, but here it is a mode and a second command. */
TEST(commands_that_run_together_are_not_foreign_traffic) {
    assert_int_equal(foreign_harm("tm1637", THRICE(CLEAR "40;8F;") "02 8F;02 8F;"), NOT_RAISED);
    assert_int_equal(foreign_harm("tm1637", THRICE(CLEAR "40;8F;") "02 9F;02 9F;"), UNLIKELY);
    assert_int_equal(foreign_harm("tm1637", THRICE(CLEAR "40;8F;") "03 8F;03 8F;"), NOT_RAISED);
    assert_int_equal(foreign_harm("tm1637", THRICE(CLEAR "40;8F;") "04 8F;04 8F;"), UNLIKELY);
}

TEST(one_led_is_enough_to_show_unwritten_ram) {
    for (unsigned seg = 1; seg <= 10; seg++) {
        char text[100] = "";
        segsim_board board;
        segsim_error error;
        segsim_append(text, sizeof text,
                      "{\"chip\": \"sm1612\", \"leds\": [{\"name\": \"a\", \"seg\": \"SEG%u\", "
                      "\"grid\": \"GRID2\"}]}",
                      seg);
        assert_true(segsim_board_from_text(&board, text, NULL, &error));
        bench on = bench_configured("sm1612", (segsim_module_config){.board = &board});
        play(&on, "8F;w20;");
        assert_contains(segsim_module_diagnostics(on.module)->list[0].message,
                        seg <= 8 ? "GRID2 shows address 02" : "GRID2 shows address 03");
        segsim_module_destroy(on.module);
    }
}

TEST(foreign_traffic_is_still_found_after_hundreds_of_writes) {
    bench on = bench_of("sm1612");
    play(&on, DRIVER);
    for (unsigned i = 0; i < 256; i++) {
        play(&on, "D0 06;");
    }
    assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_FOREIGN_TRAFFIC, "address 68");
}

TEST(harm_only_grows_and_only_for_what_was_raised) {
    segsim_diagnostics found = {0};
    SEGSIM_RAISE(&found, SEGSIM_DIAG_MISSED_KEY, 0, "a note");
    segsim_diagnostics_blame(&found, SEGSIM_DIAG_SETUP, SEGSIM_HARM_CERTAIN);
    segsim_diagnostics_blame(&found, SEGSIM_DIAG_MISSED_KEY, SEGSIM_HARM_NONE);
    assert_int_equal(found.count, 1);
    assert_int_equal(found.list[0].harm, POSSIBLE);
}

TEST(errors_fail_a_run_and_warnings_a_strict_one) {
    segsim_diagnostics found = {0};
    SEGSIM_RAISE(&found, SEGSIM_DIAG_FLICKER, 0, "a note");
    SEGSIM_RAISE(&found, SEGSIM_DIAG_SETUP, 0, "an error");
    SEGSIM_RAISE(&found, SEGSIM_DIAG_BIT_ORDER, 0, "a warning");
    assert_int_equal(segsim_diagnostics_failing(&found, false), SEGSIM_DIAG_BIT(SEGSIM_DIAG_SETUP));
    assert_int_equal(segsim_diagnostics_failing(&found, true),
                     SEGSIM_DIAG_BIT(SEGSIM_DIAG_SETUP) | SEGSIM_DIAG_BIT(SEGSIM_DIAG_BIT_ORDER));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dropped_byte_harms_unless_it_is_part_of_a_fill),
        cmocka_unit_test(an_undocumented_command_harms_if_it_leaves_the_display_off),
        cmocka_unit_test(an_extra_byte_harms_if_it_was_a_command_or_data),
        cmocka_unit_test(a_burst_needs_several_bytes_or_a_blank_one),
        cmocka_unit_test(a_key_short_harms_if_a_digit_lights_only_one_of_the_lines),
        cmocka_unit_test(a_key_is_missed_only_once_no_read_can_return_it),
        cmocka_unit_test(unwritten_ram_harms_once_it_has_been_lit_for_a_tenth_of_a_second),
        cmocka_unit_test(a_tm1650_hides_the_point_of_any_digit_in_seven_segment_mode),
        cmocka_unit_test(flicker_is_a_third_gap_between_a_frame_and_a_blink),
        cmocka_unit_test(digits_in_other_places_are_told_from_other_digits),
        cmocka_unit_test(a_board_is_suggested_for_expected_segments_too),
        cmocka_unit_test(a_margin_is_set_against_the_capacitors_that_modules_carry),
        cmocka_unit_test(foreign_traffic_needs_two_wires_and_an_address_that_i2c_allows),
        cmocka_unit_test(commands_that_run_together_are_not_foreign_traffic),
        cmocka_unit_test(one_led_is_enough_to_show_unwritten_ram),
        cmocka_unit_test(foreign_traffic_is_still_found_after_hundreds_of_writes),
        cmocka_unit_test(harm_only_grows_and_only_for_what_was_raised),
        cmocka_unit_test(errors_fail_a_run_and_warnings_a_strict_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
