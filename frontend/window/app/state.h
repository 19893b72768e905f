/* All that the window shows and remembers. It knows neither SDL nor pixels' colours.
 *
 *     shell --events--> input --> app --> time control --> session --> testbench
 *       ^                            |
 *       +------- pixels ---- draw <--+
 */
#ifndef SEGSIM_APP_STATE_H
#define SEGSIM_APP_STATE_H

#include "frontend/window/app/teach/lesson.h"
#include "frontend/window/app/views/banner.h"
#include "frontend/window/app/views/dialog.h"
#include "frontend/window/app/views/lanes.h"
#include "frontend/window/app/views/log_view.h"
#include "frontend/window/app/views/module_tiles.h"
#include "frontend/window/app/views/picker.h"
#include "frontend/window/app/views/search.h"
#include "frontend/window/app/views/strip_view.h"
#include "frontend/window/app/views/waveform_view.h"
#include "frontend/window/app/widgets/prompt.h"
#include "frontend/window/session/file_watch.h"
#include "frontend/window/session/time_control.h"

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
    SEGSIM_OVERLAY_ERROR, /* which is a dialog too */
    SEGSIM_OVERLAY_DIALOG,
} segsim_overlay;

/* Where typing goes, unless a dialog is up. */
typedef enum segsim_focus {
    SEGSIM_FOCUS_PANEL,
    SEGSIM_FOCUS_CONSOLE,
    SEGSIM_FOCUS_SEARCH,
    SEGSIM_FOCUS_LESSON,
} segsim_focus;

/* What the pointer can be on. A comment names the members of segsim_target that the kind fills. */
typedef enum segsim_target_kind {
    SEGSIM_ON_NOTHING,
    SEGSIM_ON_CONTROL,  /* number */
    SEGSIM_ON_SPLITTER, /* number */
    SEGSIM_ON_TILE,     /* module */
    SEGSIM_ON_KEY,      /* module, keys */
    SEGSIM_ON_PART,     /* module, part, and wiring if it is fitted */
    SEGSIM_ON_RAM_BIT,  /* module, wiring, and part if there is one */
    SEGSIM_ON_BANNER,
    SEGSIM_ON_CONSOLE,
    SEGSIM_ON_SEEK_BAR,
    SEGSIM_ON_PLOT,        /* time, snapped to an edge nearby */
    SEGSIM_ON_LANE_NAME,   /* number */
    SEGSIM_ON_TRANSACTION, /* number */
    SEGSIM_ON_DIAGNOSTIC,  /* number */
    SEGSIM_ON_PICTURE,     /* number, time */
    SEGSIM_ON_MARK,        /* number of its picture, mark */
    SEGSIM_ON_LESSON_STEP, /* number */
    SEGSIM_ON_CHOICE,      /* number; in the picker it counts through the columns */
    SEGSIM_ON_BACKDROP,    /* of an overlay */
} segsim_target_kind;

typedef struct segsim_target {
    segsim_target_kind kind;
    segsim_rect box; /* that a tip must not cover */
    size_t module;
    uint64_t number;
    segsim_ns time;
    segsim_keys keys;
    segsim_panel_part part;
    bool has_wiring;
    segsim_wiring wiring;
    segsim_strip_mark mark;
} segsim_target;

typedef struct segsim_pointer {
    int x, y; /* -1 outside the window */
    segsim_target target;
    segsim_target dragged; /* where the button went down, until it comes up */
    int drag_x;
    bool rests; /* the user has typed since it last moved, so it shows no tip */
    bool pans;  /* the drag along the plot has become more than a click */
} segsim_pointer;

typedef struct segsim_teaching {
    bool is_open;
    segsim_lesson *lessons[SEGSIM_MAX_MODULES]; /* NULL until its module is taught */
    segsim_text_field field;
    segsim_text_page page;
    segsim_panel_part picked; /* the segment that is being corrected */
    segsim_wiring naming;     /* the LED that the dialog is about */
    char path[PATH_MAX];      /* the file that the dialog is about */
} segsim_teaching;

/* Shows a line at once, before work during which the app cannot be painted. */
typedef void segsim_announcer(void *context, const char *text);

typedef struct segsim_app {
    segsim_session session;
    segsim_time_control time_control;
    segsim_source wanted; /* differs from the session's while it fails to open */
    bool is_outdated;     /* its file has changed, and no longer opens */
    bool stands_in;       /* the first source has yet to open, for the reason in `error` */
    segsim_file_watch watch;
    segsim_font *font;
    segsim_announcer *announce; /* may be NULL */
    void *announce_context;

    int width, height;
    float density; /* pixels a point */
    int magnification;
    bool instruments;
    bool knows_instruments; /* they have been on show */
    float shares[SEGSIM_SPLITTER_COUNT];
    segsim_pane_plan plan; /* that the panes were arranged by */
    segsim_panes panes;
    segsim_module_tile tiles[SEGSIM_MAX_MODULES];
    segsim_pane_set stale; /* for whoever draws to clear */

    segsim_panel_state panels[SEGSIM_MAX_MODULES];
    segsim_diagnostic_summary summaries[SEGSIM_MAX_MODULES];
    segsim_banner banner;
    bool buzzing;
    bool muted;
    segsim_waveform_view waveform;
    segsim_lanes lanes;
    segsim_log_view log;
    segsim_search search;
    segsim_strip_view strip;
    segsim_prompt prompt;
    uint64_t lines_scrolled;
    segsim_teaching teaching;

    segsim_pointer pointer;
    segsim_focus focus;
    char composition[256]; /* what an input method has not yet handed over */

    segsim_overlay overlay;
    segsim_picker picker;
    segsim_dialog dialog;
    char folder[PATH_MAX]; /* that the file browser shows */
    segsim_error error;
    char toast[PATH_MAX + 128];
    bool told_of_font;
    bool recording;
    bool quitting;

    /* In real time, summed from the ticks. */
    segsim_ns clock;
    segsim_ns toast_ends;
    segsim_ns next_watch;
    segsim_ns next_count; /* of the search's matches */
} segsim_app;

/* These three are of the selected module. */
static inline const segsim_module *segsim_app_module(const segsim_app *app) {
    return segsim_session_selected(&app->session)->module;
}

static inline const segsim_board *segsim_app_board(const segsim_app *app) {
    return segsim_module_board(segsim_app_module(app));
}

/* NULL unless it is being taught. */
static inline segsim_lesson *segsim_app_lesson(const segsim_app *app) {
    return app->teaching.is_open ? app->teaching.lessons[app->session.selected] : NULL;
}

/* Whether time is playing, stepping or seeking. */
static inline bool segsim_app_plays(const segsim_app *app) {
    return segsim_time_control_busy(&app->time_control, &app->session);
}

static inline bool segsim_app_has_dialog(const segsim_app *app) {
    return app->overlay >= SEGSIM_OVERLAY_ERROR;
}

/* The seek bar's length. */
static inline segsim_ns segsim_app_length(const segsim_app *app) {
    return segsim_max(app->session.length, app->session.furthest);
}

/* The time that is being sought, or else the present. */
static inline segsim_ns segsim_app_position(const segsim_app *app) {
    return app->time_control.goal == SEGSIM_GOAL_SEEK ? app->time_control.goal_time
                                                      : segsim_session_now(&app->session);
}

#endif
