/* A driver that keeps to the datasheet, on every chip and at many speeds. */
#include "tests/unit/script.h"

#include <string.h>

#include "sim/base/text.h"

static void drive_correctly(bench *on, const segsim_spec *spec) {
    const bool is_tm1650 = spec->family == SEGSIM_FAMILY_TM1650;
    segsim_registers state = {.grids = spec->min_grids, .brightness = 7, .display_on = true};
    for (unsigned i = 0; i < segsim_spec_ram_size(spec); i++) {
        state.ram[i] = i % 2 ? 0xFF : 0x5A;
    }
    bench_set(on, &state, SEGSIM_SEND_MODE);
    state.grids = spec->max_grids;
    bench_set(on, &state, SEGSIM_SEND_MODE | SEGSIM_SEND_RAM | SEGSIM_SEND_DISPLAY);
    if (!spec->ratings.lacks_fixed_address && !is_tm1650) {
        play(on, "44;C1 81;");
    }
    if (segsim_spec_has_keys(spec)) {
        const segsim_keys first = segsim_spec_key(spec, spec->keys.first_k, 0);
        segsim_module_hold_keys(
            on->module, first | (spec->keys.k_lines > spec->keys.first_k + 1 ? first << 1 : 0));
        play(on, "w130;");
        for (size_t count = 0; count <= spec->keys.bytes; count++) {
            bench_read(on, is_tm1650 ? "4F" : "42", count);
        }
        segsim_module_hold_keys(on->module, 0);
    }
    if (spec->has_buzzer) {
        play(on, "70;");
        bench_read(on, "62", 5);
        bench_read(on, "72", 2);
        play(on, "60;C0 00;w1000;");
        bench_read(on, "72", 5);
        play(on, "40;");
    }
    bench_set(on, &state, SEGSIM_SEND_RAM);
}

TEST(correct_traffic_raises_nothing_at_any_legal_clock) {
    static const uint32_t rates[] = {1000,   9600,   100000, 249999, 250001,
                                     333333, 499999, 500000, 999999, 1000000};
    for (size_t n = 0; n < segsim_spec_count; n++) {
        const segsim_spec *spec = segsim_specs[n];
        const uint32_t fastest = strstr("tm1637 tm1651", spec->name) ? 500000 : 1000000;
        for (size_t i = 0; i < SEGSIM_COUNT(rates) && rates[i] <= fastest; i++) {
            bench on = bench_configured(spec->name, (segsim_module_config){0});
            segsim_master_start(&on.master, spec, rates[i]);
            drive_correctly(&on, spec);
            const segsim_diagnostics *found = &judge_and_end(&on, NULL)->diagnostics;
            if (found->count) {
                fail_msg("%s at %u Hz: %s", spec->name, rates[i], found->list[0].message);
            }
        }
    }
}

TEST(a_clock_that_breaks_every_limit_leaves_the_same_chip) {
    for (size_t n = 0; n < segsim_spec_count; n++) {
        const segsim_spec *spec = segsim_specs[n];
        bench legal = bench_of(spec->name);
        bench fast = bench_of(spec->name);
        segsim_master_start(&fast.master, spec,
                            spec->family == SEGSIM_FAMILY_TM1650 ? 6000000 : 1600000);
        drive_correctly(&legal, spec);
        drive_correctly(&fast, spec);
        const segsim_registers expected = segsim_module_registers(legal.module);
        const segsim_registers actual = segsim_module_registers(fast.module);
        assert_int_not_equal(
            segsim_diagnostics_failing(segsim_module_diagnostics(fast.module), false), 0);
        assert_memory_equal(actual.ram, expected.ram, sizeof actual.ram);
        assert_memory_equal(fast.master.reply, legal.master.reply, spec->keys.bytes);
        assert_true(actual.display_on && actual.brightness == 7);
        segsim_module_destroy(legal.module);
        segsim_module_destroy(fast.module);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(correct_traffic_raises_nothing_at_any_legal_clock),
        cmocka_unit_test(a_clock_that_breaks_every_limit_leaves_the_same_chip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
