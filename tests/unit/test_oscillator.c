/* What a module's oscillator times, and that skipping idle scans changes none of it. */
#include "tests/unit/script.h"

#include "sim/base/text.h"

static void run_cycles(bench *on, uint64_t cycles) {
    segsim_run_until(on->module, segsim_module_time_of_edge(on->module, cycles));
}

/* A short wait holds no whole scan, so nothing in it is skipped. */
static void run_with_no_skip(bench *on, uint64_t cycles) {
    for (; cycles; cycles -= segsim_min(cycles, 1000)) {
        run_cycles(on, segsim_min(cycles, 1000));
    }
}

static void assert_skips_exactly(const char *chip, const char *script, uint64_t before_key,
                                 uint64_t after_key) {
    bench pair[2];
    for (int i = 0; i < 2; i++) {
        pair[i] = bench_of(chip);
        play(&pair[i], script);
        run_cycles(&pair[i], before_key);
        segsim_module_hold_keys(pair[i].module, 1);
        (i ? run_cycles : run_with_no_skip)(&pair[i], after_key);
    }
    assert_int_equal(segsim_module_registers(pair[1].module).keys, 1);
    assert_int_equal(segsim_module_levels(pair[0].module), segsim_module_levels(pair[1].module));
    assert_memory_equal(segsim_module_frame(pair[0].module)->on_cycles,
                        segsim_module_frame(pair[1].module)->on_cycles,
                        sizeof(segsim_frame){0}.on_cycles);
    segsim_module_destroy(pair[0].module);
    segsim_module_destroy(pair[1].module);
}

/* A tm1650 scans its keys in every fifth frame of 1,024 cycles, and two scans must agree. 48 05
 * puts it in standby, from which the key wakes it. */
TEST(a_key_shows_after_a_long_wait_whenever_it_went_down) {
    const uint64_t frame = 1024;
    for (uint64_t phase = 0; phase < 6 * frame; phase += 509) {
        for (uint64_t frames = 25; frames < 30; frames++) {
            assert_skips_exactly("tm1650", "68 06;48 01;", 20 * frame + phase, frames * frame);
            assert_skips_exactly("tm1650", "68 06;48 05;", 20 * frame + phase, frames * frame);
        }
    }
}

/* With four grids an sm1612's frame is 1,280 cycles, which does not divide 2^32. */
TEST(a_skip_of_more_than_32_bits_keeps_the_phase) {
    bench on = bench_of("sm1612");
    play(&on, "00;8F;w10;");
    const segsim_ns frame_end = segsim_module_frame_end(on.module);
    bench_wait(&on, 3 * SEGSIM_HOUR);
    assert_int_equal(segsim_module_frame_end(on.module), frame_end + 3 * SEGSIM_HOUR);
    play(&on, "70;w1;");
    assert_true(segsim_module_buzzer_hz(on.module) == 4000);
    segsim_module_destroy(on.module);
}

/* At 1 kHz a cycle is a millisecond, and a command takes far less. */
static bench slow_sm1612(void) {
    return bench_configured("sm1612", (segsim_module_config){.oscillator_hz = 1000});
}

TEST(a_panel_has_settled_one_cycle_after_two_frames) {
    bench on = slow_sm1612();
    assert_int_equal(segsim_module_settled_at(on.module), (2 * 2048 + 1) * SEGSIM_MS);
    segsim_module_destroy(on.module);
}

static void run_until_buzz_rises(bench *on) {
    for (int cycle = 0; !(segsim_module_levels(on->module) & SEGSIM_BUZZ_PIN); cycle++) {
        assert_in_range(cycle, 0, 128);
        run_cycles(on, 1);
    }
}

TEST(the_buzzer_counts_as_sounding_for_one_period_after_it_rose) {
    bench on = slow_sm1612();
    play(&on, "70;");
    run_until_buzz_rises(&on);
    assert_true(segsim_module_buzzer_hz(on.module) == 0);
    run_cycles(&on, 128);
    play(&on, "40;");
    run_cycles(&on, 127);
    assert_true(segsim_module_buzzing(on.module));
    assert_true(segsim_module_buzzer_hz(on.module) == 1000.0 / 128);
    run_cycles(&on, 1);
    assert_false(segsim_module_buzzing(on.module));
    assert_true(segsim_module_buzzer_hz(on.module) == 0);
    segsim_module_destroy(on.module);
}

TEST(a_gap_of_more_than_two_periods_is_silence_and_not_a_low_note) {
    for (uint64_t gap = 256; gap <= 257; gap++) {
        bench on = slow_sm1612();
        play(&on, "70;");
        run_until_buzz_rises(&on);
        play(&on, "40;");
        segsim_run_until(on.module, gap * SEGSIM_MS);
        play(&on, "70;");
        run_until_buzz_rises(&on);
        assert_true(segsim_module_buzzer_hz(on.module) == (gap == 256 ? 1000.0 / 256 : 0));
        segsim_module_destroy(on.module);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_shows_after_a_long_wait_whenever_it_went_down),
        cmocka_unit_test(a_skip_of_more_than_32_bits_keeps_the_phase),
        cmocka_unit_test(a_panel_has_settled_one_cycle_after_two_frames),
        cmocka_unit_test(the_buzzer_counts_as_sounding_for_one_period_after_it_rose),
        cmocka_unit_test(a_gap_of_more_than_two_periods_is_silence_and_not_a_low_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
