/* Scenario steps as JSON. */
#ifndef SEGSIM_EXPORT_STEP_JSON_H
#define SEGSIM_EXPORT_STEP_JSON_H

#include "frontend/window/instruments/event_log.h"
#include "sim/hosts/scenario/writer.h"

/* In an array, steps that come round again and again, as a host's polling does, become a "repeat".
 */
void segsim_fold_repeats(cJSON *steps);

/* Makes the steps that follow name this module, if there are several. */
void segsim_set_writer_module(segsim_writer *writer, const segsim_event_log *event_log,
                              size_t module);

/* Writes an array of steps, or one step, as they are, and deletes it. */
void segsim_write_steps(segsim_writer *writer, cJSON *steps);

#endif
