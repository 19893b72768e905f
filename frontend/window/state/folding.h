/* Shortens a list of scenario steps without changing what it does. */
#ifndef SEGSIM_WINDOW_FOLDING_H
#define SEGSIM_WINDOW_FOLDING_H

#include <cjson/cJSON.h>

/* Steps that come round again and again, as a host's polling does, become one "repeat". */
void segsim_fold_repeats(cJSON *steps);

#endif
