/* From SDL's events to the app's input. */
#ifndef SEGSIM_WINDOW_EVENTS_H
#define SEGSIM_WINDOW_EVENTS_H

#include "frontend/window/shell/screen.h"

/* Frees what the event owns. */
void segsim_take_event(segsim_screen *screen, segsim_app *app, SDL_Event *event);

/* In rising order of weight. */
typedef enum segsim_busy_request {
    SEGSIM_BUSY_NOTHING,
    SEGSIM_BUSY_REPAINT,
    SEGSIM_BUSY_STOP, /* Esc */
    SEGSIM_BUSY_QUIT,
} segsim_busy_request;

/* For a time in which the app cannot take events. They stay in the queue, but for those that it
 * answers. */
segsim_busy_request segsim_look_at_events(void);

#endif
