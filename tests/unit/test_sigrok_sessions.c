/* Sessions of sigrok, and exactly the changes that each holds. */
#include "tests/unit/binary_capture.h"

#include <stdio.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/formats.h"
#include "tests/unit/random_wave.h"

#define DEVICE(lines) MEMBER("metadata", "[device 1]\nsamplerate=1 MHz\n" lines)
#define LOGIC(unit, probes) DEVICE("capturefile=logic-1\nunitsize=" unit "\n" probes)

static blob samples;

TEST(a_session_has_a_bit_for_each_probe) {
    const text_capture *read =
        SESSION(LOGIC("1", "probe1=A\nprobe9=C\nprobe8=B\nprobe0=D\nprobe2x=E\nother3=F\nprobe=G"),
                MEMBER("logic-1-1", "\x81\x83\x01"), MEMBER("logic-1-2", "\x01\x80"));
    assert_string_equal(read->changes, "A,B 0:11 2000:10 4000:01");
    assert_contains(read->notes, "those after probe8 were left out");
    assert_int_equal(read->reader.sample_hz, 1000000);
    read = SESSION(LOGIC("2", "probe9=A\nprobe16=B\nprobe17=D\n[device 2]\nprobe1=C\n"),
                   MEMBER("logic-1", "\0\x81\xFF\x81\0\x80\0"));
    assert_string_equal(read->changes, "A,B 0:11 2000:01");
    assert_contains(read->notes, "those after probe16 were left out");
    assert_reading_frees_all(scratch_path("session"));
}

TEST(the_first_device_that_has_samples_is_read) {
    assert_string_equal(SESSION(MEMBER("metadata", "[global]\nanalog0=Z\n[device 1]\n"
                                                   " samplerate = 2 MHz \r\ncapturefile = l\r\n"
                                                   "unitsize=2\nunitsize=1\nprobe1 = A"),
                                MEMBER("l", "\1\0"))
                            ->changes,
                        "A 0:1 500:0");
}

static member metadata_of(size_t unit, size_t second_probe) {
    static char text[200];
    snprintf(text, sizeof text,
             "[device 1]\nsamplerate=1 MHz\ncapturefile=l\nunitsize=%zu\nprobe1=A\nprobe%zu=B\n"
             "probe%zu=C\n",
             unit, second_probe, 8 * unit);
    return (member){"metadata", text, strlen(text), false};
}

TEST(a_sample_may_have_up_to_128_bytes) {
    static const size_t units[] = {1, 2, 3, 4, 5, 7, 8, 9, 10, 128};
    for (size_t i = 0; i < SEGSIM_COUNT(units); i++) {
        const size_t unit = units[i];
        memset(samples.bytes, 0, 20 * unit);
        samples.bytes[9 * unit] = 1;
        samples.bytes[20 * unit - 1] = 0x80;
        assert_string_equal(
            SESSION(metadata_of(unit, 2), {"l", samples.bytes, 20 * unit, false})->changes,
            "A,B,C 0:000 9000:100 10000:000 19000:001");
        const text_capture *cut =
            SESSION(metadata_of(unit, 2), {"l", samples.bytes, 20 * unit - 1, false});
        assert_string_equal(cut->changes, "A,B,C 0:000 9000:100 10000:000");
        assert_int_equal(cut->reader.known_until, 19000);
    }
    assert_contains(SESSION(metadata_of(129, 2), MEMBER("l", "\1"))->error.message,
                    "metadata: unitsize \"129\" is not from 1 to 128");
    assert_contains(SESSION(LOGIC("0", "probe1=A\n"), MEMBER("logic-1", "\1"))->error.message,
                    "unitsize \"0\" is not from 1 to 128");
}

/* The probe beside the first has noise, and the chunks end inside samples. */
TEST(a_long_session_is_read_back) {
    static const size_t units[] = {1, 3, 8, 9};
    for (size_t i = 0; i < SEGSIM_COUNT(units); i++) {
        const size_t unit = units[i];
        const size_t middle = 4 * unit;
        const wave *sent = random_wave(7000 / unit, 60);
        const size_t size = sent->ticks[sent->count] * unit;
        memset(samples.bytes, 0, size);
        for (size_t change = 0, tick = 0; tick * unit < size; tick++) {
            change += tick == sent->ticks[change + 1];
            const unsigned levels = sent->levels[change];
            uint8_t *sample = samples.bytes + tick * unit;
            sample[0] = (uint8_t)((levels & 1) | (tick % 50 ? 0 : 2));
            sample[middle / 8] |= (uint8_t)((levels >> 1 & 1) << middle % 8);
            sample[unit - 1] |= (uint8_t)(levels >> 2 << 7);
        }
        assert_holds_wave(ARCHIVE(metadata_of(unit, middle + 1),
                                  {"l-1", samples.bytes, 70001, false},
                                  {"l-2", samples.bytes + 70001, size - 70001, false}),
                          sent, i % 2 ? 6 : 1, 0);
    }
}

/* So the window stays alive, and Ctrl-C is heard. */
TEST(a_long_idle_time_is_read_in_pieces) {
    segsim_error error;
    segsim_sample list[2];
    segsim_samples read = {list, 0, SEGSIM_COUNT(list)};
    memset(samples.bytes, 0, sizeof samples.bytes);
    segsim_reader *reader = open_watching_all(
        ARCHIVE(metadata_of(1, 2), {"l", samples.bytes, sizeof samples.bytes, true}));
    size_t pieces = 0;
    for (; !reader->ended; pieces++) {
        assert_true(reader->read(reader, &read, &error));
    }
    segsim_reader_close(reader);
    assert_in_range(pieces, 4, 8);
    assert_int_equal(read.count, 1);
}

/* 0 V and 4 V as floats. An edge passes 2 V and the hysteresis at 65 % of a step. */
#define LOW "\0\0\0\0"
#define HIGH "\0\0\x80\x40"
#define STEP_UP LOW LOW LOW HIGH HIGH HIGH

TEST(only_analog_channels_that_were_recorded_are_read) {
    assert_string_equal(SESSION(DEVICE("analog1=A\nanalog2=B\nanalog0=C\n"),
                                MEMBER("analog-1-1-1", STEP_UP), MEMBER("analog-1-0", STEP_UP))
                            ->changes,
                        "A 0:0 2651:1");
    assert_string_equal(SESSION(DEVICE("analog1=A\n[device 2]\nanalog2=B\n"),
                                MEMBER("analog-1-1", STEP_UP), MEMBER("analog-1-2", STEP_UP))
                            ->changes,
                        "A 0:0 2651:1");
    assert_reading_frees_all(scratch_path("session"));
}

TEST(analog_and_logic_edges_of_one_sample_share_a_time) {
    const text_capture *read =
        SESSION(LOGIC("1", "probe1=A\nanalog2=A\nanalog3=B\n"), MEMBER("logic-1", "\1\1\1\0\0\1"),
                MEMBER("analog-1-2", STEP_UP), MEMBER("analog-1-3", STEP_UP));
    assert_string_equal(read->changes, "A,A analog,B 0:100 2651:011 5000:111");
    assert_string_equal(read->notes, "");
}

TEST(an_analog_channel_is_read_across_its_buffers) {
    enum {
        IN_BUFFER = SEGSIM_BYTE_BUFFER / sizeof(float)
    };
    static float volts[2 * IN_BUFFER + 2];
    for (size_t i = 0; i < SEGSIM_COUNT(volts); i++) {
        volts[i] = (i >= 1 && i < IN_BUFFER) || i == SEGSIM_COUNT(volts) - 1 ? 4 : 0;
    }
    const text_capture *read =
        SESSION(DEVICE("analog1=A\n"), {"analog-1-1-1", volts, 1001, false},
                {"analog-1-1-2", (const char *)volts + 1001, sizeof volts - 1001, false});
    assert_string_equal(read->changes, "A 0:0 651:1 16383651:0 32768651:1");
    assert_int_equal(read->reader.known_until, 32770000);
    assert_contains(read_path(falsify_entry("analog-1-1-2", ENTRY_CRC, 1))->error.message,
                    "analog-1-1-2: it is damaged (CRC error)");
}

static int64_t length_at_opening(const char *path) {
    segsim_reader *reader = open_watching_all(path);
    const int64_t length = reader->known_until;
    segsim_reader_close(reader);
    return length;
}

TEST(the_length_is_known_from_the_start) {
    assert_int_equal(
        length_at_opening(ARCHIVE(DEVICE("analog1=A\n"), MEMBER("analog-1-1", STEP_UP))), 6000);
    assert_int_equal(length_at_opening(ARCHIVE(DEVICE("analog1=A\n"), MEMBER("analog-1-1", ""))),
                     0);
}

TEST(a_long_name_is_cut_to_199_bytes) {
    char text[400] = "";
    segsim_append(text, sizeof text, "samplerate=1 Hz\ncapturefile=l\nunitsize=1\nprobe1=%0250d\n",
                  0);
    assert_int_equal(
        strlen(SESSION({"metadata", text, strlen(text), false}, MEMBER("l", ""))->changes), 199);
}

TEST(a_channel_that_ends_early_keeps_its_level) {
    static const float volts[200] = {0};
    memset(samples.bytes, 1, 200);
    for (size_t size = 197; size <= 198; size++) {
        const text_capture *read =
            SESSION(LOGIC("1", "probe1=A\nanalog2=B\n"), {"logic-1", samples.bytes, size, false},
                    {"analog-1-2", volts, sizeof volts, false});
        assert_string_equal(read->changes, "A,B 0:10");
        assert_int_equal(read->reader.known_until, 200000);
        assert_int_equal(strstr(read->notes, "logic-1 ends 3 us before the other") != NULL,
                         size == 197);
        assert_int_equal(read->reader.note_count, size == 197);
    }
}

TEST(the_user_may_give_the_sample_rate) {
    segsim_question question = {0};
    const char *path =
        ARCHIVE(MEMBER("metadata", "capturefile=l\nunitsize=1\nprobe1=A\n"), MEMBER("l", "\1\0"));
    assert_contains(
        read_capture_file(path, (segsim_reader_settings){.question = &question})->error.message,
        "metadata: it has no usable sample rate");
    assert_int_equal(question.kind, SEGSIM_ASKS_SAMPLE_RATE);
    path = ARCHIVE(LOGIC("1", "probe1=A\n"), MEMBER("logic-1", "\1\0"));
    assert_string_equal(read_capture_file(path, (segsim_reader_settings){.sample_hz = 4})->changes,
                        "A 0:1 250000000:0");
}

static const char *refusal_to_open(const char *path) {
    static segsim_error error;
    segsim_reader *reader = segsim_reader_open(path, &(segsim_reader_settings){0}, &error);
    const bool opened = reader;
    segsim_reader_close(reader);
    return opened ? "" : error.message;
}

TEST(a_session_may_last_100_years) {
    const uint32_t seconds = SEGSIM_MAX_TIME / SEGSIM_SECOND;
    ARCHIVE(LOGIC("1", "probe1=A\nsamplerate=1 Hz\n"), MEMBER("logic-1", "\1"));
    assert_string_equal(refusal_to_open(falsify_entry("logic-1", ENTRY_SIZE, seconds)), "");
    assert_contains(refusal_to_open(falsify_entry("logic-1", ENTRY_SIZE, seconds + 1)),
                    "it lasts longer than the limit of 100 years");
}

TEST(a_session_may_unpack_to_16_gibibytes) {
    static const char *const large[] = {"l-1", "l-2", "l-3", "l-4", "analog-1-2"};
    ARCHIVE(DEVICE("capturefile=l\nunitsize=1\nprobe1=A\nanalog2=B\n"), MEMBER("l-1", "\1"),
            MEMBER("l-2", "\1"), MEMBER("l-3", "\1"), MEMBER("l-4", "\1"),
            MEMBER("analog-1-2", "\1"));
    for (size_t i = 0; i < SEGSIM_COUNT(large); i++) {
        falsify_entry(large[i], ENTRY_SIZE, i < 4 ? 7U << 29 : 1U << 31);
    }
    assert_string_equal(refusal_to_open(scratch_path("session")), "");
    assert_contains(refusal_to_open(falsify_entry("analog-1-2", ENTRY_SIZE, (1U << 31) + 1)),
                    "its samples unpack to more than the limit of 16 GiB");
}

TEST(a_damaged_session_is_refused) {
    assert_contains(SESSION(DEVICE("probe1=A\nanalog1=B\n"))->error.message,
                    "it names no channel that has samples");
    assert_contains(SESSION(LOGIC("1", "probe1=A\n"))->error.message, "logic-1-1: it is damaged");
    assert_reading_frees_all(scratch_path("session"));
    assert_contains(SESSION(LOGIC("1", "probe1=A\nanalog2=B\n"), MEMBER("logic-1", "\1"),
                            MEMBER("analog-1-2-1", LOW), MEMBER("analog-1-2-3", LOW))
                        ->error.message,
                    "analog-1-2-2: it is damaged");
    ARCHIVE(LOGIC("1", "probe1=A\n"), MEMBER("logic-1", "\1\0"));
    const text_capture *read = read_path(falsify_entry("logic-1", ENTRY_CRC, 1));
    assert_string_equal(read->changes, "A");
    assert_contains(read->error.message, "logic-1: it is damaged (CRC error)");
    assert_contains(read_path(falsify_entry("metadata", ENTRY_CRC, 1))->error.message,
                    "metadata: it is damaged (CRC error)");
}

TEST(a_session_with_no_samples_has_no_changes) {
    const text_capture *read = SESSION(LOGIC("1", "probe1=A\nanalog2=B\n"), MEMBER("logic-1", ""),
                                       MEMBER("analog-1-2", ""));
    assert_string_equal(read->changes, "A,B");
    assert_true(read->reader.ended);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_session_has_a_bit_for_each_probe),
        cmocka_unit_test(the_first_device_that_has_samples_is_read),
        cmocka_unit_test(a_sample_may_have_up_to_128_bytes),
        cmocka_unit_test(a_long_session_is_read_back),
        cmocka_unit_test(a_long_idle_time_is_read_in_pieces),
        cmocka_unit_test(only_analog_channels_that_were_recorded_are_read),
        cmocka_unit_test(analog_and_logic_edges_of_one_sample_share_a_time),
        cmocka_unit_test(an_analog_channel_is_read_across_its_buffers),
        cmocka_unit_test(the_length_is_known_from_the_start),
        cmocka_unit_test(a_long_name_is_cut_to_199_bytes),
        cmocka_unit_test(a_channel_that_ends_early_keeps_its_level),
        cmocka_unit_test(the_user_may_give_the_sample_rate),
        cmocka_unit_test(a_session_may_last_100_years),
        cmocka_unit_test(a_session_may_unpack_to_16_gibibytes),
        cmocka_unit_test(a_damaged_session_is_refused),
        cmocka_unit_test(a_session_with_no_samples_has_no_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
