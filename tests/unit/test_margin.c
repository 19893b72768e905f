/* The time that a host gives a released line to rise. What the datasheet asks of the high level is
 * taken off: 100 ns of setup, a tm1628's clock pulse of 500 ns, and its wait of 2 us in a read. */
#include "tests/unit/pin_host.h"

static segsim_margin margin_of(const char *chip, bool sees_reads, const char *script) {
    bench on = bench_configured(chip, (segsim_module_config){.sees_reads = sees_reads});
    move_pins(&on, script);
    const segsim_margin margin = segsim_module_margin(on.module);
    segsim_module_destroy(on.module);
    return margin;
}

static void assert_margin(segsim_margin margin, segsim_line line, segsim_ns time) {
    assert_true(margin.measured);
    assert_int_equal(margin.line, line);
    assert_int_equal(margin.time, time);
}

TEST(a_data_bit_must_be_up_a_setup_time_before_the_clock) {
    assert_margin(margin_of("tm1628", false, "S0 C0 D0 5000 Dz 3000 C1"), SEGSIM_LINE_DATA, 2900);
}

/* The chip lets go of its ACK 150 ns after the clock falls. */
TEST(a_key_bit_must_be_up_when_the_host_reads_it) {
    assert_margin(margin_of("tm1637", true, "D0 5000 =42/9 C0 1000 C1 2000 ?D"), SEGSIM_LINE_DATA,
                  2850);
    assert_margin(margin_of("tm1637", false, "D0 5000 =42/9 C0 1000 C1"), SEGSIM_LINE_DATA, 850);
}

TEST(a_clock_must_be_up_for_its_pulse_or_for_the_wait_of_a_read) {
    assert_margin(margin_of("tm1628", false, "S0 =40/7 C0 D0 5000 Cz 5000 C0"), SEGSIM_LINE_CLK,
                  4500);
    assert_margin(margin_of("tm1628", false, "S0 =42/7 C0 D0 5000 Cz 5000 C0"), SEGSIM_LINE_CLK,
                  3000);
}

TEST(a_later_time_counts_even_if_it_is_only_a_little_shorter) {
    assert_margin(margin_of("tm1628", false, "S0 C0 5000 Cz 5000 C0 5000 Cz 4999 C0"),
                  SEGSIM_LINE_CLK, 4499);
}

TEST(a_stop_must_be_up_before_the_next_start) {
    assert_margin(margin_of("tm1640", false, "D0 5000 C0 5000 Cz 9000 Dz 1500 D0"),
                  SEGSIM_LINE_DATA, 1500);
}

TEST(a_line_that_was_driven_high_before_its_release_is_not_timed) {
    assert_margin(margin_of("tm1640", false, "C0 5000 Cz 9000 D1 Dz 1500 D0"), SEGSIM_LINE_CLK,
                  10400);
}

TEST(of_two_lines_with_the_same_time_the_clock_is_named) {
    assert_margin(margin_of("tm1640", false, "D0 5000 C0 5000 Cz 100 Dz 1500 D0"), SEGSIM_LINE_CLK,
                  1500);
}

TEST(a_line_need_not_rise_for_an_edge_that_the_chip_ignores) {
    assert_false(margin_of("tm1628", false, "S1 C0 D0 5000 Dz 10 C1").measured);
    assert_false(margin_of("tm1628", false, "S1 C0 5000 Cz 10 D0").measured);
    assert_false(margin_of("tm1628", false, "S0 =00/1 Dz 10 C0").measured);
    assert_false(margin_of("tm1628", false, "S0 C0 D0 5000 Dz 10 D1 5000 C1").measured);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_data_bit_must_be_up_a_setup_time_before_the_clock),
        cmocka_unit_test(a_key_bit_must_be_up_when_the_host_reads_it),
        cmocka_unit_test(a_clock_must_be_up_for_its_pulse_or_for_the_wait_of_a_read),
        cmocka_unit_test(a_later_time_counts_even_if_it_is_only_a_little_shorter),
        cmocka_unit_test(a_stop_must_be_up_before_the_next_start),
        cmocka_unit_test(a_line_that_was_driven_high_before_its_release_is_not_timed),
        cmocka_unit_test(of_two_lines_with_the_same_time_the_clock_is_named),
        cmocka_unit_test(a_line_need_not_rise_for_an_edge_that_the_chip_ignores),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
