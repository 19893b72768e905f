/* When another built-in board is suggested, and how its wiring is said to differ. */
#include "tests/unit/script.h"

#include <string.h>

#include "sim/base/text.h"
#include "sim/verdict/other_board.h"

static segsim_verdict verdict;

/* The driver lays out `text` for the board `meant`, and the user may have said what to expect. */
static void search(const segsim_board *own, const char *meant, const char *text, bool expected) {
    segsim_symptoms symptoms = {.checked = expected, .wrong_picture = expected};
    segsim_registers registers = {.display_on = true};
    segsim_reading reading;
    segsim_error error;
    bench on = bench_configured(own->chip->name, (segsim_module_config){.board = own});
    const segsim_board *board = board_named(meant);
    assert_true(segsim_reading_from_text(board, text, &reading, &error));
    segsim_reading_to_ram(board, &reading, registers.ram);
    bench_set(&on, &registers, SEGSIM_SEND_RAM | SEGSIM_SEND_DISPLAY);
    play(&on, "w30;");
    if (expected) {
        segsim_append(symptoms.wanted_text, sizeof symptoms.wanted_text, "%s", text);
        symptoms.digit_count = board->digit_count;
        memcpy(symptoms.lit, segsim_module_frame(on.module)->lit, sizeof symptoms.lit);
    }
    memset(&verdict, 0, sizeof verdict);
    segsim_find_other_board(on.module, &symptoms, &verdict.diagnostics);
    segsim_module_destroy(on.module);
}

TEST(the_smallest_board_that_shows_the_text_is_named_with_its_difference) {
    static const char *const cases[][4] = {
        {"tm1637-points", "tm1637-6digit", "123",
         "tm1637-6digit, where the same RAM shows \"123\". The digits are in another order: from "
         "the left, they are on GRID1, 2, 3, 4 here, and on GRID3, 2, 1, 6, 5, 4 there."},
        {"tm1637-colon", "tm1637-points", "1.234",
         "tm1637-points, where the same RAM shows \"1.234\". That board has points, and this one "
         "has none."},
        {"tm1637-6digit", "tm1637-points", "1234", "the board tm1637-colon,"},
        {"tm1637-points", "tm1637-colon", "12:34",
         "tm1637-colon, where the same RAM shows \"12:34\"."},
        {"tm1637-points", "tm1637", "123456", "suits a plain board, where"},
        {"tm1638-led-key", "tm1638-qyf", "1234",
         "Digits and segments are exchanged, as between common anode and common cathode: the "
         "digits are on GRID1, 2, 3, 4, 5, 6, 7, 8 here, and on SEG8, 7, 6, 5, 4, 3, 2, 1 there."},
        {"tm1637-points", "tm1637-6digit", "12", "the board tm1637-6digit,"},
        {"tm1637-points", "tm1637-6digit", "1", NULL},
        {"tm1637-points", "tm1637-colon", "1234", NULL},
        {"tm1640-matrix", "tm1640-16", "1234", NULL},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        search(board_named(cases[i][0]), cases[i][1], cases[i][2], true);
        assert_says(&verdict, SEGSIM_DIAG_WRONG_BOARD, cases[i][3]);
    }
}

static void assert_names_no_difference(void) {
    const char *message = assert_says(&verdict, SEGSIM_DIAG_WRONG_BOARD, "RAM shows")->message;
    assert_string_equal(strrchr(message, '"'), "\".");
}

TEST(a_difference_is_left_out_if_no_list_of_pins_shows_it) {
    static segsim_board own;
    search(board_named("tm1637-points"), "tm1637", "123456", true);
    assert_names_no_difference();
    search(board_named("tm1637-points"), "tm1637-colon", "12:34", true);
    assert_names_no_difference();

    /* The last digit has each segment on another grid, and so no common pin. */
    own = *board_named("tm1637-points");
    for (size_t segment = 0; segment < SEGSIM_DIGIT_SEGMENTS; segment++) {
        own.digits[3].segments[segment].grid = (uint8_t)(segment % 6);
    }
    search(&own, "tm1637-6digit", "123", true);
    assert_names_no_difference();
}

/* That makes nonsense of 1, 4, 5, 6, C, E and F. */
static const segsim_board *board_with_a_and_b_exchanged(void) {
    static segsim_board board;
    board = *board_named("tm1637-points");
    for (size_t i = 0; i < board.digit_count; i++) {
        board.digits[i].segments[0].seg = 1;
        board.digits[i].segments[1].seg = 0;
    }
    return &board;
}

TEST(with_no_expectation_it_takes_two_numerals_or_four_letters) {
    static const struct {
        const char *text;
        bool convincing;
    } cases[] = {{"1", false},  {"11", true},   {"10", true},  {"19", true}, {"1A", false},
                 {"1AA", true}, {"1--", false}, {"1Ab", true}, {"88", false}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        search(board_with_a_and_b_exchanged(), "tm1637-points", cases[i].text, false);
        assert_says(
            &verdict, SEGSIM_DIAG_WRONG_BOARD,
            cases[i].convincing
                ? "a to g are on SEG2, 1, 3, 4, 5, 6, 7 here, and on SEG1, 2, 3, 4, 5, 6, 7 there."
                : NULL);
    }
}

TEST(on_a_transposed_board_a_repeated_character_counts_once) {
    static segsim_board own;
    own = *board_named("tm1638-led-key");
    search(&own, "tm1638-qyf", "111", false);
    assert_says(&verdict, SEGSIM_DIAG_WRONG_BOARD, NULL);
    search(&own, "tm1638-qyf", "123", false);
    assert_says(&verdict, SEGSIM_DIAG_WRONG_BOARD, "tm1638-qyf, where the same RAM shows \"123\"");
}

TEST(ram_that_was_never_written_is_left_out) {
    bench on =
        bench_configured("tm1637", (segsim_module_config){.board = board_with_a_and_b_exchanged(),
                                                          .ram_fill = SEGSIM_RAM_ONES});
    play(&on, "C0 06 66;8F;w30;");
    assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_WRONG_BOARD, "shows \"14\"");
}

TEST(no_board_is_offered_for_traffic_that_makes_no_sense) {
    bench on =
        bench_configured("tm1637", (segsim_module_config){.board = board_with_a_and_b_exchanged()});
    play(&on, "FF;FF;C0 06 66 00 00;8F;w30;");
    assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_WRONG_BOARD, NULL);
}

TEST(a_matrix_is_offered_for_three_different_patterns_on_a_plain_board) {
    static const char *const cases[][3] = {
        {"tm1640", "C0 49 09 2D;8F;w30;", "such as the board tm1640-matrix"},
        {"tm1640", "C0 49 09 49 06;8F;w30;", NULL},
        {"tm1640-16", "C0 49 09 2D;8F;w30;", NULL}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        bench on = bench_on_board(cases[i][0]);
        play(&on, cases[i][1]);
        assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_WRONG_BOARD, cases[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_smallest_board_that_shows_the_text_is_named_with_its_difference),
        cmocka_unit_test(a_difference_is_left_out_if_no_list_of_pins_shows_it),
        cmocka_unit_test(with_no_expectation_it_takes_two_numerals_or_four_letters),
        cmocka_unit_test(on_a_transposed_board_a_repeated_character_counts_once),
        cmocka_unit_test(ram_that_was_never_written_is_left_out),
        cmocka_unit_test(no_board_is_offered_for_traffic_that_makes_no_sense),
        cmocka_unit_test(a_matrix_is_offered_for_three_different_patterns_on_a_plain_board),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
