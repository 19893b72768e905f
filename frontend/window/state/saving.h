/* The files that the user saves. Each gets a name that no file has, and a toast that tells it. */
#ifndef SEGSIM_WINDOW_SAVING_H
#define SEGSIM_WINDOW_SAVING_H

#include "frontend/window/state/workbench.h"

void segsim_save_picture(segsim_workbench *bench);

/* As much as the history holds. */
void segsim_save_waveforms(segsim_workbench *bench);

void segsim_toggle_recording(segsim_workbench *bench);

/* Saves the scenario. The recording is over even if that fails, but the tape still holds it. */
bool segsim_stop_recording(segsim_workbench *bench, segsim_error *error);

#endif
