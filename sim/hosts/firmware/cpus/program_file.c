#include "sim/hosts/firmware/cpus/program_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_FILE = 32 << 20
};

static bool check_size(size_t size, segsim_error *error) {
    if (size == 0) {
        return SEGSIM_FAIL(error, "it is empty; build the firmware again");
    }
    return size <= LARGEST_FILE ||
           SEGSIM_FAIL(error, "it is larger than the limit of %d MiB; strip it, or name the HEX",
                       LARGEST_FILE >> 20);
}

char *segsim_read_program_file(const char *path, size_t *size, segsim_error *error) {
    FILE *file = fopen(path, "rb");
    /* Pages that the file does not fill are never touched. */
    char *bytes = file ? malloc(LARGEST_FILE + 1) : NULL;
    *size = bytes ? fread(bytes, 1, LARGEST_FILE + 1, file) : 0;
    const bool is_read =
        bytes && !ferror(file)
            ? check_size(*size, error)
            : SEGSIM_FAIL(error, "cannot read it: %s; check the path", strerror(errno));
    if (file) {
        fclose(file);
    }
    if (!is_read) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

bool segsim_is_elf(const char *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "\177ELF", 4) == 0;
}
