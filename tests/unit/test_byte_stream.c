/* Binary data through a buffer: from a file, and from stored or deflated members of an archive. */
#include "tests/unit/binary_capture.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/random.h"
#include "sim/hosts/capture/formats/byte_stream.h"

enum {
    BUFFER = SEGSIM_BYTE_BUFFER,
    DATA_SIZE = 3 * BUFFER,
};

static uint8_t data[DATA_SIZE];
static segsim_byte_stream stream;
static segsim_error error;
static zip_t *archive;

static void make_data(void) {
    segsim_random random = {.state = 1};
    for (size_t i = 0; i < sizeof data; i += sizeof(uint64_t)) {
        const uint64_t word = segsim_random_next(&random);
        memcpy(data + i, &word, sizeof word);
    }
}

static void open_archive(const char *path) {
    archive = zip_open(path, ZIP_RDONLY, NULL);
    assert_non_null(archive);
}

static void close_all(void) {
    segsim_bytes_close(&stream);
    memset(&stream, 0, sizeof stream);
    zip_discard(archive);
    archive = NULL;
}

static void assert_takes(size_t position, size_t size) {
    uint64_t number = 0;
    assert_true(segsim_bytes_take(&stream, size, &number, &error));
    for (size_t i = 0; i < sizeof number; i++) {
        assert_int_equal(number >> 8 * i & 0xFF, i < size ? data[position + i] : 0);
    }
}

/* Numbers lie across the buffer's ends, a skip passes a whole buffer, and the last byte is read. */
static void assert_stream_holds_data(void) {
    const uint64_t start = segsim_bytes_position(&stream);
    uint64_t number = 0;
    assert_int_equal(stream.size - start, DATA_SIZE);
    assert_takes(0, 3);
    assert_true(segsim_bytes_skip(&stream, (BUFFER - 8) / 2, 2, &error));
    assert_takes(BUFFER - 5, 8);
    assert_takes(BUFFER + 3, 1);
    assert_true(segsim_bytes_skip(&stream, 2 * BUFFER - 13, 1, &error));
    assert_int_equal(segsim_bytes_position(&stream) - start, DATA_SIZE - 9);
    assert_takes(DATA_SIZE - 9, 1);
    assert_true(segsim_bytes_expect(&stream, 2, 4, &error));
    assert_false(segsim_bytes_expect(&stream, 3, 3, &error));
    assert_false(segsim_bytes_skip(&stream, 9, 1, &error));
    assert_takes(DATA_SIZE - 8, 8);
    assert_false(segsim_bytes_take(&stream, 1, &number, &error));
    assert_contains(error.message, ": it is damaged (it is cut short)");
    assert_true(segsim_bytes_refill(&stream, &error));
    assert_int_equal(stream.end, 0);
}

TEST(a_file_is_read_across_its_buffers) {
    make_data();
    const char *path = write_scratch_file("data", data, sizeof data);
    assert_true(segsim_bytes_open_file(&stream, path, &error));
    assert_stream_holds_data();
    close_all();

    /* As if 4 GiB had been read before. */
    assert_true(segsim_bytes_open_file(&stream, path, &error));
    stream.offset = UINT64_C(1) << 32;
    stream.size += stream.offset;
    assert_stream_holds_data();
    close_all();
}

TEST(only_a_plain_file_is_opened) {
    assert_false(segsim_bytes_open_file(&stream, "/dev/null", &error));
    assert_contains(error.message, "null: this is not a plain file");
    assert_false(segsim_bytes_open_file(&stream, scratch_path("absent"), &error));
    assert_contains(error.message, "absent: this is not a plain file");
}

TEST(numbered_members_are_read_end_to_end_in_the_order_of_their_numbers) {
    make_data();
    open_archive(ARCHIVE({"m/8", data + 1001, BUFFER + 1, false}, {"M/5", data, 9, true},
                         MEMBER("M/7", "another"), MEMBER("m/", ""), {"m/6", data, 0, true},
                         {"m/7", data + 1, 1000, true}, {"m/5", data, 1, false},
                         {"m/9", data + BUFFER + 1002, 2 * BUFFER - 1002, true}));
    assert_true(segsim_bytes_open_series(&stream, archive, "m/", 5, &error));
    assert_takes(0, 8);
    segsim_bytes_rewind(&stream);
    assert_stream_holds_data();
    assert_true(segsim_archive_has(archive, "m/8"));
    assert_false(segsim_archive_has(archive, "M/8"));
    close_all();
}

TEST(a_missing_member_is_named) {
    open_archive(ARCHIVE(MEMBER("m1", "a"), MEMBER("m3", "c")));
    assert_false(segsim_bytes_open_series(&stream, archive, "m", 1, &error));
    assert_contains(error.message, "m2: it is damaged (these samples are missing)");
    assert_null(segsim_archive_text(archive, "text", &error));
    assert_contains(error.message, "text: it is damaged");
    close_all();
}

/* The text of the member "m", or else the error. */
static void assert_text_of(const char *path, const char *fragment) {
    open_archive(path);
    char *text = segsim_archive_text(archive, "m", &error);
    assert_contains(text ? text : error.message, fragment);
    free(text);
    close_all();
}

TEST(a_damaged_member_is_refused) {
    static const char text[] = "one two one two one two one two one two one two";
    const uint32_t size = sizeof text - 1;
    for (int deflated = 0; deflated <= 1; deflated++) {
        const member whole = {"m", text, size, deflated};
        assert_text_of(ARCHIVE(whole), text);
        assert_text_of(falsify_entry("m", ENTRY_CRC, 1), "m: it is damaged (CRC error)");
        ARCHIVE(whole);
        assert_text_of(falsify_entry("m", ENTRY_SIZE, size + 1), "m: it is damaged");
        assert_text_of(falsify_entry("m", ENTRY_SIZE, size - 1), "m: it is damaged");
        ARCHIVE(whole);
        assert_text_of(falsify_entry("m", ENTRY_PACKED_SIZE, 5), "m: it is damaged");
        assert_text_of(falsify_entry("m", ENTRY_METHOD, 77), "(Compression method not supported)");
    }
    /* No deflated block has the type 3. */
    ARCHIVE(MEMBER("m", "\7\7\7\7"));
    assert_text_of(falsify_entry("m", ENTRY_METHOD, ZIP_CM_DEFLATE), "m: it is damaged");
}

TEST(a_member_that_is_longer_than_stated_is_refused_at_once) {
    memset(data, 0, sizeof data);
    ARCHIVE({"m", data, sizeof data, true});
    open_archive(falsify_entry("m", ENTRY_SIZE, 2 * BUFFER - 1));
    assert_true(segsim_bytes_open_member(&stream, archive, "m", &error));
    assert_true(segsim_bytes_skip(&stream, BUFFER, 1, &error));
    assert_false(segsim_bytes_skip(&stream, 1, 1, &error));
    assert_contains(error.message, "m: it is damaged");
    close_all();
}

TEST(a_text_may_have_one_mebibyte) {
    enum {
        MIB = 1 << 20
    };
    static char text[MIB + 1];
    memset(text, 'a', sizeof text);
    text[MIB - 1] = 'z';
    open_archive(ARCHIVE({"m", text, MIB, true}));
    char *read = segsim_archive_text(archive, "m", &error);
    assert_non_null(read);
    assert_int_equal(memcmp(read, text, MIB), 0);
    assert_int_equal(read[MIB], 0);
    free(read);
    close_all();
    assert_text_of(falsify_entry("m", ENTRY_SIZE, MIB + 1), "m: it is past the limit of 1 MiB");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_is_read_across_its_buffers),
        cmocka_unit_test(only_a_plain_file_is_opened),
        cmocka_unit_test(numbered_members_are_read_end_to_end_in_the_order_of_their_numbers),
        cmocka_unit_test(a_missing_member_is_named),
        cmocka_unit_test(a_damaged_member_is_refused),
        cmocka_unit_test(a_member_that_is_longer_than_stated_is_refused_at_once),
        cmocka_unit_test(a_text_may_have_one_mebibyte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
