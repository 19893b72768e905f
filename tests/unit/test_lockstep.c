/* Two engines in lockstep: a difference in any pin or register is found, and named. */
#include "tests/unit/support.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"

typedef struct parts {
    size_t count;
    segsim_engine *list[4]; /* the pair, its model, that model's copy, and the RTL */
} parts;

static void list_part(void *context, void *memory, size_t size) {
    parts *found = context;
    assert_true(size > 0);
    if (found->count < SEGSIM_COUNT(found->list)) {
        found->list[found->count++] = memory;
    }
}

static const uint8_t blank[SEGSIM_MAX_RAM] = {0};

static parts start(const char *chip) {
    segsim_error error;
    segsim_engine_factory *factory = segsim_find_engine("both", &error);
    parts found = {0};
    if (!factory) {
        skip();
        abort();
    }
    segsim_engine *pair = factory(chip_named(chip), &error);
    pair->ops->power_on(pair, blank, SEGSIM_BUS_CLK | SEGSIM_BUS_DATA | SEGSIM_BUS_STB);
    segsim_engine_list_memory(pair, list_part, &found);
    assert_int_equal(found.count, 4);
    assert_null(pair->mismatch);
    return found;
}

static void assert_mismatch(segsim_engine *pair, const char *signal, uint32_t difference) {
    const segsim_mismatch found = pair->mismatch ? *pair->mismatch : (segsim_mismatch){0};
    segsim_engine_destroy(pair);
    assert_true(found.found);
    assert_string_equal(found.signal, signal);
    assert_int_equal(found.model ^ found.rtl, difference);
}

/* The model is given a fault: these bits of its outputs and registers are inverted. */
static const segsim_engine_ops *sound_ops;
static segsim_outputs wrong_outputs;
static segsim_registers wrong_registers;

static void invert(void *target, const void *mask, size_t size) {
    for (size_t i = 0; i < size; i++) {
        ((uint8_t *)target)[i] ^= ((const uint8_t *)mask)[i];
    }
}

static void faulty_set_bus(segsim_engine *engine, unsigned levels) {
    sound_ops->set_bus(engine, levels);
    invert(&engine->outputs, &wrong_outputs, sizeof wrong_outputs);
}

static segsim_registers faulty_registers(const segsim_engine *engine) {
    segsim_registers registers = sound_ops->registers(engine);
    invert(&registers, &wrong_registers, sizeof registers);
    return registers;
}

/* A test may replace more of these. */
static segsim_engine_ops ops;

static segsim_engine *start_faulty(const char *chip) {
    const parts found = start(chip);
    sound_ops = found.list[1]->ops;
    ops = *sound_ops;
    ops.set_bus = faulty_set_bus;
    ops.registers = faulty_registers;
    found.list[1]->ops = &ops;
    return found.list[0];
}

TEST(each_output_is_compared_at_a_bus_edge) {
    static const struct {
        const char *chip;
        segsim_outputs wrong;
        const char *signal;
    } cases[] = {
        {"sm1623b", {.dout = true}, "DOUT"},
        {"tm1637", {.dout = true}, "DIO"},
        {"sm1612", {.grid = 1}, "GRID1"},
        {"sm1612", {.grid = 12}, "GRID3"},
        {"tm1637", {.seg = 4}, "SEG3"},
        {"tm1637", {.seg_pull_ups = 2}, "SEG2 pull-up"},
        {"sm1612", {.buzz = true}, "BUZZ"},
        {"sm1612", {.pad_grids = 1}, "pad_grids"},
        {"sm1612", {.grid = 2, .buzz = true}, "GRID2"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        segsim_engine *pair = start_faulty(cases[i].chip);
        wrong_outputs = cases[i].wrong;
        pair->ops->set_bus(pair, SEGSIM_BUS_DATA | SEGSIM_BUS_STB);
        assert_mismatch(pair, cases[i].signal, 1);
    }
    wrong_outputs = (segsim_outputs){0};
}

TEST(each_register_is_compared_as_a_transaction_begins) {
    static const struct {
        const char *chip;
        segsim_registers wrong;
        const char *signal;
    } cases[] = {
        {"sm1612", {.ram[0] = 1}, "ram[0]"},
        {"tm1638", {.ram[15] = 1}, "ram[15]"},
        {"sm1612", {.grids = 1}, "grids"},
        {"sm1623b", {.brightness = 1}, "brightness"},
        {"sm1612", {.display_on = true}, "display_on"},
        {"sm1612", {.keys = 1}, "keys"},
        {"sm1612", {.buzzer_limit = 1}, "buzzer_limit"},
        {"sm1612", {.buzzer_timer = 1}, "buzzer_timer"},
        {"sm1612", {.own[0] = 1}, "address"},
        {"sm1612", {.own[2] = 1}, "scan_stopped"},
        {"tm1650", {.own[5] = 1}, "last_result"},
    };
    const unsigned idle = SEGSIM_BUS_CLK | SEGSIM_BUS_DATA | SEGSIM_BUS_STB;
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        segsim_engine *pair = start_faulty(cases[i].chip);
        const unsigned frame =
            pair->spec->bus == SEGSIM_BUS_STROBE ? SEGSIM_BUS_STB : SEGSIM_BUS_DATA;
        wrong_registers = cases[i].wrong;
        pair->ops->set_bus(pair, idle & ~(unsigned)SEGSIM_BUS_CLK);
        pair->ops->set_bus(pair, idle);
        assert_null(pair->mismatch);
        pair->ops->set_bus(pair, idle & ~frame);
        assert_mismatch(pair, cases[i].signal, 1);

        pair = start_faulty(cases[i].chip);
        pair->ops->power_on(pair, blank, idle);
        assert_mismatch(pair, cases[i].signal, 1);
    }
    memset(&wrong_registers, 0, sizeof wrong_registers);
}

TEST(registers_are_compared_as_a_transaction_ends_and_not_inside_it) {
    segsim_engine *pair = start_faulty("tm1637");
    pair->ops->set_bus(pair, SEGSIM_BUS_CLK | SEGSIM_BUS_STB);
    wrong_registers.keys = 1;
    pair->ops->set_bus(pair, SEGSIM_BUS_STB);
    pair->ops->set_bus(pair, SEGSIM_BUS_DATA | SEGSIM_BUS_STB);
    pair->ops->set_bus(pair, SEGSIM_BUS_STB);
    pair->ops->set_bus(pair, SEGSIM_BUS_CLK | SEGSIM_BUS_STB);
    assert_null(pair->mismatch);
    pair->ops->set_bus(pair, SEGSIM_BUS_IDLE);
    wrong_registers.keys = 0;
    assert_mismatch(pair, "keys", 1);
}

static void run_to(segsim_engine *engine, uint64_t until) {
    while (engine->cycle < until) {
        engine->ops->run(engine, until);
    }
}

static void run_with_no_scan(segsim_engine *engine, uint64_t until) {
    engine->cycle = until;
    engine->next_change = SEGSIM_NEVER;
}

/* The first slot began with the display off. GRID2 comes on 16 cycles into the second. */
TEST(a_change_that_only_the_rtl_makes_is_found_at_its_cycle) {
    const segsim_messages display_on = {1, {{1, {0x8F}}}};
    const uint64_t far_off = (uint64_t)1 << 33;
    segsim_engine *pair = start_faulty("sm1612");
    ops.run = run_with_no_scan;
    segsim_engine_preload(pair, &display_on, SEGSIM_BUS_IDLE);
    while (!pair->mismatch && pair->cycle < 1000) {
        pair->ops->run(pair, 1000);
    }
    assert_int_equal(pair->cycle, 256 + 16);
    pair->ops->run(pair, far_off);
    assert_int_equal(pair->cycle, far_off);
    assert_mismatch(pair, "GRID2", 1);
}

static void run_too_far(segsim_engine *engine, uint64_t until) {
    engine->cycle = until ^ 2;
}

/* A call of `skip` needs parentheses here, since cmocka has a macro of that name. */
static void skip_too_little(segsim_engine *engine, uint64_t cycles) {
    engine->cycle += cycles - 1;
}

TEST(a_model_that_miscounts_cycles_is_found) {
    segsim_engine *pair = start_faulty("sm1612");
    ops.run = run_too_far;
    pair->ops->run(pair, 1);
    assert_mismatch(pair, "cycle", 2);

    pair = start_faulty("sm1612");
    ops.skip = skip_too_little;
    (pair->ops->skip)(pair, 2048);
    assert_mismatch(pair, "cycles_skipped", 2048 ^ 2047);
}

static void skip_and_spoil_registers(segsim_engine *engine, uint64_t cycles) {
    static segsim_engine_ops spoilt;
    (sound_ops->skip)(engine, cycles);
    spoilt = ops;
    spoilt.registers = faulty_registers;
    engine->ops = &spoilt;
}

/* An sm1612's scan is 2,048 cycles. */
TEST(a_fault_in_skipping_is_found_where_the_skip_ends) {
    segsim_engine *pair = start_faulty("sm1612");
    ops.registers = sound_ops->registers;
    ops.skip = skip_and_spoil_registers;
    wrong_registers.keys = 1;
    run_to(pair, 5);
    (pair->ops->skip)(pair, 2048);
    run_to(pair, 100);
    (pair->ops->skip)(pair, 2048);
    while (!pair->mismatch && pair->cycle < 5000) {
        pair->ops->run(pair, 5000);
    }
    wrong_registers.keys = 0;
    assert_int_equal(pair->cycle, 5 + 2048);
    assert_mismatch(pair, "keys", 1);
}

static segsim_engine *make_faulty(const segsim_spec *spec, segsim_error *error) {
    (void)error;
    return start_faulty(spec->name);
}

/* With the display off, the first pin moves in the key slot, from 3.5 to 4 ms. */
TEST(a_module_keeps_the_time_of_the_first_mismatch) {
    segsim_ns time = 0;
    bench on = bench_configured("sm1612", (segsim_module_config){.engine = make_faulty});
    ops.run = run_with_no_scan;
    bench_wait(&on, 20 * SEGSIM_MS);
    segsim_power_cycle(on.module);
    assert_non_null(segsim_module_mismatch(on.module, &time));
    assert_in_range(time, 3500 * SEGSIM_US, 4000 * SEGSIM_US);
    segsim_module_destroy(on.module);

    on = bench_configured("sm1612", (segsim_module_config){.engine = make_faulty});
    bench_wait(&on, SEGSIM_MS);
    wrong_registers.keys = 1;
    segsim_power_cycle(on.module);
    wrong_registers.keys = 0;
    assert_non_null(segsim_module_mismatch(on.module, &time));
    assert_int_equal(time, SEGSIM_MS);
    segsim_module_destroy(on.module);
}

TEST(a_snapshot_holds_both_models_and_the_rtl) {
    const parts found = start("sm1612");
    const segsim_engine_ops *model = segsim_family_of(chip_named("sm1612"))->model;
    for (size_t i = 1; i < found.count; i++) {
        assert_int_equal(found.list[i]->ops == model, i < 3);
    }
    segsim_engine_destroy(found.list[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_output_is_compared_at_a_bus_edge),
        cmocka_unit_test(each_register_is_compared_as_a_transaction_begins),
        cmocka_unit_test(registers_are_compared_as_a_transaction_ends_and_not_inside_it),
        cmocka_unit_test(a_change_that_only_the_rtl_makes_is_found_at_its_cycle),
        cmocka_unit_test(a_model_that_miscounts_cycles_is_found),
        cmocka_unit_test(a_fault_in_skipping_is_found_where_the_skip_ends),
        cmocka_unit_test(a_module_keeps_the_time_of_the_first_mismatch),
        cmocka_unit_test(a_snapshot_holds_both_models_and_the_rtl),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
