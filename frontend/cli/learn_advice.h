/* Leads from a picture that is no clear text to `segsim learn`. */
#ifndef SEGSIM_CLI_LEARN_ADVICE_H
#define SEGSIM_CLI_LEARN_ADVICE_H

#include "frontend/common/arguments.h"

/* After a run of one capture or program. If the first module's board is in doubt, this adds a note
 * with the command that learns it. */
void segsim_advise_on_learning(segsim_testbench *testbench, const segsim_arguments *arguments);

#endif
