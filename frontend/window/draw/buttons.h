/* Buttons, and their icons. Icons are drawn rather than typed, so that no font needs to have them.
 */
#ifndef SEGSIM_WINDOW_BUTTONS_H
#define SEGSIM_WINDOW_BUTTONS_H

#include "frontend/window/draw/widgets.h"

typedef enum segsim_icon {
    SEGSIM_ICON_NONE,
    SEGSIM_ICON_PLAY,
    SEGSIM_ICON_PAUSE,
    SEGSIM_ICON_RESTART,
    SEGSIM_ICON_STEP,
    SEGSIM_ICON_RECORD,
    SEGSIM_ICON_STOP,
    SEGSIM_ICON_SAVE,
    SEGSIM_ICON_SPEAKER,
    SEGSIM_ICON_SOUNDING,
    SEGSIM_ICON_MUTED,
    SEGSIM_ICON_WAVE,
    SEGSIM_ICON_MENU,
    SEGSIM_ICON_BACK,
    SEGSIM_ICON_FORWARD,
    SEGSIM_ICON_FOLDER,
    SEGSIM_ICON_MINUS,
    SEGSIM_ICON_PLUS,
    SEGSIM_ICON_COUNT,
} segsim_icon;

/* Any member may be 0. */
typedef struct segsim_button {
    segsim_icon icon;
    const char *label;
    segsim_colour highlight;   /* of one that is on */
    segsim_colour text_colour; /* in place of the usual */
    bool flat;                 /* has no face unless it is on or under the pointer */
} segsim_button;

void segsim_paint_button(const segsim_paint_context *context, segsim_control_id id,
                         segsim_button button);

#endif
