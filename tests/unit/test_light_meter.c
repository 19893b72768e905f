/* The light meter, given its pins' changes directly. An sm1612's frame is 2,048 cycles. */
#include "tests/unit/support.h"

TEST(each_led_is_timed_up_to_the_end_of_the_frame) {
    for (unsigned seg = 0; seg < SEGSIM_SEG_LANES; seg++) {
        segsim_light light;
        segsim_light_start(&light, chip_named("sm1612"));
        assert_int_equal(light.frame_end, 2048);
        segsim_light_update(&light, 2000, (uint16_t)(1U << seg), 1U << 2, 7);
        segsim_light_end_frame(&light);
        assert_int_equal(light.last.lit[2], 1U << seg);
        for (unsigned other = 0; other < SEGSIM_SEG_LANES; other++) {
            assert_int_equal(light.last.on_cycles[2][other], other == seg ? 48 : 0);
        }
    }
}

/* GRID1 turns on 16 cycles into its slot. */
TEST(frames_lock_on_to_the_first_grid) {
    segsim_light light;
    segsim_light_start(&light, chip_named("sm1612"));
    assert_true(segsim_light_update(&light, 516, 1, 1, 4));
    assert_int_equal(light.last.cycles, 516);
    assert_int_equal(light.frame_end, 500 + 5 * 256);
    segsim_light_update(&light, 548, 1, 0, 4);
    segsim_light_update(&light, 772, 1, 2, 4);
    segsim_light_update(&light, 804, 1, 0, 4);
    segsim_light_end_frame(&light);
    assert_int_equal(light.last.pulse_cycles, 32);
    assert_int_equal(light.last.slot_cycles, 256);
    assert_false(segsim_light_update(&light, 1796, 1, 1, 4));
    assert_int_equal(light.period, 1280);
}

static segsim_light meter_with_pulses_at(uint64_t first, size_t count) {
    segsim_light light;
    segsim_light_start(&light, chip_named("sm1612"));
    for (size_t i = 0; i < count; i++) {
        segsim_light_update(&light, first + 2048 * i, 1, 1, 7);
        segsim_light_update(&light, first + 2048 * i + 32, 1, 0, 7);
        segsim_light_end_frame(&light);
    }
    return light;
}

TEST(the_first_frame_is_dark_and_of_full_length) {
    const segsim_light light = meter_with_pulses_at(0, 0);
    assert_int_equal(light.last.cycles, 2048);
    assert_int_equal(light.last.pulsed_grids, 0);
}

TEST(each_frame_is_summed_from_nothing) {
    const segsim_light light = meter_with_pulses_at(16, 2);
    assert_int_equal(light.last.on_cycles[0][0], 32);
    assert_int_equal(light.last.slot_cycles, 0);
}

TEST(a_pulse_of_no_length_gives_no_light) {
    segsim_light light = meter_with_pulses_at(0, 0);
    segsim_light_update(&light, 300, 1, 2, 7);
    segsim_light_update(&light, 300, 1, 0, 7);
    segsim_light_end_frame(&light);
    assert_int_equal(light.last.lit[1], 0);
    assert_int_equal(light.last.slot_cycles, 0);
}

TEST(a_period_needs_two_pulses_in_step) {
    assert_int_equal(meter_with_pulses_at(16, 1).period, 0);
    segsim_light light = meter_with_pulses_at(16, 2);
    assert_int_equal(light.period, 2048);
    segsim_light_update(&light, 2 * 2048 + 500, 1, 1, 7);
    assert_int_equal(light.period, 0);

    light = meter_with_pulses_at(16, 2);
    segsim_light_end_frame(&light);
    assert_int_equal(light.period, 0);
    segsim_light_skip(&light, 2048);
    segsim_light_update(&light, 4 * 2048 + 16, 1, 1, 7);
    assert_int_equal(light.period, 0);
}

TEST(skipped_frames_keep_the_period_and_the_light) {
    const uint64_t skipped = ((uint64_t)1 << 32) + 2048;
    segsim_light light = meter_with_pulses_at(16, 2);
    segsim_light_update(&light, 4096, 1, 4, 7);
    segsim_light_skip(&light, skipped);
    assert_false(segsim_light_update(&light, 4096 + skipped + 16, 1, 1, 7));
    assert_int_equal(light.period, 2048);
    assert_int_equal(light.current.on_cycles[2][0], 16);
}

/* A faulty RTL may do this. */
TEST(a_pulse_before_any_slot_could_begin_starts_its_frame) {
    segsim_light light = meter_with_pulses_at(0, 0);
    assert_false(segsim_light_update(&light, 0, 1, 1, 7));
    assert_int_equal(light.frame_end, 2048);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_led_is_timed_up_to_the_end_of_the_frame),
        cmocka_unit_test(frames_lock_on_to_the_first_grid),
        cmocka_unit_test(the_first_frame_is_dark_and_of_full_length),
        cmocka_unit_test(each_frame_is_summed_from_nothing),
        cmocka_unit_test(a_pulse_of_no_length_gives_no_light),
        cmocka_unit_test(a_period_needs_two_pulses_in_step),
        cmocka_unit_test(skipped_frames_keep_the_period_and_the_light),
        cmocka_unit_test(a_pulse_before_any_slot_could_begin_starts_its_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
