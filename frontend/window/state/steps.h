/* Scenario steps as JSON. */
#ifndef SEGSIM_WINDOW_STEPS_H
#define SEGSIM_WINDOW_STEPS_H

#include "sim/scenario/writer.h"

/* In an array, steps that come round again and again, as a host's polling does, become a "repeat".
 */
void segsim_fold_repeats(cJSON *steps);

/* Writes an array of steps, or one step, and deletes it. */
void segsim_write_steps(segsim_writer *writer, cJSON *steps);

#endif
