/* How time and edges reach one module. */
#include "tests/unit/script.h"

#include "sim/module/state.h"
#include "tests/unit/pin_host.h"

static bench loaded(const char *chip, uint32_t ohms, uint32_t picofarads) {
    const segsim_electrics electrics = {
        .pull_up_ohms = ohms, .capacitance_pf = picofarads, .supply_mv = 5000};
    return bench_configured(chip, (segsim_module_config){.electrics = &electrics});
}

static unsigned lows_after(bench *on, const char *script) {
    move_pins(on, script);
    return ~segsim_module_wires(on->module)->levels & SEGSIM_LINE_PINS;
}

TEST(time_never_runs_back_and_the_oscillator_counts_from_power_on) {
    bench on = bench_of("sm1612");
    play(&on, "w1000;p;w1;");
    segsim_run_until(on.module, SEGSIM_SECOND);
    assert_int_equal(segsim_now(on.module), 1001 * SEGSIM_MS);
    assert_int_equal(on.module->engine->cycle, 512);
    segsim_module_destroy(on.module);
}

TEST(a_frame_of_a_stopped_scan_ends_on_time) {
    bench on = bench_of("sm1612");
    play(&on, "00;w1;");
    const segsim_ns end = segsim_module_frame_end(on.module);
    segsim_run_until(on.module, end);
    assert_true(segsim_module_frame_end(on.module) > end);
    segsim_module_destroy(on.module);
}

TEST(a_mismatch_has_the_time_of_the_edge_that_showed_it) {
    static segsim_mismatch mismatch;
    bench on = bench_of("sm1612");
    segsim_ns time = 0;
    move_pins(&on, "10 C0 10");
    on.module->engine->mismatch = &mismatch;
    move_pins(&on, "C1 10 C0");
    assert_ptr_equal(segsim_module_mismatch(on.module, &time), &mismatch);
    assert_int_equal(time, 20);
    segsim_module_destroy(on.module);
}

/* A tm1637 lets go of its ACK 150 ns after CLK falls, and 1 nF then takes 12 us more. */
TEST(the_chips_own_late_edge_is_no_stop) {
    for (uint32_t picofarads = 0; picofarads <= 1000; picofarads += 1000) {
        bench on = loaded("tm1637", 10000, picofarads);
        assert_int_equal(lows_after(&on, "D0 5000 =42/9 C0 100 C1 20000"), 0);
        segsim_set_host_pull_ups(on.module, SEGSIM_BUS_DATA);
        assert_int_equal(on.module->decoder.phase, SEGSIM_CHIP_SENDING);
        assert_int_equal(on.module->chip_inputs & (SEGSIM_BUS_CLK | SEGSIM_BUS_DATA),
                         SEGSIM_BUS_CLK);
        segsim_module_destroy(on.module);
    }
}

TEST(the_chips_late_edge_reaches_it_as_the_clock_falls) {
    bench on = bench_of("tm1637");
    move_pins(&on, "D0 5000 ~42/9 C0 100 C1 20000 C0");
    assert_int_equal(on.module->chip_inputs & (SEGSIM_BUS_CLK | SEGSIM_BUS_DATA), SEGSIM_BUS_DATA);
    segsim_module_destroy(on.module);
}

TEST(the_chips_low_wins_over_a_push_pull_host) {
    bench on = bench_of("tm1628");
    assert_int_equal(lows_after(&on, "S0 =42 C0 1000 D1"), SEGSIM_BUS_IDLE);
    assert_int_equal(raised(&on), set_of("contention"));
    segsim_module_destroy(on.module);
}

TEST(the_hosts_own_pull_up_ends_floating_and_completes_a_stop) {
    for (uint32_t picofarads = 0; picofarads <= 100; picofarads += 100) {
        bench on = loaded("tm1637", SEGSIM_NO_PULL_UP, picofarads);
        assert_int_equal(lows_after(&on, "C1 D0 5000 Dz 5000000000"), SEGSIM_BUS_DATA);
        segsim_set_host_pull_ups(on.module, SEGSIM_BUS_CLK | SEGSIM_BUS_DATA);
        assert_int_equal(lows_after(&on, "5000 Cz ?C ?D"), 0);
        assert_true(on.module->decoder.bus_is_free);
        assert_int_equal(raised(&on), 0);
        assert_int_equal(segsim_module_wires(on.module)->pull_up_ohms[SEGSIM_LINE_CLK], 35000);
        segsim_module_destroy(on.module);
    }
}

/* 10 M and 1 uF take 12.04 s. */
TEST(a_pull_up_that_changes_nothing_does_not_restart_a_rise) {
    bench on = loaded("tm1637", 10000000, 1000000);
    assert_int_equal(lows_after(&on, "C0 Cz 12000000000"), SEGSIM_BUS_CLK);
    segsim_set_host_pull_ups(on.module, SEGSIM_BUS_CLK);
    assert_int_equal(lows_after(&on, "40000000"), 0);
    segsim_module_destroy(on.module);
}

TEST(a_rise_of_one_nanosecond_is_not_lost) {
    bench on = loaded("tm1637", 1000, 1);
    assert_int_equal(lows_after(&on, "C0 Cz"), SEGSIM_BUS_CLK);
    assert_int_equal(lows_after(&on, "1"), 0);
    segsim_module_destroy(on.module);
}

TEST(a_slow_line_has_its_margin_from_its_release) {
    bench on = loaded("tm1628", 10000, 1000);
    move_pins(&on, "S0 C0 D0 5000 Dz 20000 C1");
    assert_int_equal(segsim_module_margin(on.module).time, 20000 - 100);
    segsim_module_destroy(on.module);
}

TEST(a_line_that_is_driven_high_has_stopped_rising) {
    bench on = loaded("tm1637", 10000, 1000);
    move_pins(&on, "C0 5000 Cz 10 C1 5000 C0");
    assert_int_equal(raised(&on), 0);
    segsim_module_destroy(on.module);
}

TEST(a_chip_that_loses_power_lets_go_and_forgets_a_pull_that_was_to_come) {
    bench on = loaded("sm1623b", 10000, 100);
    assert_int_equal(lows_after(&on, "S0 =42 C0 D1 5000 C1 5000") & ~(unsigned)SEGSIM_BUS_IDLE,
                     1U << SEGSIM_LINE_DOUT);
    segsim_power_cycle(on.module);
    assert_true(segsim_module_chip_answers(on.module));
    assert_int_equal(lows_after(&on, "S1 2000"), 0);
    move_pins(&on, "S0 =42 C0 D1 10");
    segsim_power_cycle(on.module);
    assert_int_equal(lows_after(&on, "S1 C1 2000"), 0);
    segsim_module_destroy(on.module);
}

TEST(a_high_level_in_a_capture_is_not_the_hosts_drive) {
    bench on = bench_configured("tm1637", (segsim_module_config){.capture.present = true});
    move_pins(&on, "D0 5000 =40 C0 1000 D1");
    assert_int_equal(segsim_module_wires(on.module)->host_high, 0);
    assert_int_equal(raised(&on), 0);
    segsim_module_destroy(on.module);
}

TEST(each_change_of_drive_is_traced_once) {
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        bench on = bench_of("sm1623b");
        segsim_drive drives[SEGSIM_LINE_COUNT] = {0};
        const segsim_trace *trace = segsim_module_trace(on.module);
        drives[line] = SEGSIM_DRIVE_LOW;
        segsim_drive_lines(on.module, drives);
        segsim_drive_lines(on.module, drives);
        assert_int_equal(trace->count, 2);
        assert_int_equal(trace->events[1].low, 1U << line);
        assert_int_equal(trace->events[1].high, 0);
        assert_false(trace->events[1].cycles_power);
        segsim_module_destroy(on.module);
    }
}

TEST(a_drive_that_is_repeated_is_no_new_contention) {
    static const segsim_drive high[SEGSIM_LINE_COUNT] = {SEGSIM_DRIVE_HIGH, SEGSIM_DRIVE_HIGH};
    bench on = bench_of("tm1637");
    move_pins(&on, "D0 5000 =40/9 D1");
    segsim_drive_lines(on.module, high);
    assert_ids(segsim_module_diagnostics(on.module), "contention");
    segsim_module_destroy(on.module);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(time_never_runs_back_and_the_oscillator_counts_from_power_on),
        cmocka_unit_test(a_frame_of_a_stopped_scan_ends_on_time),
        cmocka_unit_test(a_mismatch_has_the_time_of_the_edge_that_showed_it),
        cmocka_unit_test(the_chips_own_late_edge_is_no_stop),
        cmocka_unit_test(the_chips_late_edge_reaches_it_as_the_clock_falls),
        cmocka_unit_test(the_chips_low_wins_over_a_push_pull_host),
        cmocka_unit_test(the_hosts_own_pull_up_ends_floating_and_completes_a_stop),
        cmocka_unit_test(a_pull_up_that_changes_nothing_does_not_restart_a_rise),
        cmocka_unit_test(a_rise_of_one_nanosecond_is_not_lost),
        cmocka_unit_test(a_slow_line_has_its_margin_from_its_release),
        cmocka_unit_test(a_line_that_is_driven_high_has_stopped_rising),
        cmocka_unit_test(a_chip_that_loses_power_lets_go_and_forgets_a_pull_that_was_to_come),
        cmocka_unit_test(a_high_level_in_a_capture_is_not_the_hosts_drive),
        cmocka_unit_test(each_change_of_drive_is_traced_once),
        cmocka_unit_test(a_drive_that_is_repeated_is_no_new_contention),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
