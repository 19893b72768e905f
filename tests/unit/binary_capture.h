/* Writes binary files and ZIP archives for the readers' tests, in a folder that goes at exit. */
#ifndef SEGSIM_TESTS_BINARY_CAPTURE_H
#define SEGSIM_TESTS_BINARY_CAPTURE_H

#include "tests/unit/text_capture.h"

/* An empty name is the folder. The path lasts until the next call of a function below. */
const char *scratch_path(const char *name);
const char *write_scratch_file(const char *name, const void *bytes, size_t size);
void empty_scratch_folder(void);

typedef struct member {
    const char *name;
    const void *bytes;
    size_t size;
    bool deflated;
} member;

/* The list ends with a member that has no name. */
const char *write_archive(const member *members);

#define MEMBER(name, text)                                                                         \
    { name, text, sizeof(text) - 1, false }
#define ARCHIVE(...) write_archive((const member[]){__VA_ARGS__, {0}})
#define SESSION(...) read_capture_file(ARCHIVE(__VA_ARGS__), (segsim_reader_settings){0})

/* Start with a size of 0. */
typedef struct blob {
    size_t size;
    uint8_t bytes[256 << 10];
} blob;

void put_text(blob *to, const char *text);
/* Little-endian. */
void put_number(blob *to, size_t size, uint64_t number);
void put_double(blob *to, double number);

#endif
