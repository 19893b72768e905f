/* Logs of decoded bytes, played into a chip: exactly the transactions and times that each holds. */
#include "tests/unit/text_capture.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"

static void note_transaction(void *text, const segsim_transaction *transaction) {
    char host[100] = "";
    char chip[100] = "";
    segsim_format_hex(host, sizeof host, transaction->host, transaction->host_count);
    segsim_format_hex(chip, sizeof chip, transaction->chip, transaction->chip_count);
    segsim_append(text, 200, "%u:%s%s%s;", (unsigned)(transaction->start / SEGSIM_MS), host,
                  *chip ? ">" : "", chip);
}

/* Each transaction is given with its start in whole milliseconds, and any reply after a '>'. */
static void assert_plays(const char *chip, const char *log, const char *wanted) {
    const text_capture *read =
        read_capture(log, (segsim_reader_settings){.chip = chip_named(chip)});
    bench on = bench_configured(
        chip, (segsim_module_config){
                  .capture = {.present = true, .bus_is_free = true, .sample_period = 1000}});
    char heard[200] = "";
    segsim_observer observer = {.context = heard, .on_transaction = note_transaction};
    segsim_module_observe(on.module, &observer);
    for (char *at = strchr(read->changes, ' '); at; at = strchr(at, ' ')) {
        segsim_drive drives[SEGSIM_LINE_COUNT] = {0};
        segsim_run_until(on.module, strtoull(at, &at, 10));
        for (size_t line = 0; line < read->reader.signal_count; line++) {
            drives[line] = at[1 + line] == '1' ? SEGSIM_DRIVE_HIGH : SEGSIM_DRIVE_LOW;
        }
        segsim_drive_lines(on.module, drives);
    }
    const segsim_diagnostics *found = segsim_module_diagnostics(on.module);
    const uint64_t faults = segsim_diagnostics_count(found, SEGSIM_DIAG_MISSING_ACK) +
                            segsim_diagnostics_count(found, SEGSIM_DIAG_PARTIAL_BYTE) +
                            segsim_diagnostics_count(found, SEGSIM_DIAG_MISSING_STOP);
    segsim_module_destroy(on.module);
    assert_string_equal(read->error.message, "");
    assert_string_equal(heard, wanted);
    assert_int_equal(faults, 0);
}

TEST(lines_are_transactions_and_each_picture_gets_250_ms) {
    assert_plays("tm1637", "C0 06\nC1 5B\nC0 4F\nC1 66\n", "0:C0 06;0:C1 5B;250:C0 4F;250:C1 66;");
    assert_plays("sm1612", "0xC0,0x6 //\n8F\n8F", "0:C0 06;0:8F;0:8F;");
    assert_plays("tm1628", "C0 06\n42 01 02\n8F\n", "0:C0 06;0:42>01 02;0:8F;");
    assert_plays("tm1637", "42 F7\n8F\n", "0:42>F7;0:8F;");
    assert_plays("tm1637", "02\n03 60\nF1\n", "0:40;0:C0 06;0:8F;");
    assert_plays("tm1637", "42 EF\nF1\n", "0:42>F7;0:8F;");
}

TEST(sigrok_names_each_line) {
    assert_plays("tm1628", "spi-1: 40\nspi-1: C0 06\n", "0:40;0:C0 06;");
    assert_plays("tm1650",
                 "i2c-1: Start\ni2c-1: Address write: 24\ni2c-1: ACK\ni2c-1: Data write: "
                 "01\ni2c-1: Address read: 27\ni2c-1: Data read: 44\n",
                 "0:48 01;0:4F>44;");
    assert_plays("tm1637", "i2c-1: Data write: 8F\n", "0:8F;");
    assert_plays("tm1628", "40\n8F\nC0 06\n8F\n40\n", "0:40;0:8F;0:C0 06;0:8F;0:40;");
    assert_plays("tm1637",
                 "i2c-1: Address read: 47\ni2c-1: Address read: 47\ni2c-1: Address read: "
                 "47\ni2c-1: Address read: 47\n",
                 "0:8F;0:8F;0:8F;0:8F;");
    assert_plays("tm1628", "spi-1: 40\nspi-1: 8F\nspi-1: 40\n", "0:40;0:8F;0:40;");
    assert_refused("spi-1: 40\nspi-1: 8F\nspi-1: 40\nspi-1: 8F\n", "with one byte a line");
    assert_refused("spi-1: 40\nspi-2: C0 06\n",
                   "line 2: it mixes the decoders \"spi-1\" and \"spi-2\"");
    assert_refused("i2c-1: Address write: 80\n", "the address 80 has more than 7 bits");
    assert_refused("i2c-1: Start\n", "it holds no byte");
}

#define SPI "name,type,start_time,duration,\"mosi\",\"miso\"\n"
#define PACKETS "Time [s],Packet ID,MOSI,MISO\n"

TEST(a_table_has_real_times) {
    assert_plays("tm1628",
                 SPI "S,enable,0.001,0,,\nS,result,0.002,0,0x42,0xFF\nS,result,0.003,0,0x00,"
                     "0x09\nS,disable,0.004,0,,\nS,result,0.007,0,,0x8F\n",
                 "2:42>09;7:8F;");
    assert_plays("tm1650",
                 "name;type;start_time;address;read;data\nI;start;0;;;\nI;address;-0.002;0x24;"
                 "false;\nI;data;-0.001;;;0x01\nI;address;0.001;0x27;true;\nI;data;0.002;;;0x44\n",
                 "0:48 01;3:4F>44;");
    assert_plays("tm1628", PACKETS "0.001,0,0x40,\n0.002,1,0xC0,\n0.009,1,0x06,\n",
                 "1:40;2:C0 06;");
    assert_refused(SPI "S,error,0.001,0,,\n", "line 2: the analyzer reports an error");
    assert_refused(SPI "S,result,0.001,0,64,\n", "\"64\" is not a byte such as 0x8F");
    assert_refused(SPI "S,result,0.001,0,0x40,64\n", "\"64\" is not a byte such as 0x8F");
    assert_refused(SPI "S,result,1 s,0,0x40,\n", "\"1 s\" is not a time in seconds");
    assert_refused(PACKETS "0.002,0,0x40,\n0.001,1,0x8F,\n", "line 3: the time goes backwards");
    assert_refused(PACKETS "0.002,0,0xC0,\n0.001,0,0x06,\n", "line 3: the time goes backwards");
    assert_refused(SPI "S,result,0,0,0x40,\nT,result,1,0,0x8F,\n", "line 3: it mixes the decoders");
    assert_refused(PACKETS "3200000000,0,0x40,\n", "limit of 100 years");
}

TEST(the_rows_that_start_and_end_a_transaction_are_believed) {
    assert_plays("tm1628",
                 SPI "S,enable,0,0,,\nS,result,0.001,0,0xC0,\nS,result,0.002,0,0x06,\n"
                     "S,result,0.009,0,0x5B,\nS,disable,0.01,0,,\n",
                 "1:C0 06 5B;");
    assert_plays("tm1628", SPI "S,result,0.001,0,0x40,\nS,enable,0,0,,\nS,result,0.001,0,0x8F,\n",
                 "1:40;1:8F;");
    assert_plays("tm1628",
                 SPI "S,enable,0,0,,\nS,result,0.001,0,0xC0,\nS,result,0.002,0,0x06,\n"
                     "S,result,0.009,0,0x8F,\n",
                 "1:C0 06;9:8F;");
}

/* Every chip takes a clock of 1 MHz. */
TEST(the_edges_that_are_made_up_are_500_ns_apart) {
    assert_string_equal(
        read_capture("spi-1: 81\n", (segsim_reader_settings){0})->changes,
        "CLK,DIO,STB 0:111 500:110 1000:010 1500:110 2000:000 2500:100 3000:000 3500:100 4000:000 "
        "4500:100 5000:000 5500:100 6000:000 6500:100 7000:000 7500:100 8000:010 8500:110 "
        "9000:111");
}

TEST(a_two_wire_log_ends_with_a_stop) {
    const text_capture *read = read_capture("i2c-1: Data write: 8F\n", (segsim_reader_settings){0});
    assert_string_equal(strstr(read->changes, " 9000:"),
                        " 9000:00 9500:10 10000:00 10500:10 11000:11");
    assert_int_equal(read->reader.known_until, 11000);
}

TEST(with_no_borders_a_gap_over_one_and_a_half_of_the_shortest_ends_a_transaction) {
    assert_plays("tm1628",
                 PACKETS "0.000,0,0xC0,\n0.002,0,0x06,\n0.005,0,0x5B,\n0.008000001,0,0x8F,\n",
                 "0:C0 06 5B;8:8F;");
    const text_capture *read =
        read_capture(PACKETS "0.001,0,0xC0,\n0.003,0,0x06,\n", (segsim_reader_settings){0});
    assert_contains(read->notes, "more than 3 ms apart");
    assert_contains(read->notes, "Only the start of each transaction has its real time");
    assert_int_equal(read->reader.resolution, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_transactions_and_each_picture_gets_250_ms),
        cmocka_unit_test(sigrok_names_each_line),
        cmocka_unit_test(a_table_has_real_times),
        cmocka_unit_test(the_rows_that_start_and_end_a_transaction_are_believed),
        cmocka_unit_test(the_edges_that_are_made_up_are_500_ns_apart),
        cmocka_unit_test(a_two_wire_log_ends_with_a_stop),
        cmocka_unit_test(
            with_no_borders_a_gap_over_one_and_a_half_of_the_shortest_ends_a_transaction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
