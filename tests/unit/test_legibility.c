/* Which of two pictures reads better. The weights are free to be tuned; these orders are not. */
#include "tests/unit/script.h"

#include <stdlib.h>

#include "sim/base/text.h"
#include "sim/verdict/legibility.h"

/* The SEG lines of each grid, in hex. */
static segsim_frame frame_of(const char *hex) {
    segsim_frame frame = {0};
    size_t grid = 0;
    for (char *end = NULL; *hex; hex = end) {
        frame.lit[grid++] = (uint16_t)strtoul(hex, &end, 16);
    }
    return frame;
}

/* In thousandths. */
static long score(const segsim_board *board, const char *now, const char *before) {
    const segsim_frame frame = frame_of(now);
    const segsim_frame earlier = frame_of(before);
    const double value = 1000 * segsim_legibility(board, &frame, &earlier);
    return (long)(value + (value < 0 ? -0.5 : 0.5));
}

/* The pictures are in order of merit, with '>' or '=' before each but the first. */
static void assert_ranking(const char *board_name, const char *const *pictures) {
    const segsim_board *board = board_named(board_name);
    for (size_t i = 1; pictures[i]; i++) {
        const long better = score(board, pictures[i - 1] + (i > 1), "");
        const long worse = score(board, pictures[i] + 1, "");
        if (*pictures[i] == '=' ? better != worse : better <= worse) {
            fail_msg("%s %s: the scores are %ld and %ld", pictures[i - 1], pictures[i], better,
                     worse);
        }
    }
}

#define RANK(board, ...) assert_ranking(board, (const char *const[]){__VA_ARGS__, NULL})

TEST(a_numeral_beats_a_letter_which_beats_nonsense) {
    RANK("tm1637", "06", "=7F", "=86", "=00 00 00 00 00 06", ">77", "=50", ">40", ">00", ">01",
         "=08", "=48", "=75", ">09", ">49", "=2D");
    assert_int_equal(score(board_named("tm1637"), "", ""), 0);
    assert_int_equal(score(board_named("tm1637"), "06", ""), 3000);
    assert_int_equal(score(board_named("tm1637"), "06 66 07", ""), 9000);
}

TEST(repeats_count_little_but_for_three_dashes) {
    const segsim_board *board = board_named("tm1637");
    RANK("tm1637", "06 77", ">06 40", ">06 06 06", ">06 06", ">06");
    RANK("tm1637", "06", ">40 40 40 40 40", ">40 40 40 40", ">40 40 40", ">77", ">40 40", ">40");
    const long one = score(board, "40", "");
    const long step = score(board, "40 40", "") - one;
    assert_true(step > one);
    assert_true(labs(score(board, "40 40 40", "") - one - 2 * step) < 5);
    assert_true(score(board, "40 40 40 40", "") - score(board, "40 40 40", "") < one);
}

TEST(a_second_point_and_a_panel_all_alight_count_against) {
    RANK("tm1637", "06 66 07", "=86 66 07", "=06 66 87", ">86 E6 07", "=06 E6 87", ">86 E6 87");
    RANK("tm1637", "7F", ">77", ">FF", ">00");
    RANK("tm1637", "7F 06", "=FF 06");
    RANK("tm1637", "FF FF FF FF 06", "=FF FF FF 7F 86");
    RANK("tm1637", "FF FF FF FF 7F 86", ">FF FF FF FF FF 06");
}

TEST(counting_helps_and_gaps_hurt) {
    RANK("tm1637", "06 5B", "=00 5B 4F", ">5B 06", ">06 4F", "=4F 06", "=00 00 06 4F", ">06 00 5B",
         "=06 00 00 4F", "=00 06 00 4F", ">06");
    RANK("tm1637", "77 7C", "=7C 39", ">7C 77", ">77 39", "=5C 73", "=73 5C");
}

TEST(a_number_changes_in_its_last_digit) {
    const segsim_board *board = board_named("tm1637");
    const char *const others[] = {"06 66", "5B 66",    "5B 07",   "06 77",
                                  "06 00", "06 66 07", "06 07 07"};
    const long plain = score(board, "06 66", "");
    assert_true(score(board, "06 66", "06 07") > plain);
    for (size_t i = 0; i < SEGSIM_COUNT(others); i++) {
        assert_int_equal(score(board, "06 66", others[i]), plain);
    }
    assert_int_equal(score(board, "06 77", "06 07"), score(board, "06 77", ""));
    assert_int_equal(score(board, "", "06"), 0);
}

TEST(a_colon_suits_a_time) {
    const segsim_board *board = board_named("tm1637-colon");
    const char *const pictures[] = {"06 66 3F 07", "06 E6 3F 07", "06 66 6F 07", "06 E6 6F 07",
                                    "06 66 3F 77", "06 E6 3F 77", "00 66 3F 07"};
    const int signs[] = {1, 0, 1, -1, 0, -1, 0};
    long scores[SEGSIM_COUNT(pictures)];
    for (size_t i = 0; i < SEGSIM_COUNT(pictures); i++) {
        scores[i] = score(board, pictures[i], "");
    }
    board = board_named("tm1637-points");
    for (size_t i = 0; i < SEGSIM_COUNT(pictures); i++) {
        const long gain = scores[i] - score(board, pictures[i], "");
        assert_int_equal((gain > 0) - (gain < 0), signs[i]);
    }
}

TEST(each_hint_is_worth_less_than_the_shapes_that_it_helps_to_tell_apart) {
    const segsim_board *clock = board_named("tm1637-colon");
    const long colon_before_90 = score(clock, "06 E6 6F 3F", "");
    const long time = score(clock, "06 66 3F 07", "");
    const long gauge = score(board_named("tm1651-battery"), "07", "");
    const long broken_gauge = score(board_named("tm1651-battery"), "05", "");
    const segsim_board *board = board_named("tm1637-points");
    const long dash = score(board, "40", "");
    assert_true(score(board, "06 66 6F 3F", "") - colon_before_90 < dash);
    assert_true(time - score(board, "06 66 3F 07", "") < dash);
    assert_true(score(board, "06 66", "06 07") < score(board, "06 66 77", ""));
    assert_true(score(board, "06", "") < gauge && gauge < score(board, "06 66", ""));
    assert_true(score(board, "49", "") < broken_gauge && broken_gauge < score(board, "09", ""));
    RANK("tm1637-points", "86 E6 40", ">06 66");
    RANK("tm1637-points", "06 4F 77", ">06 5B");
    RANK("tm1637-points", "06 00 77", ">06");
    RANK("tm1637-points", "06 77 00 00 06", ">00", "=06 49", "=40 48");
}

TEST(parts_past_a_boards_counts_are_not_there) {
    static segsim_board board;
    board = *board_named("tm1637-colon");
    board.digit_count = 3;
    board.led_count = 0;
    assert_int_equal(segsim_count_board_leds(&board), 3 * 7);
    const segsim_frame points = frame_of("86 86 86");
    assert_true(segsim_loses_light(&board, &points));

    board = *board_named("tm1651-battery");
    board.led_count = 3;
    assert_true(score(&board, "06", "") > 0);
}

TEST(a_gauge_fills_from_one_end_and_a_matrix_shows_anything) {
    RANK("tm1651-battery", "01", "=07", "=7F", "=40", "=70", "=00", ">02", "=05", "=41", "=3E");
    assert_true(score(board_named("tm1651-battery"), "07", "") > 0);
    assert_true(score(board_named("tm1651-battery"), "05", "") < 0);
    assert_int_equal(score(board_named("tm1640-matrix"), "49 05 FF", ""), 0);
}

TEST(light_with_no_led_is_lost_unless_it_is_meant_for_the_colon) {
    static const struct {
        const char *picture;
        size_t stray_grids;
        bool loses;
    } cases[] = {
        {"06 06 06 06", 0, false}, {"06 86 06 06", 0, false},   {"86 86 86 86", 3, false},
        {"00 86 86 86", 2, false}, {"06 86 06 86", 1, false},   {"86 86 06 06", 1, true},
        {"06 86 86 86", 2, true},  {"86 86 86 06", 2, true},    {"06 06 06 86", 1, true},
        {"86 00 86 86", 3, true},  {"86 86 86 86 80", 4, true}, {"86 86 86 86 06", 4, true},
    };
    const segsim_board *board = board_named("tm1637-colon");
    assert_int_equal(segsim_count_board_leds(board), 4 * 7 + 1);
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        const segsim_frame frame = frame_of(cases[i].picture);
        assert_int_equal(segsim_count_stray_grids(board, &frame), cases[i].stray_grids);
        assert_int_equal(segsim_loses_light(board, &frame), cases[i].loses);
    }
    RANK("tm1637-colon", "06 86 06 06 06", "=86 86 86 86 06");
    RANK("tm1637-points", "06 66", ">06", ">06 66 00 00 06", ">00", ">06 66 00 00 06 06");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_numeral_beats_a_letter_which_beats_nonsense),
        cmocka_unit_test(repeats_count_little_but_for_three_dashes),
        cmocka_unit_test(a_second_point_and_a_panel_all_alight_count_against),
        cmocka_unit_test(counting_helps_and_gaps_hurt),
        cmocka_unit_test(a_number_changes_in_its_last_digit),
        cmocka_unit_test(a_colon_suits_a_time),
        cmocka_unit_test(each_hint_is_worth_less_than_the_shapes_that_it_helps_to_tell_apart),
        cmocka_unit_test(parts_past_a_boards_counts_are_not_there),
        cmocka_unit_test(a_gauge_fills_from_one_end_and_a_matrix_shows_anything),
        cmocka_unit_test(light_with_no_led_is_lost_unless_it_is_meant_for_the_colon),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
