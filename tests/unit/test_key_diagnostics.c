/* Presses that no read returns, and held keys that join SEG lines. In a script's mask, 1 is K1:KS1,
 * 2 is K2:KS1, 8 is K1:KS2, and so on. */
#include "tests/unit/script.h"

/* An sm1612 ends a frame every 4 ms, and a key can take two scans of 8 ms to show in a read. */
static segsim_diagnostic missed_while_running(bench on, const char *script) {
    play(&on, script);
    segsim_diagnostics found = *segsim_module_diagnostics(on.module);
    segsim_module_destroy(on.module);
    const segsim_diagnostic *missed = segsim_diagnostics_get(&found, SEGSIM_DIAG_MISSED_KEY);
    return missed ? *missed : (segsim_diagnostic){0};
}

static uint64_t count_missed(const char *script) {
    return missed_while_running(bench_of("sm1612"), script).count;
}

TEST(each_key_is_missed_once_and_two_scans_after_its_own_release) {
    assert_int_equal(count_missed("w100;k1;k0;w15;"), 0);
    assert_int_equal(count_missed("w100;k1;k0;w16;"), 1);
    assert_int_equal(count_missed("w100;k1;k0;w8;k2;k0;w15;"), 1);
    assert_int_equal(count_missed("w100;k1;k0;w8;k2;k0;w16;"), 2);
    assert_int_equal(count_missed("w100;kB;k0;w100;"), 3);
    assert_int_equal(count_missed("r;k1;k0;w30;"), 1);
}

TEST(a_missed_key_has_the_time_of_its_release) {
    assert_int_equal(missed_while_running(bench_of("sm1612"), "w5;k2;w2;k0;w1;k1;w50;").time,
                     7 * SEGSIM_MS);
}

TEST(a_key_is_not_missed_while_a_stopped_scan_keeps_it_latched) {
    assert_int_equal(count_missed("k1;w20;00;k0;w100;"), 0);
    assert_int_equal(count_missed("k1;w20;00;k0;w100;8F;w100;"), 1);
}

/* At 1 kHz, the command takes 10 ms and the key bytes 45 ms. */
TEST(a_key_is_not_missed_while_a_slow_read_has_its_copy) {
    static const uint8_t read[] = {0x42};
    bench on = bench_of("sm1612");
    play(&on, "k1;w20;");
    segsim_master_start(&on.master, chip_named("sm1612"), 1000);
    segsim_master_begin(&on.master, on.module, read, 1, 5);
    assert_false(segsim_master_run(&on.master, on.module, 35 * SEGSIM_MS));
    play(&on, "k0;");
    assert_true(segsim_master_run(&on.master, on.module, SEGSIM_NEVER));
    assert_int_equal(missed_while_running(on, "w100;").count, 0);
}

TEST(the_end_of_a_run_misses_a_released_key_but_not_a_held_one) {
    bench on = bench_of("sm1612");
    play(&on, "k3;w1;k1;");
    assert_int_equal(
        assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_MISSED_KEY, "Key K2:KS1 was")->count, 1);
}

static segsim_harm harm_of_short(const char *name, const char *script) {
    segsim_board board = *board_named(name);
    board.key_diodes = false;
    bench on = bench_configured(
        board.chip->name, (segsim_module_config){.board = &board, .ram_fill = SEGSIM_RAM_ZERO});
    play(&on, script);
    return assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_KEY_SHORT, "SEG1 to SEG2")->harm;
}

TEST(a_short_harms_a_picture_that_comes_while_the_keys_are_held) {
    assert_int_equal(harm_of_short("tm1637", "k9;C0 06;8F;"), SEGSIM_HARM_CERTAIN);
    assert_int_equal(harm_of_short("tm1637", "k9;k1;C0 06;8F;"), SEGSIM_HARM_UNLIKELY);
}

/* 2400 is K2:KS4 and K2:KS5. */
TEST(a_short_on_any_k_line_may_harm) {
    assert_int_equal(harm_of_short("tm1637", "C0 0B;8F;k2409;"), SEGSIM_HARM_CERTAIN);
    assert_int_equal(harm_of_short("tm1637", "C0 1B;8F;k2409;"), SEGSIM_HARM_UNLIKELY);
}

TEST(a_short_harms_no_grid_that_lacks_leds_or_is_not_scanned) {
    assert_int_equal(harm_of_short("tm1637-colon", "C3 01;8F;k9;"), SEGSIM_HARM_CERTAIN);
    assert_int_equal(harm_of_short("tm1637-colon", "C4 01;8F;k9;"), SEGSIM_HARM_UNLIKELY);
    assert_int_equal(harm_of_short("tm1628", "00;C8 01;8F;k9;"), SEGSIM_HARM_UNLIKELY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_key_is_missed_once_and_two_scans_after_its_own_release),
        cmocka_unit_test(a_missed_key_has_the_time_of_its_release),
        cmocka_unit_test(a_key_is_not_missed_while_a_stopped_scan_keeps_it_latched),
        cmocka_unit_test(a_key_is_not_missed_while_a_slow_read_has_its_copy),
        cmocka_unit_test(the_end_of_a_run_misses_a_released_key_but_not_a_held_one),
        cmocka_unit_test(a_short_harms_a_picture_that_comes_while_the_keys_are_held),
        cmocka_unit_test(a_short_on_any_k_line_may_harm),
        cmocka_unit_test(a_short_harms_no_grid_that_lacks_leds_or_is_not_scanned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
