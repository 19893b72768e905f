/* Makes segsim's own allocations fail, one at a time. Only the programs test_out_of_memory_* may
 * use this, since only they are linked with --wrap. */
#ifndef SEGSIM_TESTS_FAILING_MEMORY_H
#define SEGSIM_TESTS_FAILING_MEMORY_H

#include "tests/unit/support.h"

enum {
    RESULT_SIZE = 8192
};

/* Adds all that it found to the string `result`, or else fails. It frees what it made. */
typedef bool memory_user(const void *context, char result[RESULT_SIZE], segsim_error *error);

/* Does the work with all the memory that it asks for, and the result must hold `fragment`. Then
 * does it again without its first allocation, without its second, and so on. Each time it must give
 * the same result or say "out of memory", and leave no memory or file behind. */
void assert_survives_failing_memory(memory_user *work, const void *context, const char *fragment);

#endif
