/* Traffic that does not fit the chip: how it is counted, and what it is found to be. */
#include "tests/unit/script.h"

#include "sim/base/text.h"
#include "sim/verdict/unframed.h"
#include "tests/unit/pin_host.h"

#define DRIVER "40;C0 06 5B 4F 66;8F;40;C0 06 5B 4F 66;8F;"

static segsim_traffic traffic_of(const char *chip, const char *script) {
    bench on = bench_of(chip);
    play(&on, script);
    const segsim_traffic traffic = *segsim_module_traffic(on.module);
    segsim_module_destroy(on.module);
    return traffic;
}

TEST(transactions_are_sensible_and_whole) {
    static const struct {
        const char *script;
        uint64_t transactions, sensible, whole;
        unsigned kinds;
    } cases[] = {
        {"00;", 0, 0, 0, 0},
        {"00 01;", 1, 0, 0, 0},
        {"FF;8F;", 2, 1, 1, 1 << SEGSIM_SETS_DISPLAY},
        {"03;40;", 2, 2, 2, 1 << SEGSIM_SETS_MODE | 1 << SEGSIM_PREPARES_WRITE},
        {"CE 01;C0 01;", 2, 2, 1, 1 << SEGSIM_WRITES_RAM},
        {"CD 01 02;C0 01;", 2, 2, 1, 1 << SEGSIM_WRITES_RAM},
        {"CE 01;CD 01 02;", 2, 2, 0, 1 << SEGSIM_WRITES_RAM},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        const segsim_tally tally = traffic_of("tm1628", cases[i].script).tally;
        assert_int_equal(tally.transactions, cases[i].transactions);
        assert_int_equal(tally.sensible, cases[i].sensible);
        assert_int_equal(tally.whole, cases[i].whole);
        assert_int_equal(tally.kinds, cases[i].kinds);
        assert_true(tally.fingerprint);
    }
    assert_in_range(traffic_of("tm1628", "40;w5;FF;w5;FF;40;").first_senseless, 5 * SEGSIM_MS,
                    6 * SEGSIM_MS);
}

TEST(different_bytes_have_different_fingerprints) {
    const char *const scripts[] = {"40;",    "41;",       "40 00;",    "40 01;",   "40;00;",
                                   "00;40;", "C0 01 02;", "C0 02 01;", "C0 01;02;"};
    uint64_t seen[SEGSIM_COUNT(scripts)];
    for (size_t i = 0; i < SEGSIM_COUNT(scripts); i++) {
        seen[i] = traffic_of("tm1628", scripts[i]).tally.fingerprint;
        for (size_t j = 0; j < i; j++) {
            assert_int_not_equal(seen[i], seen[j]);
        }
    }
}

static segsim_verdict *verdict_of(const char *chip, const char *driver_chip, const char *script) {
    bench on = bench_of(chip);
    segsim_master_start(&on.master, chip_named(driver_chip), SEGSIM_DEFAULT_BUS_HZ);
    play(&on, script);
    return judge_and_end(&on, NULL);
}

/* An sm1612 takes the bits in I2C's order: D0 writes to address 68, and D1 reads from it. */
TEST(i2c_is_counted_by_address) {
    const segsim_diagnostic_id id = SEGSIM_DIAG_FOREIGN_TRAFFIC;
    segsim_traffic traffic =
        traffic_of("sm1612", "D1 00;D0 00;D1 00;D0 00;D0 00;10 00;0E 00;C0 00;");
    assert_int_equal(traffic.i2c[0x68].writes, 3);
    assert_int_equal(traffic.i2c[0x68].followers, 1);
    assert_int_equal(traffic.i2c[0x08].writes, 1);
    assert_int_equal(traffic.i2c[0x07].writes + traffic.i2c[0x60].writes, 0);
    assert_int_equal(traffic_of("sm1612", "A0;A2;A4;B0;B2;").longest_scan, 3);
    assert_true(traffic_of("sm1612", "D0 00;D1 06;D1 06;").i2c[0x68].changed_chip);
    assert_says(verdict_of("sm1612", "sm1612", DRIVER "D0 06;D1 5B;"), id,
                "for address 68 shares the lines, and the sm1612 takes it for commands.");
    assert_says(verdict_of("sm1612", "sm1612", DRIVER "D0 07;D0 07;EE 00;EE 00;"), id,
                "for addresses 68, 77 shares the lines, and the sm1612 takes it for commands that "
                "change its display.");
    assert_says(verdict_of("sm1612", "sm1612", "40;8F;D0 06;D0 06;"), id, "address 68");
    assert_says(verdict_of("sm1612", "sm1612", "8F;D0 06;D0 06;"), SEGSIM_DIAG_WRONG_CHIP,
                "It is I2C for address 68.");
}

/* Five seconds is more than 2^32 ns. */
TEST(i2c_is_dated_from_its_first_transaction) {
    segsim_verdict *verdict = verdict_of("sm1612", "sm1612", DRIVER "w5000;10 00;10 00;");
    assert_in_range(assert_says(verdict, SEGSIM_DIAG_FOREIGN_TRAFFIC, "address 08")->time,
                    5000 * SEGSIM_MS, 5010 * SEGSIM_MS);
}

TEST(display_commands_in_a_row_are_no_i2c_scan) {
    assert_says(verdict_of("sm1612", "sm1612", "80;82;84;86;88;8A;8C;8E;"),
                SEGSIM_DIAG_FOREIGN_TRAFFIC, NULL);
}

/* Both drivers' writes would be I2C for one address. */
TEST(traffic_that_fits_another_chip_is_not_also_taken_for_i2c) {
    assert_says(verdict_of("tm1637", "sm1612", DRIVER), SEGSIM_DIAG_WRONG_CHIP, NULL);
    segsim_verdict *verdict = verdict_of("tm1637", "tm1650", "48 01;68 06;48 01;68 06;");
    assert_int_equal(assert_says(verdict, SEGSIM_DIAG_WRONG_CHIP, "It fits: tm1650.")->count, 1);
}

/* 02 and F1 are 40 and 8F reversed, and 81 is a command either way. */
TEST(reversed_bits_must_give_two_kinds_of_command_and_twice_as_many) {
    static const struct {
        const char *script;
        bool reversed;
    } cases[] = {
        {"02;F1;", true}, {"F1;F1;", false}, {"02;F1;81;81;", true}, {"02;F1;81;81;81;", false}};
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        assert_int_equal(verdict_of("tm1638", "tm1638", cases[i].script)->misfit.bits_reversed,
                         cases[i].reversed);
    }
}

/* 12 80 and 16 60 are 48 01 and 68 06 reversed. No other chip takes them as they are. */
TEST(bit_order_is_raised_once) {
    segsim_verdict *verdict = verdict_of("tm1650", "tm1650", "12 80;16 60;");
    assert_string_equal(assert_says(verdict, SEGSIM_DIAG_BIT_ORDER, "")->message,
                        "The traffic makes sense only with its bits reversed. The tm1650 takes the "
                        "most significant bit first.");
    verdict = verdict_of("tm1638", "tm1638", "02;F1;");
    assert_int_equal(assert_says(verdict, SEGSIM_DIAG_BIT_ORDER, "reversed")->count, 1);
}

TEST(another_chips_traffic_is_described) {
    static const char *const cases[][4] = {
        {"tm1637", "tm1628", DRIVER,
         "Its bytes have no START or STOP, as for a chip with an STB line. It fits: "},
        {"tm1628", "tm1637", DRIVER,
         "It frames its bytes with START and STOP, and not with STB. It fits: "},
        {"tm1640", "tm1637", DRIVER,
         "It gives each byte a ninth clock, for an ACK. It fits: sm1617, tm1637, tm1651."},
        {"tm1637", "tm1640", DRIVER, "eight clocks, and none for an ACK. It fits: tm1640."},
        {"tm1637", "sm1612", "03;40;C8 06 00;8F;",
         "It sends the most significant bit first. It fits: sm1612, aip1612."},
        {"tm1637", "tm1650", "48 01;68 06;6A 5B;6C 4F;6E 66;",
         "those of another family. It fits: tm1650."},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        assert_says(verdict_of(cases[i][0], cases[i][1], cases[i][2]), SEGSIM_DIAG_WRONG_CHIP,
                    cases[i][3]);
    }
    assert_says(verdict_of("tm1637", "sm1612", DRIVER), SEGSIM_DIAG_BIT_ORDER,
                "least significant bit first. As it is, it fits: sm1612, aip1612.");
    assert_says(verdict_of("sm1612", "tm1637", DRIVER), SEGSIM_DIAG_BIT_ORDER,
                "most significant bit first. As it is, it fits: sm1617");
}

TEST(with_no_ack_a_missing_start_does_not_prove_another_chip) {
    segsim_verdict *verdict = verdict_of("tm1640", "tm1628", "40;C0 86;8F;");
    assert_says(verdict, SEGSIM_DIAG_NO_TRANSACTION, "as if for a chip with an STB line");
    assert_says(verdict, SEGSIM_DIAG_WRONG_CHIP, NULL);
}

/* Four transactions of one byte take 40 clocks, so that all the clocks still form whole bytes. */
TEST(a_strobe_chip_is_not_suspected_if_most_transactions_are_commands) {
    for (int most = 0; most < 2; most++) {
        bench on = bench_of("tm1637");
        const segsim_master own = on.master;
        segsim_master_start(&on.master, chip_named("tm1628"), SEGSIM_DEFAULT_BUS_HZ);
        play(&on, "40;C0;");
        on.master = own;
        play(&on, most ? "8F;8F;8F;FF;" : "8F;8F;FF;FF;");
        assert_int_equal(judge_and_end(&on, NULL)->misfit.lacks_strobe, !most);
    }
}

/* Each of the host's lines goes to the chip's line in `to`. */
static void assert_swapped_lines(const char *chip, const char *script, const segsim_line to[3],
                                 const char *says) {
    bench right = bench_of(chip);
    bench on = bench_of(chip);
    play(&right, script);
    const segsim_trace *trace = segsim_module_trace(right.module);
    for (const segsim_trace_event *event = trace->events; event < trace->events + trace->count;
         event++) {
        segsim_run_until(on.module, event->time);
        for (segsim_line line = 0; line <= SEGSIM_LINE_STB; line++) {
            segsim_drive_line(on.module, to[line], segsim_trace_drive(event, line));
        }
    }
    const segsim_ns first_edge = trace->events[1].time;
    segsim_module_destroy(right.module);
    assert_int_equal(assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_SWAPPED_LINES, says)->time,
                     says ? first_edge : 0);
}

TEST(if_no_byte_arrives_one_command_shows_that_lines_are_swapped) {
    static const segsim_line two[] = {SEGSIM_LINE_DATA, SEGSIM_LINE_CLK, SEGSIM_LINE_STB};
    assert_swapped_lines("tm1637", "w5000;8F;", two, "CLK and DIO are swapped");
    assert_swapped_lines("tm1628", "8F;8F;8F;8F;FF;", two, "CLK and DIO are swapped");
    assert_swapped_lines("tm1628", "8F;8F;8F;FF;", two, NULL);
}

TEST(every_exchange_of_three_lines_is_named) {
    static const struct {
        segsim_line to[3];
        const char *says;
    } cases[] = {
        {{SEGSIM_LINE_DATA, SEGSIM_LINE_CLK, SEGSIM_LINE_STB}, "CLK and DIO are swapped"},
        {{SEGSIM_LINE_STB, SEGSIM_LINE_DATA, SEGSIM_LINE_CLK}, "CLK and STB are swapped"},
        {{SEGSIM_LINE_CLK, SEGSIM_LINE_STB, SEGSIM_LINE_DATA}, "DIO and STB are swapped"},
        {{SEGSIM_LINE_DATA, SEGSIM_LINE_STB, SEGSIM_LINE_CLK},
         "if CLK is on DIO, DIO is on STB, STB is on CLK."},
        {{SEGSIM_LINE_STB, SEGSIM_LINE_CLK, SEGSIM_LINE_DATA},
         "if CLK is on STB, DIO is on CLK, STB is on DIO."},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        assert_swapped_lines("tm1628", DRIVER, cases[i].to, cases[i].says);
    }
}

/* Each letter inverts a line, 10 us after the last: CLK, the data or STB. They start high. */
static segsim_verdict *verdict_of_edges(const char *chip, const char *edges) {
    bench on = bench_configured(
        chip, (segsim_module_config){
                  .drives = {SEGSIM_DRIVE_HIGH, SEGSIM_DRIVE_HIGH, SEGSIM_DRIVE_HIGH}});
    for (; *edges; edges++) {
        const segsim_line line = *edges == 'c'   ? SEGSIM_LINE_CLK
                                 : *edges == 'd' ? SEGSIM_LINE_DATA
                                                 : SEGSIM_LINE_STB;
        const bool low = segsim_module_wires(on.module)->host_low >> line & 1;
        bench_wait(&on, 10000);
        segsim_drive_line(on.module, line, low ? SEGSIM_DRIVE_HIGH : SEGSIM_DRIVE_LOW);
    }
    return judge_and_end(&on, NULL);
}

TEST(twelve_edges_with_no_byte_are_more_than_setting_up) {
    static const char *const cases[][4] = {
        /* chip, edges, no-transaction, undriven-data */
        {"tm1628", "ccccccccccc", NULL, NULL},
        {"tm1628", "cccccccccccc", "STB never falls", "CLK runs, but DIO stays high"},
        {"tm1628", "ccdcccccccccc", "STB never falls", "DIO stays low"},
        {"tm1628", "cccdccccccccc", "STB never falls", NULL},
        {"tm1628", "ccccccddddds", "STB never falls", NULL},
        {"tm1628", "ccccccddddss", "STB is never low for eight clocks", NULL},
        {"tm1628", "ccddddssssss", "the clock does not run", NULL},
        {"tm1628", "ddddsssssccc", "STB is never low for eight clocks", NULL},
        {"tm1628", "ccddddsssss", NULL, NULL},
        {"tm1628", "sccccccccccccs", NULL, NULL},
        {"tm1637", "cdccdccdccdc", "no START (data falling while the clock is high)", NULL},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(cases); i++) {
        segsim_verdict *verdict = verdict_of_edges(cases[i][0], cases[i][1]);
        assert_int_equal(assert_says(verdict, SEGSIM_DIAG_NO_TRANSACTION, cases[i][2])->time,
                         cases[i][2] ? 10000 : 0);
        assert_says(verdict, SEGSIM_DIAG_UNDRIVEN_DATA, cases[i][3]);
    }
}

TEST(a_command_that_was_not_driven_is_counted_once) {
    bench on = bench_of("tm1628");
    move_pins(&on, "S0 10000 ~FF S1 10000");
    assert_int_equal(
        assert_says(judge_and_end(&on, NULL), SEGSIM_DIAG_UNDRIVEN_DATA, "did not drive")->count,
        1);
}

/* The low `clocks` bits of `bits` are clocked out, the least significant first. */
static bool is_unframed(uint64_t bits, unsigned clocks, bool full) {
    segsim_trace_event events[128] = {0};
    segsim_trace trace = {.events = events, .full = full};
    for (unsigned i = 0; i < clocks; i++) {
        const uint8_t data = (bits >> i & 1) ? 0 : SEGSIM_BUS_DATA;
        events[trace.count++].low = data | SEGSIM_BUS_CLK;
        events[trace.count++].low = data;
    }
    return segsim_is_unframed_traffic(&trace, chip_named("tm1628"));
}

TEST(unframed_traffic_is_whole_bytes_with_a_write_and_its_address) {
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        assert_int_equal(is_unframed(0xC000 | byte, 16, false), byte == 0x40 || byte == 0x44);
        assert_int_equal(is_unframed(0x40 | byte << 8, 16, false), byte >> 4 == 0xC);
    }
    for (unsigned before = 0; before <= 10; before++) {
        for (unsigned after = 0; after <= 8; after++) {
            const uint64_t bits = (uint64_t)0xC040 << before;
            assert_int_equal(is_unframed(bits, before + 16 + after, false),
                             before % 8 <= 1 && after % 8 == 0);
            assert_int_equal(is_unframed(bits, before + 16 + after, true), before % 8 <= 1);
        }
    }
}

TEST(traffic_that_makes_sense_is_not_played_again) {
    const segsim_misfit *misfit = &verdict_of("tm1637", "tm1637", DRIVER)->misfit;
    assert_true(misfit->makes_sense);
    assert_int_equal(misfit->trace_count, 0);
    assert_int_equal(verdict_of("tm1637", "tm1637", "8F;")->misfit.trace_count, 0);
    assert_int_equal(verdict_of("tm1637", "tm1637", DRIVER "FF;")->misfit.trace_count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transactions_are_sensible_and_whole),
        cmocka_unit_test(different_bytes_have_different_fingerprints),
        cmocka_unit_test(i2c_is_counted_by_address),
        cmocka_unit_test(i2c_is_dated_from_its_first_transaction),
        cmocka_unit_test(display_commands_in_a_row_are_no_i2c_scan),
        cmocka_unit_test(traffic_that_fits_another_chip_is_not_also_taken_for_i2c),
        cmocka_unit_test(reversed_bits_must_give_two_kinds_of_command_and_twice_as_many),
        cmocka_unit_test(bit_order_is_raised_once),
        cmocka_unit_test(another_chips_traffic_is_described),
        cmocka_unit_test(with_no_ack_a_missing_start_does_not_prove_another_chip),
        cmocka_unit_test(a_strobe_chip_is_not_suspected_if_most_transactions_are_commands),
        cmocka_unit_test(if_no_byte_arrives_one_command_shows_that_lines_are_swapped),
        cmocka_unit_test(every_exchange_of_three_lines_is_named),
        cmocka_unit_test(twelve_edges_with_no_byte_are_more_than_setting_up),
        cmocka_unit_test(a_command_that_was_not_driven_is_counted_once),
        cmocka_unit_test(unframed_traffic_is_whole_bytes_with_a_write_and_its_address),
        cmocka_unit_test(traffic_that_makes_sense_is_not_played_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
