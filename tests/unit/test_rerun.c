/* What playing a run's traffic again shows: slow wires, a fast host, and an early release. */
#include "tests/unit/script.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/module/state.h"
#include "tests/unit/pin_host.h"

#define SEVEN_CLOCKS "cccccccccccccc"
#define EIGHT_CLOCKS SEVEN_CLOCKS "cc"

/* Each letter inverts a line: CLK, the data or STB. A dot changes no level, and a capital letter is
 * the early release, if there is one. */
static void assert_early_release(uint8_t low_at_first, const char *edges) {
    const size_t count = strlen(edges) + 1;
    segsim_trace trace = {.events = calloc(count, sizeof *trace.events), .count = count};
    segsim_ns expected = SEGSIM_NEVER;
    trace.events[0].low = low_at_first;
    for (size_t i = 1; i < count; i++) {
        const char edge = edges[i - 1];
        const unsigned line = (edge == 'c' ? SEGSIM_BUS_CLK : 0) |
                              (edge == 's' ? SEGSIM_BUS_STB : 0) |
                              (edge == 'd' || edge == 'D' ? SEGSIM_BUS_DATA : 0);
        trace.events[i] =
            (segsim_trace_event){.time = i, .low = (uint8_t)(trace.events[i - 1].low ^ line)};
        expected = edge == 'D' ? i : expected;
    }
    const segsim_ns found = segsim_first_early_release(&trace);
    segsim_trace_free(&trace);
    if (found != expected) {
        fail_msg("%s: the early release is taken to be edge %d", edges, (int)found);
    }
}

TEST(a_release_is_early_in_an_eighth_clock_that_then_falls) {
    static const char *const cases[] = {
        "d" EIGHT_CLOCKS "Dc",
        "d" EIGHT_CLOCKS "..D..c",
        "d" EIGHT_CLOCKS "cc" EIGHT_CLOCKS "Dc",
        "dcdccdc"
        "cccccccccccc"
        "Dc",                        /* the data moves between the clocks */
        "dccccdd" EIGHT_CLOCKS "Dc", /* a START begins the count again */
        "d" SEVEN_CLOCKS "dc",
        "d" EIGHT_CLOCKS "ccdc",
        "d" EIGHT_CLOCKS "cdc",
        "d" EIGHT_CLOCKS "sc",
        "d" EIGHT_CLOCKS "ddc", /* a STOP, and the next START */
        "d" EIGHT_CLOCKS "d",
        "d" EIGHT_CLOCKS "d..",
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        assert_early_release(0, cases[i]);
    }
    assert_early_release(SEGSIM_BUS_CLK | SEGSIM_BUS_DATA, "c" SEVEN_CLOCKS "Dc");
}

/* A two-wire driver whose data line is open drain. */
typedef struct driver {
    const char *chip;
    segsim_ns step;     /* between its edges */
    segsim_ns early_by; /* it releases the line this long before a byte's eighth clock falls */
    uint32_t pull_up_ohms;
    uint32_t capacitance_pf;
} driver;

static const segsim_ns start_time = 5 * SEGSIM_SECOND; /* past 2^32 ns */

static host start(const driver *it) {
    const segsim_electrics electrics = {.pull_up_ohms = it->pull_up_ohms ? it->pull_up_ohms : 10000,
                                        .capacitance_pf = it->capacitance_pf,
                                        .supply_mv = 5000};
    const segsim_module_config config = {.electrics = &electrics,
                                         .ram_fill = SEGSIM_RAM_ZERO,
                                         .drives = {SEGSIM_DRIVE_HIGH, SEGSIM_DRIVE_HIGH}};
    host by = {.on = bench_configured(it->chip, config), .spec = chip_named(it->chip)};
    bench_wait(&by.on, start_time);
    return by;
}

static void send_bytes(host *by, const driver *it, const uint8_t *bytes, size_t count) {
    const clock_shape shape = {2 * it->step, it->step, it->step};
    step(&by->on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_LOW, it->step);
    for (size_t i = 0; i < count; i++) {
        for (unsigned clock = 0; clock < 8; clock++) {
            clock_bit(by, bit_of(by, bytes[i], clock), shape);
        }
        if (it->early_by) {
            step(&by->on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED, it->early_by);
        }
        clock_bit(by, SEGSIM_DRIVE_RELEASED, shape);
    }
    clock_bit(by, SEGSIM_DRIVE_LOW, shape);
    step(&by->on, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED, it->step);
}

#define SEND(by, it, ...)                                                                          \
    send_bytes(by, it, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static host after_showing_12(const driver *it) {
    host by = start(it);
    SEND(&by, it, 0x40);
    SEND(&by, it, 0xC0, 0x06, 0x5B, 0, 0, 0, 0);
    SEND(&by, it, 0x8F);
    bench_wait(&by.on, 30 * SEGSIM_MS);
    return by;
}

static segsim_verdict *verdict_on(driver it) {
    host by = after_showing_12(&it);
    return judge_and_end(&by.on, NULL);
}

static void assert_certain_cause(const segsim_verdict *verdict, const char *id) {
    assert_true(verdict->has_cause);
    assert_string_equal(segsim_verdict_cause(verdict), id);
    assert_true(verdict->cause_is_certain);
    segsim_diagnostic_set listed = 0;
    for (size_t i = 0; i < verdict->diagnostics.count; i++) {
        listed |= SEGSIM_DIAG_BIT(verdict->diagnostics.list[i].id);
    }
    assert_int_equal(listed, verdict->diagnostics.raised);
}

static void assert_reruns_alike(bench *on) {
    const segsim_rerun_setup setup = {.chip = segsim_module_board(on->module)->chip,
                                      .order = segsim_lines_as_wired,
                                      .real_wires = true,
                                      .real_speed = true};
    bench_wait(on, SEGSIM_MS);
    segsim_module_finish(on->module);
    const segsim_tally *actual = &segsim_module_traffic(on->module)->tally;
    const segsim_tally again = segsim_rerun(on->module, &setup);
    assert_int_equal(again.fingerprint, actual->fingerprint);
    assert_int_equal(again.whole, actual->whole);
    segsim_module_destroy(on->module);
}

/* These speeds are around the chip's output delay, and the rise time of 120 ns. */
TEST(a_rerun_with_nothing_changed_gets_the_same_bytes) {
    for (segsim_ns speed = 70; speed <= 150; speed++) {
        const driver it = {.chip = "tm1637", .step = speed, .capacitance_pf = 10};
        host by = start(&it);
        SEND(&by, &it, 0xC0, 0x55);
        assert_reruns_alike(&by.on);
    }
}

static uint64_t bytes_in_rerun(driver it) {
    host by = after_showing_12(&it);
    const segsim_rerun_setup setup = {
        .chip = by.spec, .order = segsim_lines_as_wired, .holds_last_bit = it.early_by};
    const uint64_t fingerprint = segsim_rerun(by.on.module, &setup).fingerprint;
    segsim_module_destroy(by.on.module);
    return fingerprint;
}

TEST(an_ideal_rerun_gets_the_bytes_that_the_driver_meant) {
    const uint64_t meant = bytes_in_rerun((driver){.chip = "tm1637", .step = EASY});
    for (segsim_ns speed = 20; speed < 1100; speed += 100) {
        assert_int_equal(bytes_in_rerun((driver){.chip = "tm1637", .step = speed}), meant);
    }
    assert_int_equal(bytes_in_rerun((driver){.chip = "tm1637", .step = EASY, .early_by = EASY}),
                     meant);
}

/* A module has none if there was no memory for it. */
TEST(a_rerun_with_no_trace_has_no_traffic) {
    bench on = bench_of("tm1637");
    const segsim_rerun_setup setup = {.chip = on.master.spec, .order = segsim_lines_as_wired};
    segsim_trace_free(&on.module->trace);
    assert_int_equal(segsim_rerun(on.module, &setup).transactions, 0);
    segsim_module_destroy(on.module);
}

TEST(a_rerun_starts_and_ends_as_the_run_did) {
    /* STB is low from the start, so there is no transaction. */
    bench on = bench_configured(
        "tm1638", (segsim_module_config){.drives[SEGSIM_LINE_STB] = SEGSIM_DRIVE_LOW});
    move_pins(&on, "~8F");
    assert_reruns_alike(&on);

    /* The first edge opens one, and a power cycle cuts it. */
    on = bench_configured("tm1638", (segsim_module_config){0});
    step(&on, SEGSIM_LINE_STB, SEGSIM_DRIVE_LOW, EASY);
    move_pins(&on, "~C0");
    segsim_power_cycle(on.module);
    move_pins(&on, "~06");
    assert_reruns_alike(&on);

    /* The eighth clock is still rising at the host's last edge, and STB stays low. */
    const segsim_electrics slow = {.pull_up_ohms = 10000, .capacitance_pf = 100, .supply_mv = 5000};
    on = bench_configured("tm1638", (segsim_module_config){.electrics = &slow});
    bench_wait(&on, 5 * SEGSIM_SECOND);
    step(&on, SEGSIM_LINE_STB, SEGSIM_DRIVE_LOW, EASY);
    for (int clock = 0; clock < 8; clock++) {
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW, EASY);
        step(&on, SEGSIM_LINE_CLK, SEGSIM_DRIVE_RELEASED, EASY);
    }
    assert_reruns_alike(&on);
}

/* Through 10 k, 10 nF takes 120 us to rise. */
TEST(slow_wires_are_the_cause_if_they_change_the_bytes) {
    segsim_verdict *verdict =
        verdict_on((driver){.chip = "tm1637", .step = EASY, .capacitance_pf = 10000});
    assert_certain_cause(verdict, "slow-edge");
    assert_true(verdict->misfit.makes_sense);
    assert_certain_cause(
        verdict_on((driver){.chip = "tm1637", .step = EASY, .pull_up_ohms = SEGSIM_NO_PULL_UP}),
        "floating-line");
}

TEST(a_fast_clock_is_the_cause_only_if_it_changes_the_bytes) {
    segsim_verdict *verdict = verdict_on((driver){.chip = "tm1637", .step = 20});
    assert_certain_cause(verdict, "clock-pulse");
    assert_true(verdict->misfit.makes_sense);
    assert_false(verdict->misfit.wires_change_bytes);
    verdict = verdict_on((driver){.chip = "tm1637", .step = 350});
    assert_false(verdict->has_cause);
    assert_int_equal(segsim_verdict_standing(verdict, SEGSIM_DIAG_CLOCK_PULSE),
                     SEGSIM_STANDING_LIMIT);
}

/* The first byte, 40, ends in a 0. Its release follows the START and eight clocks of three steps.
 */
static segsim_ns first_release(void) {
    return start_time + (1 + 8 * 3) * (segsim_ns)EASY;
}

TEST(an_early_release_is_a_stop_that_loses_the_byte) {
    segsim_verdict *verdict =
        verdict_on((driver){.chip = "tm1637", .step = EASY, .early_by = EASY});
    const segsim_diagnostic *cut = assert_says(verdict, SEGSIM_DIAG_PARTIAL_BYTE,
                                               "so the tm1637 loses that byte and the rest");
    assert_certain_cause(verdict, "partial-byte");
    assert_int_equal(cut->time, first_release());
    assert_int_equal(cut->count, 2);
    assert_contains(cut->cure, "Pull the clock low first");
    assert_false(verdict->misfit.makes_sense || verdict->margin.measured);
}

/* The line takes 1.2 us to rise: too long for a step, but not for the early release. */
TEST(a_line_that_rises_in_time_for_the_stop_does_not_hide_it) {
    segsim_verdict *verdict = verdict_on(
        (driver){.chip = "tm1637", .step = 1000, .early_by = EASY, .capacitance_pf = 100});
    assert_int_equal(assert_says(verdict, SEGSIM_DIAG_PARTIAL_BYTE, "loses that byte")->time,
                     start_time + 25 * SEGSIM_US);
    assert_string_equal(assert_says(verdict, SEGSIM_DIAG_SLOW_EDGE, "")->cure,
                        segsim_diagnostic_table[SEGSIM_DIAG_SLOW_EDGE].cure);
}

/* The STOP is in the eighth clock, which is too short, and then CLK idles low. */
TEST(a_chip_with_no_ack_has_no_early_release) {
    bench on = bench_of("tm1640");
    move_pins(&on, "D0 10000 ~40/7 C0 100 D0 100 C1 10000 Dz 10000 C0 10000");
    segsim_verdict *verdict = judge_and_end(&on, NULL);
    assert_says(verdict, SEGSIM_DIAG_CLOCK_PULSE, "");
    assert_says(verdict, SEGSIM_DIAG_PARTIAL_BYTE, NULL);
}

/* Through 10 k, 100 pF takes 1.2 us to rise. */
TEST(a_slow_line_hides_an_early_release) {
    segsim_verdict *verdict = verdict_on(
        (driver){.chip = "tm1637", .step = EASY, .early_by = 500, .capacitance_pf = 100});
    const segsim_diagnostic *cut = assert_says(verdict, SEGSIM_DIAG_PARTIAL_BYTE,
                                               "would lose the byte if the line rose faster");
    assert_int_equal(cut->time, first_release());
    assert_contains(assert_says(verdict, SEGSIM_DIAG_SLOW_EDGE, "")->cure,
                    "a faster line loses bytes");
    assert_true(verdict->misfit.makes_sense);
    assert_false(verdict->has_cause);
}

TEST(a_later_verdict_does_not_depend_on_an_earlier_one) {
    static segsim_verdict verdict;
    const driver it = {.chip = "tm1637", .step = EASY};
    host by = start(&it);
    SEND(&by, &it, 0x02);
    SEND(&by, &it, 0xF1);
    segsim_judge(&verdict, by.on.module, &(segsim_symptoms){0}, true);
    assert_true(verdict.misfit.bits_reversed);
    for (int i = 0; i < 3; i++) {
        SEND(&by, &it, 0xFF);
    }
    segsim_judge(&verdict, by.on.module, &(segsim_symptoms){0}, true);
    assert_false(verdict.misfit.bits_reversed || *verdict.misfit.fitting_chips);
    segsim_module_destroy(by.on.module);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_release_is_early_in_an_eighth_clock_that_then_falls),
        cmocka_unit_test(a_rerun_with_nothing_changed_gets_the_same_bytes),
        cmocka_unit_test(an_ideal_rerun_gets_the_bytes_that_the_driver_meant),
        cmocka_unit_test(a_rerun_with_no_trace_has_no_traffic),
        cmocka_unit_test(a_rerun_starts_and_ends_as_the_run_did),
        cmocka_unit_test(slow_wires_are_the_cause_if_they_change_the_bytes),
        cmocka_unit_test(a_fast_clock_is_the_cause_only_if_it_changes_the_bytes),
        cmocka_unit_test(an_early_release_is_a_stop_that_loses_the_byte),
        cmocka_unit_test(a_line_that_rises_in_time_for_the_stop_does_not_hide_it),
        cmocka_unit_test(a_chip_with_no_ack_has_no_early_release),
        cmocka_unit_test(a_slow_line_hides_an_early_release),
        cmocka_unit_test(a_later_verdict_does_not_depend_on_an_earlier_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
