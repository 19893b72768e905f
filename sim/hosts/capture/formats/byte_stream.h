/* Binary data of any size, through a buffer: a file, or members of a ZIP archive end to end.
 * Messages name the file or the member. */
#ifndef SEGSIM_FORMATS_BYTE_STREAM_H
#define SEGSIM_FORMATS_BYTE_STREAM_H

#include <stdint.h>
#include <stdio.h>

#include "sim/base/error.h"
#include "sim/hosts/capture/formats/zip_member.h"

enum {
    SEGSIM_BYTE_BUFFER = 64 << 10,
    SEGSIM_MEMBER_NAME = 256,
};

/* Start from {0}. It must be closed even after a failure. */
typedef struct segsim_byte_stream {
    char name[SEGSIM_MEMBER_NAME + 24]; /* of what is being read */
    uint64_t size;                      /* in all, known before anything is unpacked */
    uint64_t offset;                    /* of the buffer's start */
    size_t next;
    size_t end;

    FILE *file;
    zip_t *archive;
    segsim_zip_member member;
    char prefix[SEGSIM_MEMBER_NAME];
    bool numbered;
    size_t first_number;
    size_t member_count;
    size_t members_opened;

    uint8_t buffer[SEGSIM_BYTE_BUFFER + sizeof(uint64_t)]; /* a word may be loaded at any byte */
} segsim_byte_stream;

bool segsim_bytes_open_file(segsim_byte_stream *bytes, const char *path, segsim_error *error);
bool segsim_bytes_open_member(segsim_byte_stream *bytes, zip_t *archive, const char *name,
                              segsim_error *error);
/* The members that are called `prefix` and a number. No number may be missing. */
bool segsim_bytes_open_series(segsim_byte_stream *bytes, zip_t *archive, const char *prefix,
                              size_t first_number, segsim_error *error);
void segsim_bytes_close(segsim_byte_stream *bytes);
/* For an archive's members only. */
void segsim_bytes_rewind(segsim_byte_stream *bytes);

/* Fills the buffer up, behind the bytes from `next` on. It stays short only at the end. */
bool segsim_bytes_refill(segsim_byte_stream *bytes, segsim_error *error);

/* These fail at the end of the data. Numbers are little-endian, of up to eight bytes. */
bool segsim_bytes_take(segsim_byte_stream *bytes, size_t size, uint64_t *number,
                       segsim_error *error);
bool segsim_bytes_take_double(segsim_byte_stream *bytes, double *number, segsim_error *error);
bool segsim_bytes_skip(segsim_byte_stream *bytes, uint64_t count, size_t size, segsim_error *error);

/* Fails unless `count` items of `size` bytes can still follow. */
bool segsim_bytes_expect(const segsim_byte_stream *bytes, uint64_t count, size_t size,
                         segsim_error *error);

static inline uint64_t segsim_bytes_position(const segsim_byte_stream *bytes) {
    return bytes->offset + bytes->next;
}

static inline uint64_t segsim_little_endian(const uint8_t *bytes, size_t size) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) {
        number |= (uint64_t)bytes[i] << 8 * i;
    }
    return number;
}

bool segsim_archive_has(zip_t *archive, const char *name);

/* A small member with a 0 after it, for the caller to free. */
char *segsim_archive_text(zip_t *archive, const char *name, segsim_error *error);

#endif
