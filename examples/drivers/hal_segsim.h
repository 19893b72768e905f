/* The drivers' pins on a simulated chip, and as much of a test framework as the tests need. */
#ifndef HAL_SEGSIM_H
#define HAL_SEGSIM_H

#include <segsim.h>

/* Wires the HAL to a new chip on a plain board. */
segsim_device *test_begin(const char *chip);

#define CHECK(condition) test_check(condition, #condition, __FILE__, __LINE__)
void test_check(bool passed, const char *condition, const char *file, int line);

/* Fails on any diagnostic, even a note. Returns the exit status. */
int test_end(void);

#endif
