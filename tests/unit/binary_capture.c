#include "tests/unit/binary_capture.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#include "sim/hosts/capture/formats/formats.h"
#include "tests/unit/heap.h"

static char folder[512];

void empty_scratch_folder(void) {
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        if (*entry->d_name != '.') {
            remove(scratch_path(entry->d_name));
        }
    }
    if (listing) {
        closedir(listing);
    }
}

static void remove_folder(void) {
    empty_scratch_folder();
    rmdir(folder);
}

const char *scratch_path(const char *name) {
    static char path[2 * sizeof folder];
    if (!*folder) {
        const char *parent = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/segsim-test-XXXXXX", parent ? parent : "/tmp");
        assert_non_null(mkdtemp(folder));
        atexit(remove_folder);
    }
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

const char *write_scratch_file(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    remove(path);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *write_archive(const member *members) {
    const char *path = scratch_path("session");
    remove(path);
    zip_t *archive = zip_open(path, ZIP_CREATE, NULL);
    for (const member *each = members; each->name; each++) {
        const zip_int64_t index = zip_file_add(
            archive, each->name, zip_source_buffer(archive, each->bytes, each->size, 0), 0);
        assert_true(index >= 0);
        zip_set_file_compression(archive, (zip_uint64_t)index,
                                 each->deflated ? ZIP_CM_DEFLATE : ZIP_CM_STORE, each->deflated);
    }
    assert_int_equal(zip_close(archive), 0);
    return path;
}

const text_capture *read_path(const char *path) {
    return read_capture_file(path, (segsim_reader_settings){0});
}

segsim_reader *open_watching_all(const char *path) {
    segsim_error error = {""};
    segsim_reader *reader = segsim_reader_open(path, &(segsim_reader_settings){0}, &error);
    assert_string_equal(error.message, "");
    for (size_t i = 0; i < reader->signal_count; i++) {
        reader->watched[reader->watched_count++].signal = &reader->signals[i];
        reader->kept |= segsim_channel_bit(i);
    }
    reader->watch(reader);
    return reader;
}

static void read_again(const void *path) {
    read_path(path);
}

void assert_reading_frees_all(const char *path) {
    assert_frees_all(read_again, path);
}

const char *falsify_entry(const char *name, entry_field field, uint32_t value) {
    enum {
        NAME_OFFSET = 46
    };
    static blob archive;
    FILE *file = fopen(scratch_path("session"), "rb");
    assert_non_null(file);
    const size_t size = fread(archive.bytes, 1, sizeof archive.bytes, file);
    fclose(file);
    size_t entry = size - NAME_OFFSET;
    while (memcmp(archive.bytes + entry, "PK\1\2", 4) != 0 ||
           memcmp(archive.bytes + entry + NAME_OFFSET, name, strlen(name)) != 0) {
        assert_true(entry-- > 0);
    }
    archive.size = entry + field;
    put_number(&archive, field == ENTRY_METHOD ? 2 : 4, value);
    return write_scratch_file("session", archive.bytes, size);
}

void put_text(blob *to, const char *text) {
    for (; *text; text++) {
        put_number(to, 1, (uint8_t)*text);
    }
}

void put_number(blob *to, size_t size, uint64_t number) {
    if (to->size + size > sizeof to->bytes) {
        fail_msg("the blob is full");
    }
    for (size_t i = 0; i < size; i++, number >>= 8) {
        to->bytes[to->size++] = (uint8_t)number;
    }
}

void put_double(blob *to, double number) {
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    put_number(to, sizeof bits, bits);
}
