/* From SDL's events to the workbench's input. */
#ifndef SEGSIM_WINDOW_EVENTS_H
#define SEGSIM_WINDOW_EVENTS_H

#include "frontend/window/shell/screen.h"

void segsim_take_event(segsim_screen *screen, segsim_workbench *bench, const SDL_Event *event);

#endif
