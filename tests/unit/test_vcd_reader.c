/* Small VCD files, and exactly the changes that each holds by IEEE 1364. */
#include "tests/unit/text_capture.h"

#include <stdio.h>
#include <string.h>

#include "sim/base/text.h"

#define NS "$timescale 1ns $end\n"
#define WIRES "$var wire 1 a A $end $var wire 1 b B $end\n$enddefinitions $end\n"

static const segsim_reader_settings no_settings = {0};

TEST(values) {
    assert_reads(NS WIRES "#0 1a 0b #1 xa Zb #2 La Hb #3 1 a #3 0b 1b #4 1a #5 la -b #9",
                 "A,B 0:10 1:zz 2:0z 3:11 5:0z", NULL);
    assert_reads(NS WIRES "1a #5 0a\n", "A,B 0:1z 5:0z", NULL);
    assert_reads(NS WIRES "#5 1a\n", "A,B 5:1z", NULL);
    assert_reads(NS WIRES "#0 $dumpvars 1a 1b $end #1 $dumpoff xa xb $end #2 $dumpon 0a 1b $end "
                          "$comment 1a $end\nA0: 1.5 V DC\n#3 0b\n",
                 "A,B 0:11 2:01 3:00", NULL);
    assert_reads(NS "$var reg 3 v V [4:2] $end $var reg 2 w W[0:1] $end $var real 64 r R $end $var "
                    "wire 1 s S [2] $end $enddefinitions $end\n"
                    "#0 b1 v B10 w r1.5 r b1 s #1 bx0 v #2 b0z v\n",
                 "V[4:2],W[0:1],S[2] 0:001101 1:zz0101 2:00z101", NULL);
}

TEST(the_levels_of_vhdl) {
    assert_reads(NS "$var reg 15 v V [14:0] $end $enddefinitions $end b01xXzZuUwWlLhH- v\n",
                 "V[14:0] 0:01zzzzzzzz00zzz", NULL);
}

TEST(the_last_change_at_a_time_stamp_counts) {
    assert_reads(NS WIRES "#0 1a #1 0a #1 1a 1b #1 0b #2\n", "A,B 0:1z 1:10", NULL);
    assert_reads(NS WIRES "#2 #5 1a\n", "A,B 2:zz 5:1z", NULL);
    assert_reads(NS WIRES "#0 #5 1a\n", "A,B 0:zz 5:1z", NULL);
    assert_reads(NS WIRES, "A,B", NULL);
}

TEST(a_line_with_an_analog_reading_is_passed_over) {
    assert_reads(NS "$var wire 1 .5 C $end " WIRES "#0 1a\nV: 1.5 V DC\n1b\n", "C,A,B 0:z11", NULL);
}

TEST(reals_and_strings_are_passed_over) {
    assert_reads(NS "$var real 1 r R $end $var realtime 1 t T $end $var string 1 s S $end $var "
                    "parameter 1 p P $end " WIRES "#0 R1.5 r r2 t sAbc s S s 1p 1a\n",
                 "A,B 0:1z", NULL);
    assert_reads(NS WIRES "#0 1a #1 r1 a\n", "A,B 0:1z 1:zz", NULL);
}

#define ONES_32 "11111111111111111111111111111111"
#define ZEROS_31 "0000000000000000000000000000000"

TEST(a_vector_offers_its_lowest_64_bits) {
    assert_reads(NS "$var reg 66 v V [65:0] $end $enddefinitions $end b001" ZEROS_31 ONES_32 " v\n",
                 "V[63:0] 0:1" ZEROS_31 ONES_32, NULL);
}

static void assert_declares(const char *variable, const char *name) {
    char text[200] = "";
    segsim_append(text, sizeof text, NS "$var reg 2 v %s $end $enddefinitions $end\n", variable);
    assert_reads(text, name, NULL);
}

TEST(a_range_numbers_the_bits) {
    assert_declares("V", "V[1:0]");
    assert_declares("V [-1:0]", "V[-1:0]");
    assert_declares("V [3:3]", "V[4:3]");
    assert_declares("M[7] [9:8]", "M[7][9:8]");
    assert_declares("[9:8]", "[9:8][1:0]");
    assert_declares("V [a:8]", "V[a:8][1:0]");
    assert_declares("V [9:8a]", "V[9:8a][1:0]");
    assert_declares("V [-2]", "V[-2][1:0]");
    assert_declares("V [999999999:999999998]", "V[999999999:999999998]");
    assert_declares("V [-999999999:-999999998]", "V[-999999999:-999999998]");
    assert_declares("V [1000000000:8]", "V[1000000000:8][1:0]");
    assert_declares("V [-1000000000:8]", "V[-1000000000:8][1:0]");
}

TEST(scopes_may_be_256_deep) {
    static char text[8000] = NS;
    for (unsigned depth = 0; depth < 255; depth++) {
        segsim_append(text, sizeof text, "$scope begin $end\n");
    }
    const size_t size = strlen(text);
    segsim_append(text, sizeof text, "$scope module m $end " WIRES);
    assert_reads(text, "m.A,m.B", NULL);
    text[size] = '\0';
    segsim_append(text, sizeof text, "$scope module m $end $scope module n $end\n");
    assert_refused(text, "line 257: scopes nest deeper than the limit of 256");
}

TEST(names) {
    assert_reads(NS "$scope module top $end $scope module uut $end $var wire 1 a A $end $upscope "
                    "$end $var wire 1 a Alias $end\n"
                    "$upscope $end $upscope $end $var wire 1 bb Two words $end $var event 1 e E "
                    "$end $var wire 0 n N $end $enddefinitions $end #0 1a 0bb\n",
                 "top.uut.A,top.Alias,Two words 0:110", NULL);
    assert_reads(
        NS
        "$var wire 1 abcdefgh A $end $var wire 1 bbcdefgh B $end $enddefinitions $end 1abcdefgh\n",
        "A,B 0:1z", NULL);
    assert_reads(NS "$date $var wire 1 c C $end $SCOPE module m $END $date today $end " WIRES,
                 "m.A,m.B", NULL);
}

/* They fill the table several times over, and the last one that is used is unknown. */
TEST(every_one_of_many_codes_is_found) {
    static char text[40000] = NS;
    size_t size = strlen(text);
    for (unsigned n = 0; n < 1022; n++) {
        size += (size_t)sprintf(text + size, "$var event 1 c%u N $end ", n);
    }
    size += (size_t)sprintf(text + size, WIRES);
    for (unsigned n = 0; n <= 1022; n++) {
        size += (size_t)sprintf(text + size, "1c%u\n", n);
    }
    assert_refused(text, "no $var declares the code \"c1022\"");
}

/* A section keeps its first 1,023 characters, of which "wire 1 a " takes nine. */
TEST(a_long_name_is_cut) {
    char text[2000] = "";
    segsim_append(text, sizeof text, NS "$var wire 1 a %01500d $end $enddefinitions $end\n", 0);
    assert_int_equal(strlen(read_capture(text, no_settings)->changes), 1014);
    *text = '\0';
    segsim_append(text, sizeof text, NS "$var wire 1 a %01014d x y $end $enddefinitions $end\n", 0);
    assert_int_equal(strlen(read_capture(text, no_settings)->changes), 1014);
}

TEST(times) {
    assert_reads("$timescale 10 us $end\n" WIRES "#0 1a #3 0a\n", "A,B 0:1z 30000:0z", NULL);
    assert_reads("$timescale 100ps $end\n" WIRES "#0 1a #14 0a #25 1a\n", "A,B 0:1z 1:0z 3:1z",
                 NULL);
    assert_reads("$timescale 1 fs $end\n" WIRES "#0 1a #9000000000000000000 0a\n",
                 "A,B 0:1z 9000000000000:0z", NULL);
    assert_reads("$comment samplerate: 2 Hz $end\n" WIRES "#1 1a\n", "A,B 500000000:1z", NULL);
    assert_reads("$timescale 5 s $end\n" WIRES "#0 1a #1 0a\n", "A,B 0:1z 5000000000:0z", NULL);
    assert_reads("$comment at 2/8 channels at 3 MHz $end\n" WIRES "#0 1a #2 0a #4 1a\n",
                 "A,B 0:1z 667:0z 1333:1z", NULL);
    assert_int_equal(
        read_capture("$timescale 1500 ps $end\n" WIRES, no_settings)->reader.resolution, 2);
    assert_int_equal(
        read_capture("META samplerate: 5000\n" NS WIRES, no_settings)->reader.sample_hz, 5000);
    assert_int_equal(read_capture("$comment samplerate 5000 $end\n" NS WIRES,
                                  (segsim_reader_settings){.sample_hz = 7})
                         ->reader.sample_hz,
                     7);
}

TEST(a_time_is_refused_if_it_does_not_fit) {
    assert_reads(NS WIRES "#9223372036854775807\n", "A,B 9223372036854775807:zz", NULL);
    assert_refused(NS WIRES "#9223372036854775808\n", "past the limit of 100 years");
#define FEMTOSECONDS "$timescale 1 fs $end\n" WIRES
    assert_reads(FEMTOSECONDS "#18446744073709551609\n", "A,B 18446744073710:zz", NULL);
    assert_refused(FEMTOSECONDS "#18446744073709551616\n", "past the limit");
#define ONE_AND_A_HALF "$timescale 1500 ps $end\n" WIRES
    assert_reads(ONE_AND_A_HALF "#6148914691236517204\n", "A,B 9223372036854775806:zz", NULL);
    assert_refused(ONE_AND_A_HALF "#6148914691236517205\n", "past the limit");
    assert_refused(ONE_AND_A_HALF "#6148914691236517210\n", "past the limit");
    assert_refused("$timescale 9000000000000001 fs $end\n" WIRES "#999999\n", "past the limit");
}

TEST(the_resolution_is_a_tick_rounded_up) {
    assert_int_equal(read_capture(NS WIRES, no_settings)->reader.resolution, 1);
    assert_int_equal(read_capture(FEMTOSECONDS, no_settings)->reader.resolution, 1);
    assert_int_equal(read_capture("$timescale 5 s $end " WIRES, no_settings)->reader.resolution,
                     5 * SEGSIM_SECOND);
    assert_int_equal(
        read_capture(WIRES, (segsim_reader_settings){.sample_hz = 3000000})->reader.resolution,
        334);
    assert_int_equal(
        read_capture("$date samplerate 5000 $end " NS WIRES, no_settings)->reader.sample_hz, 0);
}

TEST(an_unfinished_last_line_is_left_out) {
    static const char *const fragments[] = {"#",  "#1", "$comment a", "0",  "1q", "x",   "X",
                                            "zq", "Z",  "b",          "B1", "r1", "R1 q"};
    for (size_t i = 0; i < SEGSIM_COUNT(fragments); i++) {
        char text[200] = "";
        segsim_append(text, sizeof text, NS WIRES "#5 1a\n%s", fragments[i]);
        assert_reads(text, "A,B 5:1z", NULL);
        assert_true(read_capture(text, no_settings)->reader.cut_short);
    }
    assert_false(read_capture(NS WIRES "#5 1a", no_settings)->reader.cut_short);
    assert_refused(NS WIRES "#5 b1\n", "the file ends inside a value change");
    assert_refused(NS WIRES "#5 1q 1a", "no $var declares");
}

#define SIMAVR "$timescale 10ns $end $scope module logic $end\n" WIRES

TEST(simulators) {
    assert_false(read_capture("$version libsigrok $end\n" NS WIRES, no_settings)->reader.simulated);
    assert_true(
        read_capture("$version Icarus Verilog $end\n" NS WIRES, no_settings)->reader.simulated);
    assert_true(read_capture("$version segsim $end\n" NS WIRES, no_settings)->reader.simulated);
    const text_capture *read = read_capture(SIMAVR "#0 1a #10 0a #7 1b\n", no_settings);
    assert_string_equal(read->changes, "logic.A,logic.B 0:1z 100:01");
    assert_int_equal(read->reader.resolution, 30);
    assert_true(read->reader.simulated);
    assert_refused(SIMAVR "#10 0a #6\n", "time goes backwards, from #10 to #6");
    assert_refused("$timescale 10ns $end\n" WIRES "#10 #9\n", "time goes backwards");
    assert_refused(NS "$scope module logic $end\n" WIRES "#10 #9\n", "time goes backwards");
    assert_refused("$timescale 10ns $end $enddefinitions $end\n", "no digital channel");
    assert_false(read_capture("$date segsim $end\n" NS WIRES, no_settings)->reader.simulated);
}

TEST(faults) {
    assert_refused(NS WIRES "#5 1a\n#4\n", "line 5: time goes backwards");
    assert_refused(NS WIRES "#\n", "line 4: \"#\" is not a time stamp");
    assert_refused(NS WIRES "#1.5\n", "is not a time stamp");
    assert_refused(NS WIRES "#18446744073709551617\n", "past the limit of 100 years");
    assert_refused(NS WIRES "1q\n", "no $var declares the code \"q\"");
    assert_refused(NS WIRES "b2 a\n", "\"b2\" is neither");
    assert_refused(NS WIRES "b a\n", "\"b\" is neither");
    assert_refused(NS WIRES "#0 q", "\"q\" is neither");
    assert_refused(NS "$var wire -1 a A $end\n", "line 2: this $var is malformed");
    assert_refused(NS "$var wire 1 a $end\n", "this $var is malformed");
    assert_refused(NS "$var wire 1 a A\n", "ends before a section's $end");
    assert_refused(NS "$enddefinitions $end\n", "no digital channel");
    assert_refused("$timescale 0 ns $end\n", "\"0 ns\" is not a timescale");
    assert_refused("$timescale 1 $end\n", "is not a timescale");
    assert_refused(WIRES, "it has no $timescale");
    assert_refused("$timescale ns $end\n", "is not a timescale");
    assert_refused("$timescale $end\n", "\"\" is not a timescale");
    assert_refused("$timescale 10000 s $end\n", "is not a timescale");
    assert_refused(NS "$var wire one a A $end\n", "this $var is malformed");
    assert_refused(NS, "the file ends before $enddefinitions");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values),
        cmocka_unit_test(the_levels_of_vhdl),
        cmocka_unit_test(the_last_change_at_a_time_stamp_counts),
        cmocka_unit_test(a_line_with_an_analog_reading_is_passed_over),
        cmocka_unit_test(reals_and_strings_are_passed_over),
        cmocka_unit_test(a_vector_offers_its_lowest_64_bits),
        cmocka_unit_test(a_range_numbers_the_bits),
        cmocka_unit_test(scopes_may_be_256_deep),
        cmocka_unit_test(names),
        cmocka_unit_test(every_one_of_many_codes_is_found),
        cmocka_unit_test(a_long_name_is_cut),
        cmocka_unit_test(times),
        cmocka_unit_test(a_time_is_refused_if_it_does_not_fit),
        cmocka_unit_test(the_resolution_is_a_tick_rounded_up),
        cmocka_unit_test(an_unfinished_last_line_is_left_out),
        cmocka_unit_test(simulators),
        cmocka_unit_test(faults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
