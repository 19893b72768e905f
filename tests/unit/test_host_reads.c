/* A host that reads the data line before the chip's bit is there. */
#include "tests/unit/pin_host.h"

/* A tm1637 may take 100 ns to pull its line low, and 300 ns to let it go. The simulated one takes
 * half of each, and so does a tm1628. With no key held, they send FF and 00. */
#define ACK_BEGINS "D0 5000 ~42 C0 Dz "
#define FIRST_ONE "D0 5000 ~42/9 C0 "
#define FIRST_ZERO "S0 5000 ~42 Dz C0 "
#define NEXT_BIT " 5000 C1 5000 C0 "

static const segsim_module_config reading = {.sees_reads = true};

static void assert_early(const char *chip, const char *script, segsim_harm harm) {
    const segsim_diagnostics *found = after_pins(chip, reading, script);
    assert_int_equal(segsim_diagnostics_count(found, SEGSIM_DIAG_EARLY_READ), 1);
    assert_int_equal(segsim_diagnostics_harm(found, SEGSIM_DIAG_EARLY_READ), harm);
}

static void assert_in_time(segsim_module_config config, const char *script) {
    assert_int_equal(
        segsim_diagnostics_count(after_pins("tm1637", config, script), SEGSIM_DIAG_EARLY_READ), 0);
}

TEST(a_read_is_early_until_the_datasheets_longest_delay) {
    assert_early("tm1637", FIRST_ONE "299 ?D", SEGSIM_HARM_UNLIKELY);
    assert_in_time(reading, FIRST_ONE "300 ?D");
    assert_early("tm1637", ACK_BEGINS "99 ?D", SEGSIM_HARM_UNLIKELY);
    assert_in_time(reading, ACK_BEGINS "100 ?D");
    assert_string_equal(
        after_pins("tm1637", reading, FIRST_ONE "125 ?D")->list[0].message,
        "The host read DIO 125 ns after CLK fell; the tm1637 may take 300 ns to put out its bit.");
}

TEST(it_surely_harms_if_it_gave_a_wrong_key_bit) {
    assert_early("tm1637", FIRST_ONE "149 ?D", SEGSIM_HARM_CERTAIN);
    assert_early("tm1637", FIRST_ONE "150 ?D", SEGSIM_HARM_UNLIKELY);
    assert_early("tm1637", FIRST_ONE NEXT_BIT "?D", SEGSIM_HARM_UNLIKELY);
    assert_early("tm1628", FIRST_ZERO "49 ?D", SEGSIM_HARM_CERTAIN);
    assert_early("tm1628", FIRST_ZERO "50 ?D", SEGSIM_HARM_UNLIKELY);
    assert_early("tm1637", ACK_BEGINS "?D", SEGSIM_HARM_UNLIKELY);
}

TEST(only_a_second_read_of_the_same_bit_makes_up_for_it) {
    assert_in_time(reading, FIRST_ONE "?D 300 ?D");
    assert_early("tm1637", FIRST_ONE "?D" NEXT_BIT "300 ?D", SEGSIM_HARM_CERTAIN);
}

TEST(other_reads_are_never_early) {
    assert_in_time(reading, FIRST_ONE "?C");
    assert_in_time(reading, "D0 5000 ~42/3 C0 ?D");
    assert_in_time((segsim_module_config){0}, FIRST_ONE "?D");
}

/* Through 10 k into 1 nF, a line takes 12 us to rise. */
static const segsim_electrics slow = {
    .pull_up_ohms = 10000, .capacitance_pf = 1000, .supply_mv = 5000};

static int harm_of_slow_edge(bool sees_reads, const char *script) {
    segsim_diagnostics *found = after_pins(
        "tm1637", (segsim_module_config){.electrics = &slow, .sees_reads = sees_reads}, script);
    const segsim_diagnostic *edge = segsim_diagnostics_get(found, SEGSIM_DIAG_SLOW_EDGE);
    return edge ? (int)edge->harm : -1;
}

TEST(a_line_that_the_chip_is_about_to_pull_low_need_not_have_risen) {
    assert_int_equal(harm_of_slow_edge(true, "D0 5000 =42 C0 Dz 10 ?D"), -1);
}

TEST(a_slow_line_is_in_time_if_the_host_drives_it_high_before_the_clock) {
    assert_int_equal(harm_of_slow_edge(true, "D0 5000 C0 Dz 10 D1 5000 C1"), -1);
}

#define READ_COMMAND "D0 5000 =42/9 "

TEST(a_slow_edge_surely_harms_only_a_key_bit_that_the_chip_sends) {
    assert_int_equal(harm_of_slow_edge(true, READ_COMMAND "C0 5000 ?D"), SEGSIM_HARM_CERTAIN);
    assert_int_equal(harm_of_slow_edge(true, READ_COMMAND "C0 5000 Cz 100 ?C"),
                     SEGSIM_HARM_UNLIKELY);
    assert_int_equal(harm_of_slow_edge(true, READ_COMMAND "C0 20000 D0 100 Dz 100 ?D"),
                     SEGSIM_HARM_UNLIKELY);
    /* The last clock follows the ACK of the only key byte. */
    assert_int_equal(harm_of_slow_edge(false, READ_COMMAND "C0 20000 ~FF/10"),
                     SEGSIM_HARM_UNLIKELY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_read_is_early_until_the_datasheets_longest_delay),
        cmocka_unit_test(it_surely_harms_if_it_gave_a_wrong_key_bit),
        cmocka_unit_test(only_a_second_read_of_the_same_bit_makes_up_for_it),
        cmocka_unit_test(other_reads_are_never_early),
        cmocka_unit_test(a_line_that_the_chip_is_about_to_pull_low_need_not_have_risen),
        cmocka_unit_test(a_slow_line_is_in_time_if_the_host_drives_it_high_before_the_clock),
        cmocka_unit_test(a_slow_edge_surely_harms_only_a_key_bit_that_the_chip_sends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
