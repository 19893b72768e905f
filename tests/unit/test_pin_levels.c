/* The level of each SEG, GRID and K pin in a scan, as docs/chips.md and docs/tm1650.md give it. */
#include "tests/unit/script.h"

#include "sim/base/text.h"

static bool is_high(const bench *on, const char *name) {
    segsim_error error;
    unsigned bit = 0;
    assert_true(segsim_find_pin(on->master.spec, name, &bit, &error));
    return segsim_module_levels(on->module) >> bit & 1;
}

static void run_until_pin_is(bench *on, const char *name, bool high) {
    for (int cycle = 0; is_high(on, name) != high; cycle++) {
        assert_in_range(cycle, 0, 10000);
        segsim_run_until(on->module, segsim_module_time_of_edge(on->module, 1));
    }
}

/* Ends the run. The pins are in the order of segsim_list_pins(). */
static void assert_high_pins(bench *on, const char *expected) {
    const segsim_spec *spec = on->master.spec;
    const segsim_pin_levels levels = segsim_module_levels(on->module);
    segsim_pin pins[SEGSIM_MAX_PINS];
    char high[400] = "";
    for (size_t i = 0, count = segsim_list_pins(spec, pins); i < count; i++) {
        if (pins[i].bit >= SEGSIM_LINE_COUNT && (levels >> pins[i].bit & 1)) {
            segsim_append_item(high, sizeof high, pins[i].name);
        }
    }
    /* GRID5 to GRID7 are the pads of SEG14 to SEG12. */
    for (unsigned grid = spec->min_grids; grid < spec->max_grids; grid++) {
        assert_int_equal(levels >> (SEGSIM_PIN_GRID1 + grid) & 1,
                         levels >> (SEGSIM_PIN_SEG1 + 17 - grid) & 1);
    }
    assert_int_equal(levels >> (SEGSIM_PIN_GRID1 + SEGSIM_MAX_GRIDS), 0);
    segsim_module_destroy(on->module);
    assert_string_equal(high, expected);
}

TEST(a_lit_digit_has_its_grid_and_segments_active) {
    static const struct {
        const char *chip;
        const char *script;
        const char *grid;
        bool is_active_high;
        const char *high_pins;
    } cases[] = {
        {"tm1628", "C0 06;8F;", "GRID1", false,
         "GRID2, GRID3, GRID4, SEG2, SEG3, SEG12_GRID7, SEG13_GRID6, SEG14_GRID5"},
        {"tm1628", "C8 01;8F;", "GRID5", false,
         "GRID1, GRID2, GRID3, GRID4, SEG1, SEG12_GRID7, SEG13_GRID6"},
        {"tm1628", "00;C1 20;8F;", "GRID1", false, "GRID2, GRID3, GRID4, SEG14_GRID5"},
        {"tm1628", "01;C1 08;8F;", "GRID1", false, "GRID2, GRID3, GRID4, SEG12_GRID7, SEG14_GRID5"},
        {"sm1617", "C1 3F;8F;", "GRID2", true, "GRID2, SEG7, SEG8, K1, K2"},
        {"tm1640", "CF 02;8F;", "GRID16", false,
         "GRID1, GRID2, GRID3, GRID4, GRID5, GRID6, GRID7, GRID8, GRID9, GRID10, GRID11, GRID12, "
         "GRID13, GRID14, GRID15, SEG2"},
        {"tm1650", "6A 06;48 01;", "DIG2", false, "DIG1, DIG3, DIG4, B, C"},
        {"tm1650", "6A 06;48 09;", "DIG2", false, "DIG1, DIG3, DIG4, B, C, DP"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        bench on = bench_of(cases[i].chip);
        play(&on, cases[i].script);
        play(&on, "w20;");
        run_until_pin_is(&on, cases[i].grid, !cases[i].is_active_high);
        run_until_pin_is(&on, cases[i].grid, cases[i].is_active_high);
        assert_high_pins(&on, cases[i].high_pins);
    }
}

static void hold(bench *on, const char *position) {
    segsim_error error;
    segsim_keys key = 0;
    assert_true(segsim_find_key_position(on->master.spec, position, &key, &error));
    segsim_module_hold_keys(on->module, key);
}

TEST(a_held_key_passes_its_pulse_to_a_k_pin) {
    bench on = bench_of("tm1638");
    hold(&on, "K2:KS3");
    run_until_pin_is(&on, "K2", true);
    assert_high_pins(&on, "GRID1, GRID2, GRID3, GRID4, GRID5, GRID6, GRID7, GRID8, SEG3, K2");

    on = bench_of("sm1617");
    hold(&on, "K2:KS3");
    run_until_pin_is(&on, "K2", false);
    assert_high_pins(&on, "SEG1, SEG2, SEG4, SEG5, SEG6, SEG7, SEG8, K1");

    /* The tm1650 has no K pins: KI3 is its segment pin C. */
    on = bench_of("tm1650");
    play(&on, "48 01;");
    hold(&on, "KI3:DIG2");
    run_until_pin_is(&on, "C", true);
    assert_int_equal(segsim_module_levels(on.module) >> SEGSIM_PIN_K1 & 7, 0);
    assert_high_pins(&on, "DIG2, C");
}

static void keep_levels(void *kept, segsim_ns time, segsim_pin_levels levels) {
    (void)time;
    *(segsim_pin_levels *)kept = levels;
}

TEST(a_key_that_goes_down_in_its_pulse_is_reported_at_once) {
    bench on = bench_of("tm1638");
    segsim_pin_levels levels = 0;
    segsim_observer k1 = {.context = &levels, .pins = 1U << SEGSIM_PIN_K1, .on_pins = keep_levels};
    segsim_module_observe(on.module, &k1);
    run_until_pin_is(&on, "SEG3", true);
    hold(&on, "K1:KS3");
    assert_true(levels & k1.pins);
    segsim_module_destroy(on.module);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lit_digit_has_its_grid_and_segments_active),
        cmocka_unit_test(a_held_key_passes_its_pulse_to_a_k_pin),
        cmocka_unit_test(a_key_that_goes_down_in_its_pulse_is_reported_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
