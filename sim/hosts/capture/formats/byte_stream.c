#include "sim/hosts/capture/formats/byte_stream.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/base/clock.h"
#include "sim/base/folder.h"

enum {
    MAX_TEXT_MIB = 1
};

static bool fail_damaged(const char *name, const char *cause, segsim_error *error) {
    return SEGSIM_FAIL(error, "%s: it is damaged (%s); save the capture again", name, cause);
}

bool segsim_bytes_open_file(segsim_byte_stream *bytes, const char *path, segsim_error *error) {
    snprintf(bytes->name, sizeof bytes->name, "%s", segsim_base_name(path));
    /* Opening a pipe could wait for ever. */
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return SEGSIM_FAIL(error, "%s: this is not a plain file; save the capture again",
                           bytes->name);
    }
    bytes->size = (uint64_t)status.st_size;
    bytes->file = fopen(path, "rb");
    return bytes->file || SEGSIM_FAIL(error, "%s: cannot open it: %s; make it readable",
                                      bytes->name, strerror(errno));
}

static void name_member(segsim_byte_stream *bytes, size_t index) {
    if (bytes->numbered) {
        snprintf(bytes->name, sizeof bytes->name, "%s%zu", bytes->prefix,
                 bytes->first_number + index);
    } else {
        snprintf(bytes->name, sizeof bytes->name, "%s", bytes->prefix);
    }
}

/* The archive's directory gives the sizes, so that a refusal needs no unpacking. */
static bool measure(segsim_byte_stream *bytes, segsim_error *error) {
    for (size_t index = 0; index < bytes->member_count; index++) {
        zip_stat_t status;
        name_member(bytes, index);
        if (zip_stat(bytes->archive, bytes->name, 0, &status) != 0) {
            return fail_damaged(bytes->name, "these samples are missing", error);
        }
        if (__builtin_add_overflow(bytes->size, status.size, &bytes->size)) {
            return fail_damaged(bytes->name, "its size is impossible", error);
        }
    }
    return true;
}

bool segsim_bytes_open_member(segsim_byte_stream *bytes, zip_t *archive, const char *name,
                              segsim_error *error) {
    snprintf(bytes->prefix, sizeof bytes->prefix, "%s", name);
    bytes->archive = archive;
    bytes->member_count = 1;
    return measure(bytes, error);
}

bool segsim_bytes_open_series(segsim_byte_stream *bytes, zip_t *archive, const char *prefix,
                              size_t first_number, segsim_error *error) {
    const size_t length = strlen(prefix);
    size_t count = 0;
    for (zip_int64_t i = zip_get_num_entries(archive, 0); i-- > 0;) {
        const char *name = zip_get_name(archive, (zip_uint64_t)i, 0);
        count += name && strncmp(name, prefix, length) == 0 && name[length];
    }
    snprintf(bytes->prefix, sizeof bytes->prefix, "%s", prefix);
    bytes->archive = archive;
    bytes->numbered = true;
    bytes->first_number = first_number;
    bytes->member_count = segsim_max(count, 1);
    return measure(bytes, error);
}

void segsim_bytes_close(segsim_byte_stream *bytes) {
    segsim_zip_member_close(&bytes->member);
    if (bytes->file) {
        fclose(bytes->file);
    }
}

void segsim_bytes_rewind(segsim_byte_stream *bytes) {
    segsim_zip_member_close(&bytes->member);
    bytes->members_opened = bytes->offset = bytes->next = bytes->end = 0;
}

static bool unpack(segsim_byte_stream *bytes, segsim_error *error) {
    segsim_zip_member *member = &bytes->member;
    while (bytes->end < SEGSIM_BYTE_BUFFER &&
           (member->file || bytes->members_opened < bytes->member_count)) {
        const char *fault = NULL;
        size_t size = 0;
        if (!member->file) {
            name_member(bytes, bytes->members_opened++);
            fault = segsim_zip_member_open(member, bytes->archive, bytes->name);
        }
        if (!fault) {
            fault = segsim_zip_member_read(member, bytes->buffer + bytes->end,
                                           SEGSIM_BYTE_BUFFER - bytes->end, &size);
        }
        if (fault) {
            return fail_damaged(bytes->name, fault, error);
        }
        if (size == 0) {
            segsim_zip_member_close(member);
        }
        bytes->end += size;
    }
    return true;
}

bool segsim_bytes_refill(segsim_byte_stream *bytes, segsim_error *error) {
    bytes->offset += bytes->next;
    bytes->end -= bytes->next;
    memmove(bytes->buffer, bytes->buffer + bytes->next, bytes->end);
    bytes->next = 0;
    if (bytes->file) {
        bytes->end +=
            fread(bytes->buffer + bytes->end, 1, SEGSIM_BYTE_BUFFER - bytes->end, bytes->file);
    } else if (!unpack(bytes, error)) {
        return false;
    }
    const uint64_t read = bytes->offset + bytes->end;
    return (bytes->end == SEGSIM_BYTE_BUFFER ? read <= bytes->size : read == bytes->size) ||
           fail_damaged(bytes->name, "its length is not the stated one", error);
}

bool segsim_bytes_expect(const segsim_byte_stream *bytes, uint64_t count, size_t size,
                         segsim_error *error) {
    return count <= (bytes->size - segsim_bytes_position(bytes)) / size ||
           fail_damaged(bytes->name, "it is cut short", error);
}

bool segsim_bytes_take(segsim_byte_stream *bytes, size_t size, uint64_t *number,
                       segsim_error *error) {
    if (bytes->end - bytes->next < size &&
        !(segsim_bytes_expect(bytes, 1, size, error) && segsim_bytes_refill(bytes, error))) {
        return false;
    }
    *number = segsim_little_endian(bytes->buffer + bytes->next, size);
    bytes->next += size;
    return true;
}

bool segsim_bytes_take_double(segsim_byte_stream *bytes, double *number, segsim_error *error) {
    uint64_t bits = 0;
    const bool taken = segsim_bytes_take(bytes, sizeof bits, &bits, error);
    memcpy(number, &bits, sizeof bits);
    return taken;
}

bool segsim_bytes_skip(segsim_byte_stream *bytes, uint64_t count, size_t size,
                       segsim_error *error) {
    if (!segsim_bytes_expect(bytes, count, size, error)) {
        return false;
    }
    const uint64_t target = segsim_bytes_position(bytes) + count * size;
    while (target > bytes->offset + bytes->end) {
        bytes->next = bytes->end;
        if (!segsim_bytes_refill(bytes, error)) {
            return false;
        }
    }
    bytes->next = (size_t)(target - bytes->offset);
    return true;
}

bool segsim_archive_has(zip_t *archive, const char *name) {
    return zip_name_locate(archive, name, 0) >= 0;
}

static bool copy_text(segsim_byte_stream *bytes, char *text, segsim_error *error) {
    do {
        bytes->next = bytes->end;
        if (!segsim_bytes_refill(bytes, error)) {
            return false;
        }
        memcpy(text + bytes->offset, bytes->buffer, bytes->end);
    } while (bytes->end);
    text[bytes->size] = '\0';
    return true;
}

char *segsim_archive_text(zip_t *archive, const char *name, segsim_error *error) {
    segsim_byte_stream bytes = {0};
    if (!segsim_bytes_open_member(&bytes, archive, name, error)) {
        return NULL;
    }
    if (bytes.size > MAX_TEXT_MIB << 20) {
        segsim_error_set(error, "%s: it is past the limit of %d MiB; export the capture as CSV",
                         name, MAX_TEXT_MIB);
        return NULL;
    }
    char *text = malloc(bytes.size + 1);
    if (!(text ? copy_text(&bytes, text, error) : SEGSIM_FAIL(error, "out of memory"))) {
        free(text);
        text = NULL;
    }
    segsim_bytes_close(&bytes);
    return text;
}
