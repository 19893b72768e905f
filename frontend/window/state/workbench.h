/* All that the window shows and remembers. It knows neither SDL nor pixels' colours.
 *
 *     shell --events--> input --> workbench --> transport --> session --> rig
 *       ^                            |
 *       +------- pixels ---- draw <--+
 */
#ifndef SEGSIM_WINDOW_WORKBENCH_H
#define SEGSIM_WINDOW_WORKBENCH_H

#include "frontend/window/state/logbook.h"
#include "frontend/window/state/scope.h"
#include "frontend/window/state/transport.h"
#include "frontend/window/state/watch.h"

/* How much of a picture's sixtieth of a second goes on simulating. */
#define SEGSIM_TICK_BUDGET (10 * SEGSIM_MS)

/* In steps of an eighth. */
enum {
    SEGSIM_LEAST_MAGNIFICATION = -2,
    SEGSIM_MOST_MAGNIFICATION = 8,
};

typedef enum segsim_overlay {
    SEGSIM_OVERLAY_NONE,
    SEGSIM_OVERLAY_HELP,
    SEGSIM_OVERLAY_PICKER,
    SEGSIM_OVERLAY_ERROR,
} segsim_overlay;

typedef enum segsim_grip {
    SEGSIM_GRIP_NOTHING,
    SEGSIM_GRIP_KEY,
    SEGSIM_GRIP_SEEK_BAR,
    SEGSIM_GRIP_PLOT, /* a click so far */
    SEGSIM_GRIP_PANNING,
} segsim_grip;

typedef struct segsim_pointer {
    int x, y; /* -1 outside the window */
    segsim_grip grip;
    int gripped_x;
} segsim_pointer;

/* What a workbench needs from the program around it. Any member may be 0. */
typedef struct segsim_surroundings {
    segsim_font *font; /* for the pictures that it saves */
    segsim_sound_sink *play;
    void *play_context;
    segsim_recording_paths paths;
    segsim_ns stop_at;
} segsim_surroundings;

typedef struct segsim_workbench {
    segsim_session session;
    segsim_transport transport;
    segsim_source wanted; /* differs from the session's while it fails to open */
    segsim_watch watch;
    segsim_font *font;

    int width, height;
    float density; /* pixels a point */
    int magnification;
    bool instruments;
    segsim_panes panes;
    segsim_pane_set stale; /* for whoever draws to clear */

    segsim_panel_state panel;
    bool buzzing;
    bool muted;
    segsim_scope scope;
    segsim_logbook log;
    segsim_prompt prompt;
    bool typing;
    uint64_t lines_scrolled;
    segsim_pointer pointer;

    segsim_overlay overlay;
    segsim_picker picker;
    segsim_error error;
    char toast[PATH_MAX + 128];
    bool recording;
    bool quitting;

    /* In real time, summed from the ticks. */
    segsim_ns clock;
    segsim_ns toast_ends;
    segsim_ns next_watch;
} segsim_workbench;

/* NULL if the source or an output cannot be opened. */
segsim_workbench *segsim_workbench_create(const segsim_source *source,
                                          const segsim_surroundings *around, segsim_error *error);

/* Saves a recording that is under way, and completes the outputs. */
bool segsim_workbench_finish(segsim_workbench *bench, segsim_error *error);
void segsim_workbench_destroy(segsim_workbench *bench);

void segsim_workbench_resize(segsim_workbench *bench, int width, int height, float density);

/* After anything but a tick has changed it. */
void segsim_workbench_refresh(segsim_workbench *bench);

/* Lets `elapsed` real time pass, and spends about `budget` at most on simulating it. */
void segsim_workbench_tick(segsim_workbench *bench, segsim_ns elapsed, segsim_ns budget);

/* Whether it needs a tick for every picture, rather than a few each second. */
bool segsim_workbench_busy(const segsim_workbench *bench);

/* What fails shows in the window, and what was playing goes on. */
void segsim_workbench_open(segsim_workbench *bench, const segsim_source *source);
void segsim_workbench_drop(segsim_workbench *bench, const char *path);

/* The seek bar's length, and the time that is being sought or else the present. */
segsim_ns segsim_workbench_length(const segsim_workbench *bench);
segsim_ns segsim_workbench_position(const segsim_workbench *bench);
void segsim_workbench_seek(segsim_workbench *bench, segsim_ns time);

void segsim_workbench_follow(segsim_workbench *bench, segsim_follow follow);

/* In the waveform. What its history has lost is sought again. */
void segsim_workbench_show_moment(segsim_workbench *bench, segsim_ns start, segsim_ns end);

void segsim_workbench_toast(segsim_workbench *bench, const char *format, ...) SEGSIM_PRINTF(2);

/* Shows bench->error. */
void segsim_workbench_complain(segsim_workbench *bench);

static inline const segsim_sim *segsim_workbench_sim(const segsim_workbench *bench) {
    return bench->session.rig->sim;
}

static inline const segsim_board *segsim_workbench_board(const segsim_workbench *bench) {
    return segsim_sim_board(bench->session.rig->sim);
}

#endif
