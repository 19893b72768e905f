/* A sigrok session's contents: the metadata, a 0, and the samples. They are packed here, since
 * random changes to an archive would only ever test its checksums. */
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "tests/fuzz/support.h"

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *divider = memchr(data, 0, size);
    if (!divider) {
        return 0;
    }
    const size_t sample_bytes = size - (size_t)(divider + 1 - data);
    const size_t first_part = sample_bytes / 3;
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    zip_source_keep(packed);
    add(archive, "metadata", data, (size_t)(divider - data));
    add(archive, "logic-1-2", divider + 1 + first_part, sample_bytes - first_part);
    add(archive, "logic-1-1", divider + 1, first_part);
    add(archive, "old", divider + 1, sample_bytes);
    zip_close(archive);
    fuzz_capture(save(packed));
    zip_source_free(packed);
    return 0;
}
