/* Stands in for libFuzzer in an ordinary build: gives a target each file that is named. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "tests/fuzz/support.h"

static bool replay(const char *path) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 ? fopen(path, "rb") : NULL;
    if (!file) {
        return false;
    }
    /* No byte to spare, so that a sanitizer sees a read past the end. */
    const size_t size = (size_t)status.st_size;
    uint8_t *data = malloc(size ? size : 1);
    const bool read = data && fread(data, 1, size, file) == size;
    fclose(file);
    if (read) {
        LLVMFuzzerTestOneInput(data, size);
    }
    free(data);
    return read;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        fputs("This target has no file in its corpus.\n", stderr);
        return EXIT_FAILURE;
    }
    for (int i = 1; i < argc; i++) {
        fprintf(stderr, "%s\n", argv[i]);
        if (!replay(argv[i])) {
            perror("cannot read it");
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
