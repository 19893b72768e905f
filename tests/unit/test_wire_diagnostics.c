/* What the verdict says about voltages, pull-ups and framing, and at what time. */
#include "tests/unit/script.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/module/state.h"
#include "tests/unit/pin_host.h"

static bench bench_with(const char *chip, segsim_electrics electrics) {
    return bench_configured(
        chip, (segsim_module_config){.electrics = &electrics, .ram_fill = SEGSIM_RAM_ZERO});
}

/* The sm1623b asks for 1 k to 10 k, and the tm1637 for 3 V to 6 V. */
TEST(a_value_out_of_range_is_reported_at_power_on) {
    static const struct {
        const char *chip;
        segsim_electrics electrics;
        segsim_diagnostic_id id;
        const char *says;
    } cases[] = {
        {"sm1623b",
         {.pull_up_ohms = 999, .supply_mv = 5000},
         SEGSIM_DIAG_PULL_UP_RANGE,
         "asks for 1 k to 10 k"},
        {"sm1623b", {.pull_up_ohms = 1000, .supply_mv = 5000}, SEGSIM_DIAG_PULL_UP_RANGE, NULL},
        {"sm1623b", {.pull_up_ohms = 10000, .supply_mv = 5000}, SEGSIM_DIAG_PULL_UP_RANGE, NULL},
        {"sm1623b",
         {.pull_up_ohms = 10001, .supply_mv = 5000},
         SEGSIM_DIAG_PULL_UP_RANGE,
         "The pull-up is 10"},
        {"sm1623b",
         {.pull_up_ohms = SEGSIM_NO_PULL_UP, .supply_mv = 5000},
         SEGSIM_DIAG_PULL_UP_RANGE,
         NULL},
        {"tm1637",
         {.pull_up_ohms = 1000, .supply_mv = 2990},
         SEGSIM_DIAG_SUPPLY_RANGE,
         "The supply is 2.99 V; the tm1637 needs"},
        {"tm1637", {.pull_up_ohms = 1000, .supply_mv = 3000}, SEGSIM_DIAG_SUPPLY_RANGE, NULL},
        {"tm1637", {.pull_up_ohms = 1000, .supply_mv = 6000}, SEGSIM_DIAG_SUPPLY_RANGE, NULL},
        {"tm1637",
         {.pull_up_ohms = 1000, .supply_mv = 6001},
         SEGSIM_DIAG_SUPPLY_RANGE,
         "3 V to 6 V."},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        bench on = bench_with(cases[i].chip, cases[i].electrics);
        play(&on, "w1;");
        assert_int_equal(assert_says(judge_and_end(&on, NULL), cases[i].id, cases[i].says)->time,
                         0);
    }
}

/* VIH is 70 % of the supply. */
TEST(a_high_level_is_too_low_from_when_it_is_first_driven) {
    for (uint32_t mv = 3499; mv <= 3500; mv++) {
        const segsim_electrics electrics = {
            .pull_up_ohms = 10000, .supply_mv = 5000, .host_mv = mv};
        const char *says = mv < 3500 ? "only from 3.5 V" : NULL;
        bench on = bench_with("tm1637", electrics);
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_RELEASED, EASY);
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, EASY);
        assert_int_equal(assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_LOGIC_LEVEL, says)->time,
                         says ? 2 * EASY : 0);
        on = bench_configured("tm1637", (segsim_module_config){.electrics = &electrics,
                                                               .drives = {SEGSIM_DRIVE_HIGH}});
        assert_int_equal(assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_LOGIC_LEVEL, says)->time,
                         0);
    }
}

TEST(a_line_that_is_left_floating_is_named) {
    const char *const says[] = {"CLK was released", "DIN was released", "STB was released"};
    for (segsim_line line = 0; line <= SEGSIM_LINE_STB; line++) {
        bench on = bench_with(
            "tm1640", (segsim_electrics){.pull_up_ohms = SEGSIM_NO_PULL_UP, .supply_mv = 5000});
        step(&on, line, SEGSIM_DRIVE_LOW, EASY);
        step(&on, line, SEGSIM_DRIVE_RELEASED, EASY);
        const bool has_line = line != SEGSIM_LINE_STB;
        const segsim_diagnostic *found = assert_says(
            judge_and_end(&on, NULL), SEGSIM_DIAG_FLOATING_LINE, has_line ? says[line] : NULL);
        assert_int_equal(found->count, has_line);
        assert_int_equal(found->assumption != NULL, has_line);
    }
}

TEST(the_hosts_own_pull_up_lifts_only_its_line) {
    for (segsim_line line = 0; line <= SEGSIM_LINE_DATA; line++) {
        bench on = bench_with("tm1640", (segsim_electrics){.pull_up_ohms = SEGSIM_NO_PULL_UP,
                                                           .capacitance_pf = 100,
                                                           .supply_mv = 5000});
        for (segsim_line each = 0; each <= SEGSIM_LINE_DATA; each++) {
            step(&on, each, SEGSIM_DRIVE_LOW, EASY);
            step(&on, each, SEGSIM_DRIVE_RELEASED, EASY);
        }
        segsim_set_host_pull_ups(on.module, 1U << line);
        assert_int_equal(segsim_module_levels(on.module) & 3, 0);
        play(&on, "w1;");
        assert_int_equal(segsim_module_levels(on.module) & 3, 1U << line);
        segsim_module_destroy(on.module);
    }
}

static host host_of(const char *chip, segsim_electrics electrics) {
    return (host){.on = bench_with(chip, electrics), .spec = chip_named(chip)};
}

static const segsim_electrics usual = {.pull_up_ohms = 10000, .supply_mv = 5000};

static void clock_bits(host *by, unsigned byte, unsigned count) {
    for (unsigned clock = 0; clock < count; clock++) {
        clock_bit(by, clock < 8 ? bit_of(by, byte, clock) : SEGSIM_DRIVE_RELEASED, easy_clock);
    }
}

TEST(a_start_with_no_stop_is_in_doubt_only_on_a_chip_with_no_ack) {
    static const struct {
        const char *chip;
        unsigned clocks;
        const char *says;
    } cases[] = {{"tm1640", 8, "command 40 was still open"},
                 {"tm1637", 9, "command 40 was still open"},
                 {"tm1640", 3, "in the middle of a command"},
                 {"tm1637", 3, "in the middle of a command"},
                 {"tm1637", 0, NULL}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        host by = host_of(cases[i].chip, usual);
        step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
        clock_bits(&by, WRITE, cases[i].clocks);
        clock_bit(&by, SEGSIM_DRIVE_RELEASED, easy_clock);
        step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
        const segsim_diagnostic *found =
            assert_says(judge_and_end(&by.on, NULL), SEGSIM_DIAG_MISSING_STOP, cases[i].says);
        assert_int_equal(found->harm == SEGSIM_HARM_POSSIBLE, !by.spec->acks);
        assert_int_equal(found->assumption && strstr(found->assumption, "Real ones"),
                         !by.spec->acks);
    }
}

/* The STOP's own clock comes after these. */
TEST(a_command_with_no_start_is_lost_only_if_it_is_whole_and_sensible) {
    static const struct {
        const char *chip;
        unsigned byte;
        unsigned clocks;
        bool lost;
    } cases[] = {
        {"tm1637", 0x8F, 9, true},   {"tm1637", 0x8F, 18, true}, {"tm1637", 0x8F, 8, false},
        {"tm1637", 0x8F, 10, false}, {"tm1637", 0x9F, 9, false}, {"tm1640", 0x8F, 8, true},
        {"tm1640", 0x8F, 9, false},  {"sm1612", 0x00, 9, false}, {"sm1612", 0x03, 9, true}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        host by = host_of(cases[i].chip, usual);
        clock_bits(&by, cases[i].byte, cases[i].clocks);
        end_transaction(&by, EASY, 2 * (segsim_ns)EASY, EASY);
        assert_says(judge_and_end(&by.on, NULL), SEGSIM_DIAG_LOST_COMMAND,
                    cases[i].lost ? "" : NULL);
    }
}

/* The chip lets go of its ACK as the ninth clock falls. That rise is no STOP of the host's. */
TEST(only_the_hosts_own_release_must_rise_before_its_next_edge) {
    host by = host_of("tm1637", usual);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    clock_bits(&by, WRITE, 9);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, 1000);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_RELEASED, 500);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    const segsim_margin margin = judge_and_end(&by.on, NULL)->margin;
    assert_true(margin.measured);
    assert_int_equal(margin.line, SEGSIM_LINE_CLK);
    assert_int_equal(margin.time, 500 - 100);
}

/* A tm1637 pulls its ACK low 50 ns after the eighth clock falls. A recording holds its own ACKs. */
TEST(a_neighbour_sees_an_ack_at_its_very_nanosecond_unless_it_is_recorded) {
    for (int recorded = 0; recorded < 2; recorded++) {
        segsim_error error;
        const segsim_module_config configs[2] = {
            {.board = board_named("tm1637"), .wires = {0, 1}},
            {.board = board_named("tm1637"), .wires = {0, 1}, .capture.present = recorded}};
        segsim_circuit *circuit = segsim_circuit_create(configs, 2, &error);
        const segsim_wires *other = segsim_module_wires(segsim_circuit_module(circuit, 1));
        host by = {.on.module = segsim_circuit_module(circuit, 0), .spec = chip_named("tm1637")};
        step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
        clock_bits(&by, 0x8F, 8);
        step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, 49);
        assert_int_equal(other->others_low, 0);
        bench_wait(&by.on, 1);
        assert_int_equal(other->others_low, recorded ? 0 : SEGSIM_BUS_DATA);
        segsim_circuit_destroy(circuit);
    }
}

/* Through 10 k into 1 nF, a line takes 12 us. The clock is driven, and low for 10 us. */
TEST(a_slow_edge_surely_harms_only_in_a_key_byte) {
    const segsim_electrics slow = {
        .pull_up_ohms = 10000, .capacitance_pf = 1000, .supply_mv = 5000};
    for (int reads = 0; reads < 2; reads++) {
        host by = host_of("tm1637", slow);
        step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
        for (unsigned clock = 0; clock < 8; clock++) {
            const bool bit = (reads ? READ : WRITE) >> clock & 1;
            clock_bit(&by, bit ? SEGSIM_DRIVE_HIGH : SEGSIM_DRIVE_LOW, easy_clock);
        }
        clock_bits(&by, 0xFF, 2);
        const segsim_diagnostics found = *segsim_module_diagnostics(by.on.module);
        segsim_module_destroy(by.on.module);
        assert_int_equal(segsim_diagnostics_count(&found, SEGSIM_DIAG_SLOW_EDGE), 1);
        assert_int_equal(
            segsim_diagnostics_harm(&found, SEGSIM_DIAG_SLOW_EDGE) == SEGSIM_HARM_CERTAIN, reads);
    }
}

/* The line takes 36 us to rise, so it is still low when the clock after the ACK ends. */
TEST(a_rise_after_an_ack_is_the_chips_and_not_a_late_stop) {
    host by = host_of(
        "tm1637",
        (segsim_electrics){.pull_up_ohms = 10000, .capacitance_pf = 3000, .supply_mv = 5000});
    const segsim_rise_meter *rises = &by.on.module->electrical.rises;
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    for (unsigned clock = 0; clock < 8; clock++) {
        clock_bit(&by, (WRITE >> clock & 1) ? SEGSIM_DRIVE_HIGH : SEGSIM_DRIVE_LOW, easy_clock);
    }
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, 0);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED, EASY);
    assert_false(rises->watched & SEGSIM_BUS_DATA);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, EASY);
    clock_bit(&by, SEGSIM_DRIVE_RELEASED, easy_clock);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    assert_int_equal(assert_says(judge_and_end(&by.on, NULL), SEGSIM_DIAG_SLOW_EDGE, "DIO")->count,
                     1);
}

TEST(a_lost_command_harms_if_it_would_have_shown_and_is_not_sent_again) {
    static const struct {
        const char *then;
        unsigned byte;
        segsim_harm harm;
    } cases[] = {{"", 0x8F, SEGSIM_HARM_CERTAIN},    {"40;", 0x8F, SEGSIM_HARM_CERTAIN},
                 {"8F;", 0x8F, SEGSIM_HARM_NONE},    {"8F;", 0xC0, SEGSIM_HARM_CERTAIN},
                 {"C0 06;", 0xC0, SEGSIM_HARM_NONE}, {"", 0x40, SEGSIM_HARM_UNLIKELY}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        host by = host_of("tm1637", usual);
        clock_bits(&by, cases[i].byte, 9);
        end_transaction(&by, EASY, 2 * (segsim_ns)EASY, EASY);
        play(&by.on, cases[i].then);
        assert_int_equal(assert_says(judge_and_end(&by.on, NULL), SEGSIM_DIAG_LOST_COMMAND,
                                     "with no START before it")
                             ->harm,
                         cases[i].harm);
    }
}

/* The host keeps the last bit of 8F high through the ACK, which lasts a clock and 100 ns. */
TEST(an_overlap_ends_when_the_chip_lets_go) {
    host by = host_of("tm1637", usual);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    clock_bits(&by, 0x8F, 7);
    for (unsigned clock = 0; clock < 3; clock++) {
        clock_bit(&by, SEGSIM_DRIVE_HIGH, easy_clock);
    }
    play(&by.on, "w1;");
    assert_says(judge_and_end(&by.on, NULL), SEGSIM_DIAG_CONTENTION,
                "The longest overlap lasted 20.1 us.");

    by = host_of("tm1628", usual);
    step(&by.on, SEGSIM_LINE_STB, SEGSIM_DRIVE_LOW, EASY);
    clock_bits(&by, READ, 8);
    for (unsigned clock = 0; clock < 8; clock++) {
        clock_bit(&by, SEGSIM_DRIVE_LOW, easy_clock);
    }
    assert_null(strstr(assert_says(judge_and_end(&by.on, NULL), SEGSIM_DIAG_CONTENTION,
                                   "held DIO low through a key byte")
                           ->message,
                       "overlap"));
}

TEST(a_line_that_the_host_drives_again_is_no_longer_timed) {
    host by = host_of("tm1637", usual);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_RELEASED, EASY);
    assert_true(by.on.module->electrical.rises.watched & SEGSIM_BUS_CLK);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, 1000);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    assert_false(judge_and_end(&by.on, NULL)->margin.measured);
}

/* An open-drain host sends FF by leaving the line alone. One that drives its ones has forgotten to.
 */
TEST(a_byte_that_nobody_drives_is_a_fault_of_a_push_pull_host) {
    for (int pushes = 0; pushes < 2; pushes++) {
        host by = host_of("tm1628", usual);
        step(&by.on, SEGSIM_LINE_STB, SEGSIM_DRIVE_LOW, EASY);
        for (unsigned clock = 0; clock < 8; clock++) {
            clock_bit(&by, clock >= 6 && pushes ? SEGSIM_DRIVE_HIGH : bit_of(&by, 0xC0, clock),
                      easy_clock);
        }
        clock_bits(&by, 0xFF, 8);
        assert_says(judge_and_end(&by.on, NULL), SEGSIM_DIAG_UNDRIVEN_DATA,
                    pushes ? "did not drive DIO in byte 2 of a write, so the tm1628 saw FF" : NULL);
    }
}

TEST(a_rerun_has_the_hosts_own_pull_ups) {
    bench on = bench_with("tm1640",
                          (segsim_electrics){.pull_up_ohms = SEGSIM_NO_PULL_UP, .supply_mv = 5000});
    host by = {.on = on, .spec = chip_named("tm1640")};
    segsim_set_host_pull_ups(on.module, SEGSIM_BUS_CLK | SEGSIM_BUS_DATA);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_HIGH, EASY);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, EASY);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    clock_bits(&by, 0x8F, 8);
    end_transaction(&by, EASY, 2 * (segsim_ns)EASY, EASY);
    const segsim_rerun_setup setup = {
        .chip = by.spec, .order = segsim_lines_as_wired, .real_wires = true, .real_speed = true};
    assert_int_equal(segsim_rerun(on.module, &setup).whole, 1);
    segsim_module_destroy(on.module);
}

TEST(a_floating_line_is_named_when_its_bit_is_needed) {
    host by =
        host_of("tm1640", (segsim_electrics){.pull_up_ohms = SEGSIM_NO_PULL_UP, .supply_mv = 5000});
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, EASY);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_HIGH, EASY);
    step(&by.on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, EASY);
    clock_bits(&by, 1, 1);
    assert_says(judge_and_end(&by.on, NULL), SEGSIM_DIAG_FLOATING_LINE, "DIN was released");
}

TEST(a_line_that_is_released_while_high_needs_no_time) {
    host by = host_of("tm1637", usual);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH, EASY);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_RELEASED, 1000);
    step(&by.on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
    assert_false(judge_and_end(&by.on, NULL)->margin.measured);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_out_of_range_is_reported_at_power_on),
        cmocka_unit_test(a_high_level_is_too_low_from_when_it_is_first_driven),
        cmocka_unit_test(a_line_that_is_left_floating_is_named),
        cmocka_unit_test(the_hosts_own_pull_up_lifts_only_its_line),
        cmocka_unit_test(a_start_with_no_stop_is_in_doubt_only_on_a_chip_with_no_ack),
        cmocka_unit_test(a_command_with_no_start_is_lost_only_if_it_is_whole_and_sensible),
        cmocka_unit_test(only_the_hosts_own_release_must_rise_before_its_next_edge),
        cmocka_unit_test(a_neighbour_sees_an_ack_at_its_very_nanosecond_unless_it_is_recorded),
        cmocka_unit_test(a_slow_edge_surely_harms_only_in_a_key_byte),
        cmocka_unit_test(a_rise_after_an_ack_is_the_chips_and_not_a_late_stop),
        cmocka_unit_test(a_lost_command_harms_if_it_would_have_shown_and_is_not_sent_again),
        cmocka_unit_test(an_overlap_ends_when_the_chip_lets_go),
        cmocka_unit_test(a_line_that_the_host_drives_again_is_no_longer_timed),
        cmocka_unit_test(a_byte_that_nobody_drives_is_a_fault_of_a_push_pull_host),
        cmocka_unit_test(a_rerun_has_the_hosts_own_pull_ups),
        cmocka_unit_test(a_floating_line_is_named_when_its_bit_is_needed),
        cmocka_unit_test(a_line_that_is_released_while_high_needs_no_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
