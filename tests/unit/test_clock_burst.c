/* The short cuts on the bus change no result. The same random traffic goes to two circuits. One may
 * take them, and the other works out every edge in full. They stop at the same random times, and
 * must then be alike in every part. */
#include "sim/base/text.h"
#include "sim/module/state.h"
#include "tests/unit/support.h"

enum {
    MOST_MODULES = 3,
    TRANSACTIONS = 40,
    CLK = 1,
    DIO,
};

typedef struct setting {
    size_t count;
    segsim_spec chips[MOST_MODULES];
    segsim_module_config configs[MOST_MODULES];
    segsim_board boards[MOST_MODULES];
    uint32_t bus_hz;
    bool cycles_power;
    bool keeps_order;
    bool keeps_trace;
} setting;

typedef struct twin {
    segsim_circuit *circuit;
    segsim_master master;
    segsim_engine_ops ops[MOST_MODULES];
    const segsim_engine_ops *real_ops[MOST_MODULES];
    uint64_t chip_edges;
} twin;

static twin *running;

static void count_edge(segsim_engine *engine, unsigned levels) {
    running->chip_edges++;
    running->real_ops[engine->ops - running->ops]->set_bus(engine, levels);
}

static void start(twin *each, const setting *with, bool steps) {
    segsim_error error;
    *each = (twin){.circuit = segsim_circuit_create(with->configs, with->count, &error)};
    assert_non_null(each->circuit);
    if (with->keeps_order) {
        segsim_circuit_keep_order(each->circuit);
    }
    for (size_t i = 0; i < with->count; i++) {
        segsim_module *module = segsim_circuit_module(each->circuit, i);
        each->real_ops[i] = module->engine->ops;
        each->ops[i] = *module->engine->ops;
        each->ops[i].set_bus = count_edge;
        module->engine->ops = &each->ops[i];
        if (with->cycles_power) {
            segsim_run_until(module, segsim_now(module) + SEGSIM_MS);
            segsim_power_cycle(module);
        }
        module->trace.full = !with->keeps_trace;
        module->simple_lines = steps ? 0 : module->simple_lines;
    }
}

/* From one member of a struct to another, since the rest hold pointers. */
#define ASSERT_SAME_MEMBERS(a, b, first, after)                                                    \
    assert_memory_equal(&(a).first, &(b).first,                                                    \
                        (size_t)((const char *)&(a).after - (const char *)&(a).first))

static void assert_alike(const segsim_module *x, const segsim_module *y) {
    assert_int_equal(x->now, y->now);
    assert_int_equal(x->engine->cycle, y->engine->cycle);
    assert_memory_equal(x->engine + 1, y->engine + 1, x->engine->ops->size - sizeof *x->engine);
    assert_int_equal(x->chip_inputs, y->chip_inputs);
    assert_memory_equal(x->drives, y->drives, sizeof x->drives);
    ASSERT_SAME_MEMBERS(x->wires, y->wires, levels, chip);
    ASSERT_SAME_MEMBERS(x->decoder, y->decoder, phase, transaction);
    assert_memory_equal(&x->electrical.rises, &y->electrical.rises, sizeof x->electrical.rises);
    assert_memory_equal(x->light.last.on_cycles, y->light.last.on_cycles,
                        sizeof x->light.last.on_cycles);
    assert_int_equal(x->trace.count, y->trace.count);
    assert_int_equal(x->diagnostics.count, y->diagnostics.count);
    for (size_t i = 0; i < x->diagnostics.count; i++) {
        assert_int_equal(x->diagnostics.list[i].id, y->diagnostics.list[i].id);
        assert_int_equal(x->diagnostics.list[i].time, y->diagnostics.list[i].time);
        assert_int_equal(x->diagnostics.list[i].count, y->diagnostics.list[i].count);
    }
}

static bool one_in(segsim_random *random, uint32_t count) {
    return segsim_random_below(random, count) == 0;
}

static void begin(twin *each, const setting *with, segsim_module *module, const uint8_t *bytes,
                  segsim_random random) {
    running = each;
    if (one_in(&random, 6)) {
        segsim_module_hold_keys(module, 1U << segsim_random_below(&random, 24));
        segsim_run_until(module, segsim_now(module) + segsim_random_below(&random, 20000000));
    }
    if (one_in(&random, 20)) {
        segsim_run_until(module, segsim_now(module) + 5 * SEGSIM_SECOND); /* past 2^32 ns */
    }
    segsim_master_start(&each->master, module->spec, with->bus_hz);
    const size_t count = one_in(&random, 2) ? 1 : 1 + segsim_random_below(&random, 8);
    segsim_master_begin(&each->master, module, bytes, count,
                        one_in(&random, 2) ? 0 : segsim_random_below(&random, 7));
}

static void transact(twin pair[2], const setting *with, segsim_random *random) {
    static const uint8_t commands[] = {0x40, 0x44, 0x42, 0x42, 0xC0, 0xC2,
                                       0x8F, 0x50, 0x48, 0x68, 0x49};
    uint8_t bytes[8];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = one_in(random, 4) ? UINT8_MAX : (uint8_t)segsim_random_next(random);
    }
    bytes[0] =
        one_in(random, 8) ? bytes[0] : commands[segsim_random_below(random, sizeof commands)];
    const size_t index = segsim_random_below(random, (uint32_t)with->count);
    const segsim_random draws = {segsim_random_next(random)};
    segsim_module *modules[2];
    for (size_t i = 0; i < 2; i++) {
        modules[i] = segsim_circuit_module(pair[i].circuit, index);
        begin(&pair[i], with, modules[i], bytes, draws);
    }
    for (bool done = false; !done;) {
        const segsim_ns until =
            segsim_now(modules[0]) + segsim_random_below(random, 120) * (pair[0].master.period / 4);
        running = &pair[0];
        done = segsim_master_run(&pair[0].master, modules[0], until);
        running = &pair[1];
        assert_int_equal(segsim_master_run(&pair[1].master, modules[1], until), done);
        for (size_t i = 0; i < with->count; i++) {
            assert_alike(segsim_circuit_module(pair[0].circuit, i),
                         segsim_circuit_module(pair[1].circuit, i));
        }
    }
    assert_int_equal(pair[0].master.acked, pair[1].master.acked);
    assert_memory_equal(pair[0].master.reply, pair[1].master.reply, sizeof pair[0].master.reply);
}

/* Returns the share of the chips' edges that the short cuts saved, in percent. */
static unsigned compare(const setting *with, segsim_random *random) {
    twin pair[2];
    start(&pair[0], with, false);
    start(&pair[1], with, true);
    for (unsigned n = 0; n < TRANSACTIONS; n++) {
        transact(pair, with, random);
    }
    segsim_circuit_destroy(pair[0].circuit);
    segsim_circuit_destroy(pair[1].circuit);
    return (unsigned)(100 - 100 * pair[0].chip_edges / pair[1].chip_edges);
}

static void add_module(setting *with, const segsim_spec *chip, uint8_t clock, uint8_t data) {
    const size_t i = with->count++;
    with->chips[i] = *chip;
    segsim_board_plain(&with->boards[i], &with->chips[i]);
    with->configs[i] = (segsim_module_config){.board = &with->boards[i], .wires = {clock, data}};
}

static const segsim_spec *any_chip(segsim_random *random) {
    return segsim_specs[segsim_random_below(random, (uint32_t)segsim_spec_count)];
}

/* The edges that reach a tm1638 one at a time in a transaction of zeros, between two changes of its
 * scan. */
static uint64_t single_edges(const uint8_t *bytes, size_t count, size_t read_count) {
    static setting with;
    static twin quick;
    with = (setting){0};
    add_module(&with, chip_named("tm1638"), 0, 0);
    with.configs[0].oscillator_hz = 100000;
    start(&quick, &with, false);
    running = &quick;
    segsim_module *module = segsim_circuit_module(quick.circuit, 0);
    segsim_master_start(&quick.master, module->spec, 500000);
    segsim_master_begin(&quick.master, module, bytes, count, read_count);
    assert_true(segsim_master_run(&quick.master, module, SEGSIM_NEVER));
    segsim_circuit_destroy(quick.circuit);
    return quick.chip_edges;
}

/* That edge is a rise, so its clock's fall goes with it. */
TEST(a_further_byte_needs_only_the_edge_that_completes_it) {
    static const uint8_t write[] = {0xC0, 0, 0, 0};
    static const uint8_t read[] = {0x42};
    assert_int_equal(single_edges(write, 4, 0) - single_edges(write, 3, 0), 2);
    assert_int_equal(single_edges(read, 1, 3) - single_edges(read, 1, 2), 2);
}

TEST(on_every_chip_most_edges_are_saved) {
    static setting with;
    for (size_t i = 0; i < segsim_spec_count; i++) {
        segsim_random random = {i};
        with = (setting){.bus_hz = 200000};
        add_module(&with, segsim_specs[i], 0, 0);
        assert_in_range(compare(&with, &random), 25, 100);
    }
}

/* At 1 MHz each half of the clock is 500 ns, and the data moves 250 ns before the rise. */
TEST(at_each_limit_of_time_and_just_past_it) {
    static setting with;
    segsim_ratings *ratings = &with.chips[0].ratings;
    const struct {
        uint16_t *limit;
        uint16_t time;
    } limits[] = {{&ratings->clock_pulse, 500},
                  {&ratings->clock_period, 1000},
                  {&ratings->setup, 250},
                  {&ratings->hold, 750}};
    segsim_random random = {1};
    for (size_t i = 0; i < 2 * SEGSIM_COUNT(limits); i++) {
        const bool broken = i % 2;
        with = (setting){.bus_hz = 1000000};
        add_module(&with, chip_named("tm1638"), 0, 0);
        *limits[i / 2].limit = limits[i / 2].time + broken;
        assert_int_equal(compare(&with, &random) == 0, broken);
    }
}

TEST(modules_that_stand_by_on_the_same_wires_are_passed) {
    static setting with = {.bus_hz = 500000};
    segsim_random random = {2};
    add_module(&with, chip_named("tm1638"), CLK, DIO);
    add_module(&with, chip_named("tm1628"), CLK, DIO);
    add_module(&with, chip_named("sm1623b"), CLK, DIO);
    assert_in_range(compare(&with, &random), 25, 100);
}

TEST(in_random_circuits) {
    static setting with;
    segsim_random random = {3};
    for (unsigned round = 0; round < 120; round++) {
        with = (setting){
            .bus_hz = one_in(&random, 8) ? 3000000 : 100000 + segsim_random_below(&random, 900000),
            .cycles_power = one_in(&random, 4),
            .keeps_order = one_in(&random, 10),
            .keeps_trace = one_in(&random, 10)};
        for (unsigned left = 1 + segsim_random_below(&random, MOST_MODULES); left; left--) {
            add_module(&with, any_chip(&random), one_in(&random, 6) ? 0 : CLK,
                       one_in(&random, 6) ? 0 : DIO);
            const size_t last = with.count - 1;
            segsim_module_config *config = &with.configs[last];
            config->wires[SEGSIM_LINE_STB] = one_in(&random, 8) ? DIO + 1 : 0;
            config->wires[SEGSIM_LINE_DOUT] = one_in(&random, 3) ? DIO : 0;
            config->sees_reads = one_in(&random, 2);
            config->oscillator_hz = 300000 + segsim_random_below(&random, 300000);
            with.boards[last].electrics.capacitance_pf = one_in(&random, 12) ? 20 : 0;
            if (one_in(&random, 4)) {
                with.chips[last].ratings.release_delay =
                    (uint16_t)segsim_random_below(&random, 1500);
            }
        }
        compare(&with, &random);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_further_byte_needs_only_the_edge_that_completes_it),
        cmocka_unit_test(on_every_chip_most_edges_are_saved),
        cmocka_unit_test(at_each_limit_of_time_and_just_past_it),
        cmocka_unit_test(modules_that_stand_by_on_the_same_wires_are_passed),
        cmocka_unit_test(in_random_circuits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
