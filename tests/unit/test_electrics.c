/* A board's pull-ups and capacitance, and the lines that its held keys join. */
#include "tests/unit/support.h"

#include "sim/module/board/key_matrix.h"

TEST(a_pull_up_may_be_none) {
    segsim_electrics electrics = {0};
    segsim_error error;
    assert_true(segsim_electrics_set(&electrics, SEGSIM_ELECTRIC_PULL_UP, "none", &error));
    assert_int_equal(electrics.pull_up_ohms, SEGSIM_NO_PULL_UP);
}

/* A tm1637 sees a high level after 1.204 RC. A pull-up of 0 counts as 1 ohm. */
TEST(the_capacitance_that_a_time_allows_falls_with_the_pull_up) {
    const segsim_spec *chip = chip_named("tm1637");
    assert_int_equal(segsim_capacitance_for(chip, 10000, 12040), 1000);
    assert_int_equal(segsim_capacitance_for(chip, 20000, 12040), 500);
    assert_int_equal(segsim_capacitance_for(chip, 0, 1), 830);
    assert_int_equal(segsim_capacitance_for(chip, 1, SEGSIM_SECOND), UINT32_MAX);
}

/* The KS lines that a K line reaches, found by following the held keys. No chain has over six. */
static unsigned reached_from(unsigned k, segsim_keys held) {
    unsigned ks_lines = 0;
    unsigned k_lines = 1U << k;
    for (int round = 0; round < 6; round++) {
        for (unsigned bit = 0; held >> bit; bit++) {
            if ((held >> bit & 1) && ((k_lines >> bit % 3 | ks_lines >> bit / 3) & 1)) {
                k_lines |= 1U << bit % 3;
                ks_lines |= 1U << bit / 3;
            }
        }
    }
    return ks_lines;
}

TEST(without_diodes_any_chain_of_held_keys_joins_its_lines) {
    const segsim_spec *chip = chip_named("sm1623b");
    for (segsim_keys held = 0; held < 1U << 12; held++) {
        const segsim_matrix matrix = segsim_matrix_holding(chip, held, false);
        bool shorts = false;
        for (unsigned k = 0; k < 3; k++) {
            assert_int_equal(matrix.joined[k], reached_from(k, held));
            shorts |= __builtin_popcount(matrix.joined[k]) > 1;
        }
        assert_int_equal(__builtin_popcount(segsim_matrix_short(&matrix)) > 1, shorts);
    }
}

TEST(diodes_keep_the_lines_of_held_keys_apart) {
    const segsim_keys held = segsim_key_at(0, 0) | segsim_key_at(0, 1) | segsim_key_at(1, 1);
    const segsim_matrix matrix = segsim_matrix_holding(chip_named("sm1623b"), held, true);
    const segsim_matrix_lines lines = segsim_matrix_conduct(&matrix, 1, 0);
    assert_true(lines.k == 1 && lines.segs == 1);
    assert_int_equal(segsim_matrix_short(&matrix), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pull_up_may_be_none),
        cmocka_unit_test(the_capacitance_that_a_time_allows_falls_with_the_pull_up),
        cmocka_unit_test(without_diodes_any_chain_of_held_keys_joins_its_lines),
        cmocka_unit_test(diodes_keep_the_lines_of_held_keys_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
