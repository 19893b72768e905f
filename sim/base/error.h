/* Errors are returned, never printed: a function that can fail returns false or NULL and fills in
 * its last argument. A message reads "file: place: cause; cure". */
#ifndef SEGSIM_BASE_ERROR_H
#define SEGSIM_BASE_ERROR_H

#include <stdbool.h>

#define SEGSIM_PRINTF(format_index)                                                                \
    __attribute__((format(printf, format_index, (format_index) + 1)))

typedef struct segsim_error {
    char message[2048];
} segsim_error;

void segsim_error_set(segsim_error *error, const char *format, ...) SEGSIM_PRINTF(2);

/* Puts "<place>: " before the message, as the error passes a caller that knows where it was. */
void segsim_error_locate(segsim_error *error, const char *format, ...) SEGSIM_PRINTF(2);

/* The same as expressions that are false, for `return SEGSIM_FAIL(error, ...)`. They are macros so
 * that the static analyser sees the value. */
#define SEGSIM_FAIL(...) (segsim_error_set(__VA_ARGS__), false)
#define SEGSIM_FAIL_AT(...) (segsim_error_locate(__VA_ARGS__), false)

#endif
