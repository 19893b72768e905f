/* Where the decoder begins and ends bytes and transactions, and which times it measures. */
#include "tests/unit/pin_host.h"

#include "sim/module/state.h"

static const segsim_module_config exact = {0};
static const segsim_module_config recorded = {.capture.present = true};

static void keep_transaction(void *kept, const segsim_transaction *transaction) {
    *(segsim_transaction *)kept = *transaction;
}

static segsim_transaction last_transaction(const char *chip, const char *script) {
    segsim_transaction kept = {0};
    segsim_observer observer = {.context = &kept, .on_transaction = keep_transaction};
    bench on = bench_of(chip);
    segsim_module_observe(on.module, &observer);
    move_pins(&on, script);
    segsim_module_destroy(on.module);
    return kept;
}

TEST(a_long_write_is_counted_whole_but_only_its_start_is_kept) {
    const segsim_transaction write = last_transaction("tm1628", "S0 ~C0/2400 S1");
    assert_int_equal(write.host_count, 300);
    assert_int_equal(write.host[0], 0xC0);
    assert_int_equal(write.host[SEGSIM_KEPT_BYTES - 1], 0xFF);
    assert_memory_equal(write.chip, (const uint8_t[SEGSIM_KEPT_BYTES]){0}, SEGSIM_KEPT_BYTES);
}

TEST(a_start_in_the_eighth_clock_completes_only_a_key_byte) {
    assert_int_equal(last_transaction("tm1637", "D0 ~42/9 ~FF D0").chip_count, 1);
    assert_int_equal(last_transaction("tm1637", "D0 ~42/9 ~FF/7 D0").chip_count, 0);
    assert_int_equal(last_transaction("tm1637", "D0 ~C0/9 ~FF D0").host_count, 1);
}

TEST(only_a_capture_can_lack_an_ack) {
    const segsim_diagnostics *found = after_pins("tm1637", recorded, "D0 ~8F/9");
    assert_ids(found, "missing-ack");
    assert_contains(found->list[0].message, "DIO was high in the ninth clock after byte 8F");
    assert_ids(after_pins("tm1637", recorded, "D0 ~8F ~00/1"), "");
    assert_ids(after_pins("tm1637", exact, "D0 ~8F/9"), "");
}

TEST(a_capture_may_hide_a_stop_in_the_sample_of_its_clock) {
    assert_ids(after_pins("tm1640", recorded, "D0 ~40 C0 5000 D1 C1 5000 D0"), "setup");
    assert_ids(after_pins("tm1640", recorded, "D0 ~40 C0 5000 D1 500 C1 5000 D0"), "missing-stop");
    assert_ids(after_pins("tm1640", exact, "D0 ~40 C0 5000 D1 C1 5000 D0"), "setup, missing-stop");
}

TEST(a_whole_command_is_lost_if_stb_was_never_high) {
    const segsim_module_config low = {.drives[SEGSIM_LINE_STB] = SEGSIM_DRIVE_LOW};
    segsim_module_config begins_inside = low;
    begins_inside.capture.present = true;
    const segsim_diagnostics *found = after_pins("tm1628", low, "=8F =40");
    assert_ids(found, "lost-command");
    assert_contains(found->list[0].message, "Command 8F was sent before STB had ever been high");
    assert_ids(after_pins("tm1628", low, "=8F/7"), "");
    assert_ids(after_pins("tm1628", begins_inside, "=8F"), "");
    assert_ids(after_pins("tm1628", exact, "=8F"), "");
    assert_ids(after_pins("tm1640", exact, "=8F"), "");
}

TEST(a_command_with_no_start_is_counted_from_the_last_stop) {
    assert_ids(after_pins("tm1640", exact, "~00/3 Dz 5000 ~8F ~00/1 Dz"), "lost-command");
}

/* A tm1650 needs 100 ns from a START to the falling clock. */
TEST(a_start_must_be_held_before_the_first_clock) {
    assert_ids(after_pins("tm1650", exact, "D0 100 C0"), "");
    assert_ids(after_pins("tm1650", exact, "D0 99 C0"), "hold");
    assert_ids(after_pins("tm1650", exact, "D0 10 C0 40 C1 40 C0"), "hold, clock-pulse x2");
}

TEST(a_bit_has_one_hold_time_however_often_the_line_moves) {
    assert_ids(after_pins("tm1628", exact, "S0 C0 5000 C1 10 D0 10 D1"), "hold");
}

TEST(a_clock_is_measured_only_inside_one_transaction) {
    assert_ids(after_pins("tm1637", exact, "D0 ~40/9 C0 D0 5000 C1 100 Dz 100 D0 100 C0 400 C1"),
               "");
    assert_ids(after_pins("tm1628", exact, "S0 ~40 C0 S1 10 S0 10 C1"), "strobe-pulse");
}

TEST(whole_clocks_are_allowed_down_to_the_limits_of_the_present_phase) {
    bench on = bench_of("tm1650");
    assert_true(segsim_decoder_allows_clocks(&on.module->decoder, 100, 150));
    segsim_module_destroy(on.module);
    on = bench_of("tm1637");
    assert_true(segsim_decoder_allows_clocks(&on.module->decoder, 1000, 1000));
    move_pins(&on, "D0 ~42/10");
    assert_false(segsim_decoder_allows_clocks(&on.module->decoder, 2000, 1999));
    segsim_module_destroy(on.module);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_write_is_counted_whole_but_only_its_start_is_kept),
        cmocka_unit_test(a_start_in_the_eighth_clock_completes_only_a_key_byte),
        cmocka_unit_test(only_a_capture_can_lack_an_ack),
        cmocka_unit_test(a_capture_may_hide_a_stop_in_the_sample_of_its_clock),
        cmocka_unit_test(a_whole_command_is_lost_if_stb_was_never_high),
        cmocka_unit_test(a_command_with_no_start_is_counted_from_the_last_stop),
        cmocka_unit_test(a_start_must_be_held_before_the_first_clock),
        cmocka_unit_test(a_bit_has_one_hold_time_however_often_the_line_moves),
        cmocka_unit_test(a_clock_is_measured_only_inside_one_transaction),
        cmocka_unit_test(whole_clocks_are_allowed_down_to_the_limits_of_the_present_phase),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
