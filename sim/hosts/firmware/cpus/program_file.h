/* Reads the file that holds a built program, for whichever CPU. */
#ifndef SEGSIM_CPUS_PROGRAM_FILE_H
#define SEGSIM_CPUS_PROGRAM_FILE_H

#include <stddef.h>

#include "sim/base/error.h"

/* The file's bytes, at least one, for the caller to free. Messages do not name the file. */
char *segsim_read_program_file(const char *path, size_t *size, segsim_error *error);

bool segsim_is_elf(const char *bytes, size_t size);

#endif
