/* Playing a rig to its end with no window. */
#ifndef SEGSIM_CLI_PLAY_H
#define SEGSIM_CLI_PLAY_H

#include "frontend/cli/progress.h"
#include "frontend/common/arguments.h"
#include "sim/output/journal.h"

/* Plays until the host is done or the user interrupts, finishes the simulation and writes the
 * recordings. `journal`, which has been started, and `progress` may be NULL. */
bool segsim_play(segsim_rig *rig, const segsim_recording_paths *paths, segsim_journal *journal,
                 segsim_progress *progress, segsim_error *error);

/* The whole of a command that plays its one file and prints a report. */
segsim_exit segsim_play_and_report(segsim_rig_opener *open, const segsim_arguments *arguments);

#endif
