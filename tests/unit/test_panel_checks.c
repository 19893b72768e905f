/* Light that is missing from the panel, or that nobody asked for. */
#include "tests/unit/script.h"

#include "sim/base/text.h"
#include "sim/module/board/board_file.h"
#include "sim/module/state.h"

static bench bench_with_led(const char *chip, const char *seg, const char *grid, bool recorded) {
    char text[120] = "";
    segsim_board board;
    segsim_error error;
    segsim_append(
        text, sizeof text,
        "{\"chip\": \"%s\", \"leds\": [{\"name\": \"a\", \"seg\": \"%s\", \"grid\": \"%s\"}]}",
        chip, seg, grid);
    assert_true(segsim_board_from_text(&board, text, NULL, &error));
    return bench_configured(chip, (segsim_module_config){.board = &board,
                                                         .ram_fill = SEGSIM_RAM_ZERO,
                                                         .capture.present = recorded});
}

static segsim_verdict *verdict_of(bench on, const char *script) {
    play(&on, script);
    return judge_and_end(&on, NULL);
}

/* The pin of SEG13 is GRID6 in the modes 02 and 03, and the chip starts in 03. */
TEST(an_led_is_hidden_when_the_mode_takes_its_seg_pin_for_a_grid) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_HIDDEN_RAM;
    segsim_verdict *verdict =
        verdict_of(bench_with_led("sm1612", "SEG13", "GRID1", false), "C1 10;8F;");
    assert_says(verdict, id,
                "Address 01 holds 10 for an LED on SEG13, but the mode with 7 grids uses that pin "
                "as a grid.");
    assert_string_equal(segsim_verdict_cause(verdict), "hidden-ram");
    assert_true(verdict->cause_is_certain);
    assert_says(verdict_of(bench_with_led("sm1612", "SEG13", "GRID2", false), "02;C3 10;8F;"), id,
                "with 6 grids");
    assert_says(verdict_of(bench_with_led("sm1612", "SEG13", "GRID2", false), "01;C3 10;8F;"), id,
                NULL);
    assert_says(verdict_of(bench_with_led("sm1612", "SEG13", "GRID2", false), "C1 10 00 08;8F;"),
                id, NULL);
}

TEST(no_seg_pin_is_missed_on_a_guessed_board_or_in_a_guessed_mode) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_HIDDEN_RAM;
    assert_says(verdict_of(bench_of("tm1618"), "C1 10;8F;"), id, NULL);
    assert_says(verdict_of(bench_with_led("tm1628", "SEG13", "GRID1", true), "C1 10;8F;"), id,
                NULL);
    assert_says(verdict_of(bench_with_led("tm1628", "SEG13", "GRID1", true), "03;C1 10;8F;"), id,
                "SEG13");
}

TEST(a_stray_bit_is_harmless_on_a_chip_with_all_sixteen_grids) {
    segsim_verdict *verdict =
        verdict_of(bench_with_led("tm1640", "SEG1", "GRID16", false), "CF 03;8F;");
    assert_int_equal(assert_says(verdict, SEGSIM_DIAG_UNWIRED_BITS, "SEG2 and GRID16")->harm,
                     SEGSIM_HARM_UNLIKELY);
}

TEST(a_display_that_went_off_has_the_time_of_the_command) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_DISPLAY_LEFT_OFF;
    assert_says(verdict_of(bench_of("tm1628"), "C0 06;8F;w7000;00;"), id, "the mode change at 7");
    bench on = bench_of("tm1628");
    play(&on, "C0 06;8F;w5;80;w5;");
    segsim_verdict *verdict = judge_and_end(&on, &(segsim_symptoms){.was_off = true});
    assert_in_range(assert_says(verdict, id, "command 80")->time, 5 * SEGSIM_MS, 6 * SEGSIM_MS);
}

TEST(a_write_counts_even_if_the_ram_held_that_value_by_chance) {
    const bench on =
        bench_configured("tm1637", (segsim_module_config){.ram_fill = SEGSIM_RAM_ONES});
    assert_says(verdict_of(on, "C0 FF;"), SEGSIM_DIAG_DISPLAY_LEFT_OFF, "never turned on");
}

TEST(any_digit_flickers_when_only_the_display_bit_changes) {
    assert_says(
        verdict_of(bench_of("tm1637"), "C3 06;88;w20;80;w20;88;w20;80;w20;88;w20;80;w20;88;"),
        SEGSIM_DIAG_FLICKER, "turned off and on");
}

TEST(a_command_in_the_dark_does_not_shorten_a_blink) {
    bench on = bench_of("tm1637");
    play(&on, "C0 06;8F;");
    for (int blink = 0; blink < 3; blink++) {
        play(&on, "w20;80;w150;81;w20;8F;");
    }
    assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_FLICKER, NULL);
}

/* Three gaps, on a chip whose frame lasts 4 ms. */
static const char *flicker_of(segsim_ns gap, segsim_ns period) {
    static segsim_diagnostics found;
    segsim_flicker_check check = {0};
    found = (segsim_diagnostics){0};
    for (segsim_ns now = SEGSIM_SECOND; now <= SEGSIM_SECOND + 3 * period; now += period) {
        segsim_flicker_check_change(&check, true, true, 4 * SEGSIM_MS, &found, now);
        segsim_flicker_check_change(&check, false, true, 4 * SEGSIM_MS, &found, now + period - gap);
    }
    return found.list[0].message;
}

TEST(flicker_has_gaps_from_a_frame_to_a_blink_and_at_least_15_ms_apart) {
    const segsim_ns ms = SEGSIM_MS;
    assert_contains(flicker_of(4 * ms, 15 * ms), "dark for 4 ms in every 15 ms.");
    assert_string_equal(flicker_of(4 * ms - 1, 15 * ms), "");
    assert_string_equal(flicker_of(4 * ms, 15 * ms - 1), "");
    assert_contains(flicker_of(100 * ms - 1, 500 * ms), "in every 500 ms.");
    assert_string_equal(flicker_of(100 * ms, 500 * ms), "");
    assert_contains(flicker_of(50 * ms, 4300 * ms), "in every 4.3 s.");
    assert_string_equal(flicker_of(4300 * ms, 5000 * ms), "");
}

/* Shows the check of a tm1638 module these frames of GRID1, the first at 1 s and each of the others
 * `interval` later. Only address 00 has been written, and SEG9 is in address 01. */
static segsim_harm harm_of_frames(const uint16_t *lit, size_t count, segsim_ns interval) {
    bench on = bench_on_board("tm1638-led-key");
    play(&on, "C0 FF;");
    for (size_t i = 0; i < count; i++) {
        const segsim_frame frame = {.pulsed_grids = 1, .lit = {lit[i]}};
        segsim_panel_check_frame(&on.module->panel, &frame, SEGSIM_SECOND + i * interval);
    }
    const segsim_diagnostic found = segsim_module_diagnostics(on.module)->list[0];
    segsim_module_destroy(on.module);
    assert_contains(found.message, "GRID1 shows address 01");
    return found.harm;
}

TEST(unwritten_ram_may_harm_if_it_is_still_lit_after_a_tenth_of_a_second) {
    const segsim_ns tenth = 100 * SEGSIM_MS;
    assert_int_equal(harm_of_frames((const uint16_t[]){0x100, 0x100}, 2, tenth),
                     SEGSIM_HARM_POSSIBLE);
    assert_int_equal(harm_of_frames((const uint16_t[]){0x100, 0x100}, 2, tenth - 1),
                     SEGSIM_HARM_NONE);
    assert_int_equal(harm_of_frames((const uint16_t[]){0x0FF, 0x0FF}, 2, tenth), SEGSIM_HARM_NONE);
    assert_int_equal(harm_of_frames((const uint16_t[]){0x100, 0, 0}, 3, tenth / 2),
                     SEGSIM_HARM_NONE);
}

TEST(unwritten_ram_that_is_soon_written_is_harmless) {
    segsim_verdict *verdict = verdict_of(bench_of("tm1651"), "C1 06 06 06;8F;w10;C0 06;w10;");
    assert_int_equal(
        assert_says(verdict, SEGSIM_DIAG_UNWRITTEN_RAM, "GRID1 shows address 00")->harm,
        SEGSIM_HARM_NONE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_led_is_hidden_when_the_mode_takes_its_seg_pin_for_a_grid),
        cmocka_unit_test(no_seg_pin_is_missed_on_a_guessed_board_or_in_a_guessed_mode),
        cmocka_unit_test(a_stray_bit_is_harmless_on_a_chip_with_all_sixteen_grids),
        cmocka_unit_test(a_display_that_went_off_has_the_time_of_the_command),
        cmocka_unit_test(a_write_counts_even_if_the_ram_held_that_value_by_chance),
        cmocka_unit_test(any_digit_flickers_when_only_the_display_bit_changes),
        cmocka_unit_test(a_command_in_the_dark_does_not_shorten_a_blink),
        cmocka_unit_test(flicker_has_gaps_from_a_frame_to_a_blink_and_at_least_15_ms_apart),
        cmocka_unit_test(unwritten_ram_may_harm_if_it_is_still_lit_after_a_tenth_of_a_second),
        cmocka_unit_test(unwritten_ram_that_is_soon_written_is_harmless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
