#include "tests/fuzz/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

#include "sim/hosts/capture/capture.h"

static char file_path[] = "/tmp/segsim-fuzz-XXXXXX";

static void remove_file(void) {
    unlink(file_path);
}

const char *fuzz_file(const void *data, size_t size) {
    static int file = -1;
    if (file < 0) {
        file = mkstemp(file_path);
        atexit(remove_file);
    }
    if (pwrite(file, data, size, 0) != (ssize_t)size || ftruncate(file, (off_t)size) != 0) {
        perror(file_path);
        abort();
    }
    return file_path;
}

char *fuzz_text(const uint8_t *data, size_t size) {
    char *text = calloc(size + 1, 1);
    if (!text) {
        abort();
    }
    return memcpy(text, data, size);
}

void fuzz_replay(const char *path, const segsim_options *options) {
    segsim_testbench testbench = {0};
    segsim_error error = {""};
    segsim_host_status status = segsim_open_capture(&testbench, path, options, &error)
                                    ? SEGSIM_HOST_RUNNING
                                    : SEGSIM_HOST_BROKEN;
    while (status == SEGSIM_HOST_RUNNING) {
        status = segsim_testbench_advance(&testbench, &error);
    }
    /* An error names the capture, unless a module's text names a board file that is at fault. */
    const bool blames_module =
        options->module_count && strstr(error.message, "--module ") == error.message;
    if (status == SEGSIM_HOST_BROKEN && !blames_module &&
        strncmp(error.message, path, strlen(path)) != 0) {
        abort();
    }
    segsim_testbench_close(&testbench);
}

void fuzz_capture(const char *path) {
    fuzz_replay(path, &(segsim_options){.display_on = true});
    fuzz_replay(path, &(segsim_options){.chip = "sm1612",
                                        .map = "CLK=0,DIO=1",
                                        .host_drive = true,
                                        .sample_hz = 3000000});
}

static void add(zip_t *archive, const char *name, const uint8_t *data, size_t size) {
    const zip_int64_t index =
        zip_file_add(archive, name, zip_source_buffer(archive, data, size, 0), 0);
    if (index < 0 || zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) != 0) {
        abort();
    }
}

static const char *save(zip_source_t *packed) {
    zip_stat_t status;
    if (zip_source_stat(packed, &status) != 0 || zip_source_open(packed) != 0) {
        abort();
    }
    void *bytes = malloc(status.size);
    if (!bytes || zip_source_read(packed, bytes, status.size) != (zip_int64_t)status.size) {
        abort();
    }
    const char *path = fuzz_file(bytes, status.size);
    free(bytes);
    zip_source_close(packed);
    return path;
}

void fuzz_archive(const fuzz_member *members, size_t count) {
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    zip_source_keep(packed);
    for (size_t i = 0; i < count; i++) {
        add(archive, members[i].name, members[i].data, members[i].size);
    }
    zip_close(archive);
    fuzz_capture(save(packed));
    zip_source_free(packed);
}

void fuzz_split(const uint8_t *data, size_t size, fuzz_member *members, size_t count) {
    static const char divider[] = "\n--\n";
    const size_t length = sizeof divider - 1;
    for (size_t i = 0; i < count; i++) {
        size_t end = 0;
        while (end + length <= size && memcmp(data + end, divider, length) != 0) {
            end++;
        }
        const bool divided = end + length <= size;
        members[i].data = data;
        members[i].size = divided ? end : size;
        data += divided ? end + length : size;
        size -= divided ? end + length : size;
    }
}
