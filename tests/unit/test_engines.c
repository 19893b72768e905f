/* Choosing an engine, preloading one, and what the RTL shares with the C model. */
#include "tests/unit/script.h"

#include <stdlib.h>

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "tests/unit/heap.h"

/* Skips the test in a build with no RTL. */
static segsim_engine_factory *engine_named(const char *name) {
    segsim_error error;
    segsim_engine_factory *factory = segsim_find_engine(name, &error);
    if (!factory) {
        assert_contains(error.message, "this build has no RTL");
        skip();
        abort();
    }
    return factory;
}

TEST(an_engine_is_found_by_its_name) {
    segsim_error error = {0};
    assert_true(segsim_find_engine("Model", &error) == segsim_model_engine);
    assert_true(segsim_find_engine("spice", &error) == NULL);
    assert_string_equal(error.message, "unknown engine \"spice\"; choose model, rtl or both");
    assert_true(engine_named("rtl") != engine_named("both"));
}

static void create_with_no_verilog(const void *engine) {
    static segsim_board board;
    segsim_spec chip = *chip_named("tm1637");
    segsim_error error = {0};
    chip.name = "tm9999";
    segsim_board_plain(&board, &chip);
    segsim_module *module = segsim_module_create(
        &(segsim_module_config){.board = &board, .engine = engine_named(engine)}, &error);
    assert_null(module);
    assert_contains(error.message, "this build has no RTL for the tm9999");
    segsim_module_destroy(module);
}

TEST(a_chip_with_no_verilog_is_refused) {
    assert_frees_all(create_with_no_verilog, "rtl");
    assert_frees_all(create_with_no_verilog, "both");
}

/* Writes down what a chip would see: '(' and ')' for the edges that open and close a transaction,
 * and the data at each rising clock between them. */
typedef struct listener {
    segsim_engine base;
    unsigned levels;
    bool open;
    char heard[100];
} listener;

static void hear_edge(segsim_engine *engine, unsigned levels) {
    listener *it = (listener *)engine;
    const unsigned changed = it->levels ^ levels;
    const bool strobed = engine->spec->bus == SEGSIM_BUS_STROBE;
    it->levels = levels;
    assert_in_range(__builtin_popcount(changed), 0, 1);
    if (strobed ? changed == SEGSIM_BUS_STB
                : changed == SEGSIM_BUS_DATA && (levels & SEGSIM_BUS_CLK)) {
        it->open = !(levels & changed);
        segsim_append(it->heard, sizeof it->heard, "%c", it->open ? '(' : ')');
    } else if (it->open && (changed & levels & SEGSIM_BUS_CLK)) {
        segsim_append(it->heard, sizeof it->heard, "%d", (levels & SEGSIM_BUS_DATA) != 0);
    }
}

static void assert_preload(const char *chip, unsigned final_levels, const char *expected) {
    static const segsim_engine_ops ops = {.set_bus = hear_edge};
    const segsim_messages messages = {2, {{1, {0x40}}, {2, {0xC0, 0x01}}}};
    listener it = {.base = {.ops = &ops, .spec = chip_named(chip)}, .levels = SEGSIM_BUS_IDLE};
    segsim_engine_preload(&it.base, &messages, final_levels);
    assert_string_equal(it.heard, expected);
    assert_int_equal(it.levels, final_levels);
}

/* On two wires, each byte has a 0 for its ACK, and the STOP takes one more clock. */
TEST(a_preload_frames_each_message_and_opens_no_other_transaction) {
    for (unsigned levels = 0; levels <= (SEGSIM_BUS_CLK | SEGSIM_BUS_DATA); levels++) {
        assert_preload("sm1612", levels | SEGSIM_BUS_STB, "(0100000000)(1100000000000000100)");
        assert_preload("tm1628", levels | SEGSIM_BUS_STB, "(00000010)(0000001110000000)");
    }
    assert_preload("tm1628", 0, "(00000010)(0000001110000000");
}

TEST(the_rtl_ticks_each_cycle_from_each_power_on) {
    static const uint8_t ram[SEGSIM_MAX_RAM] = {0};
    segsim_error error;
    segsim_engine *rtl = engine_named("rtl")(chip_named("sm1612"), &error);
    for (int twice = 0; twice < 2; twice++) {
        rtl->ops->power_on(rtl, ram, SEGSIM_BUS_IDLE);
        assert_true(rtl->cycle == 0 && rtl->next_change == 1);
        assert_int_equal(rtl->outputs.seg, 0);
        while (!rtl->outputs.seg) {
            rtl->ops->run(rtl, 2048);
            assert_int_equal(rtl->next_change, rtl->cycle + 1);
        }
    }
    segsim_engine_destroy(rtl);
}

/* Each round begins where the last one left the chip, which may be inside a byte. */
TEST(both_engines_power_on_alike_at_any_levels_of_the_bus) {
    const char *const chips[] = {"sm1612", "sm1623b", "tm1650"};
    segsim_random random = {1};
    for (size_t i = 0; i < SEGSIM_COUNT(chips); i++) {
        segsim_error error;
        segsim_engine *pair = engine_named("both")(chip_named(chips[i]), &error);
        for (unsigned round = 0; round < 64; round++) {
            const uint8_t ram[SEGSIM_MAX_RAM] = {(uint8_t)round, (uint8_t)~round};
            unsigned levels = round % 8;
            pair->ops->power_on(pair, ram, levels);
            pair->ops->set_bus(pair, levels);
            for (int edge = 0; edge < 40; edge++) {
                const bool moves_data =
                    !(levels & SEGSIM_BUS_CLK) && segsim_random_next(&random) % 2;
                levels ^= moves_data ? SEGSIM_BUS_DATA : SEGSIM_BUS_CLK;
                pair->ops->set_bus(pair, levels);
            }
            pair->ops->set_bus(pair, levels ^ SEGSIM_BUS_STB);
        }
        assert_null(pair->mismatch);
        segsim_engine_destroy(pair);
    }
}

/* With bit 3 of its control byte set, the tm1650's DP pin is KP, and has a pull-up. */
TEST(the_rtl_has_the_pull_up_of_kp_on_the_pin_of_dp) {
    bench on = bench_configured("tm1650", (segsim_module_config){.engine = engine_named("rtl")});
    play(&on, "48 09;w1;");
    assert_int_equal(segsim_module_seg_pull_ups(on.module), 0x80);
    assert_true(segsim_module_ticks(on.module));
    segsim_module_destroy(on.module);
}

TEST(a_snapshot_brings_the_rtl_back) {
    bench on = bench_configured("tm1637", (segsim_module_config){.engine = engine_named("rtl")});
    segsim_snapshot snapshot = {0};
    play(&on, "C0 06;");
    segsim_module_save(on.module, &snapshot);
    assert_false(snapshot.incomplete);
    play(&on, "C0 5B;");
    segsim_snapshot_restore(&snapshot);
    segsim_module_resume(on.module);
    assert_int_equal(segsim_module_registers(on.module).ram[0], 0x06);

    /* One module's save must not hide that an earlier one failed. */
    snapshot.incomplete = true;
    segsim_module_save(on.module, &snapshot);
    assert_true(snapshot.incomplete);
    segsim_snapshot_free(&snapshot);
    segsim_module_destroy(on.module);
}

/* An sm1612's frames are 4 ms. */
TEST(frames_keep_their_time_while_the_rtl_runs_through_a_skip) {
    bench on = bench_configured("sm1612", (segsim_module_config){.engine = engine_named("both")});
    play(&on, "w41;");
    assert_int_equal(segsim_module_frame_end(on.module), 44 * SEGSIM_MS);
    assert_null(segsim_module_mismatch(on.module, NULL));
    segsim_module_destroy(on.module);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_engine_is_found_by_its_name),
        cmocka_unit_test(a_chip_with_no_verilog_is_refused),
        cmocka_unit_test(a_preload_frames_each_message_and_opens_no_other_transaction),
        cmocka_unit_test(the_rtl_ticks_each_cycle_from_each_power_on),
        cmocka_unit_test(both_engines_power_on_alike_at_any_levels_of_the_bus),
        cmocka_unit_test(the_rtl_has_the_pull_up_of_kp_on_the_pin_of_dp),
        cmocka_unit_test(a_snapshot_brings_the_rtl_back),
        cmocka_unit_test(frames_keep_their_time_while_the_rtl_runs_through_a_skip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
