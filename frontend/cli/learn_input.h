/* What `segsim learn` reads: captures, or programs. */
#ifndef SEGSIM_CLI_LEARN_INPUT_H
#define SEGSIM_CLI_LEARN_INPUT_H

#include "frontend/common/arguments.h"

/* The flags that say how to read a capture or to run a program. Both sets have --map. */
#define SEGSIM_INPUT_FLAGS (SEGSIM_CAPTURE_FLAGS | (SEGSIM_FIRMWARE_FLAGS & ~SEGSIM_FLAG(MAP)))

bool segsim_is_program_input(const segsim_options *options, const char *path);

/* Refuses such a flag if no operand is of its kind. */
bool segsim_check_input_flags(const segsim_arguments *arguments, segsim_error *error);

segsim_testbench_opener segsim_open_learn_input;

#endif
