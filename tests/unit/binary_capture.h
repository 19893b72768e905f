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
#define SESSION(...) read_path(ARCHIVE(__VA_ARGS__))

/* With no settings. */
const text_capture *read_path(const char *path);

/* Opens a file that must be sound, and watches all its signals. The caller closes it. */
segsim_reader *open_watching_all(const char *path);

/* Reading the file again and again must not make the heap grow. */
void assert_reading_frees_all(const char *path);

/* Where a member's entry in the archive's directory has these fields. */
typedef enum entry_field {
    ENTRY_METHOD = 10,
    ENTRY_CRC = 16,
    ENTRY_PACKED_SIZE = 20,
    ENTRY_SIZE = 24,
} entry_field;

/* Changes a field in the last archive that was written, and returns its path. */
const char *falsify_entry(const char *name, entry_field field, uint32_t value);

/* Start with a size of 0. */
typedef struct blob {
    size_t size;
    uint8_t bytes[1 << 20];
} blob;

void put_text(blob *to, const char *text);
/* Little-endian. */
void put_number(blob *to, size_t size, uint64_t number);
void put_double(blob *to, double number);

#endif
