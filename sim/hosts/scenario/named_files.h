/* The files that a scenario names, found without opening it, so that a faulty one is covered. */
#ifndef SEGSIM_SCENARIO_NAMED_FILES_H
#define SEGSIM_SCENARIO_NAMED_FILES_H

#include "sim/testbench/options.h"

/* Refuses an output that is the scenario, a file that it or the options name, or a source file of
 * its program. It also refuses if the scenario is not JSON, as its inputs are then unknown. */
bool segsim_check_not_named(const char *output, const char *scenario, const segsim_options *options,
                            segsim_error *error);

#endif
