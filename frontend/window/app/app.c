#include "frontend/window/app/app.h"

#include <stdlib.h>

#include "frontend/window/app/notices.h"
#include "frontend/window/app/opening.h"
#include "frontend/window/app/outputs.h"
#include "frontend/window/app/playback.h"
#include "frontend/window/app/teach/board_saving.h"
#include "frontend/window/app/teach/teaching.h"

segsim_app *segsim_app_create(const segsim_source *source, const segsim_app_config *config,
                              segsim_error *error) {
    segsim_app *app = calloc(1, sizeof *app);
    segsim_error_set(error, "out of memory");
    if (!app) {
        return NULL;
    }
    app->font = config->font;
    app->announce = config->announce;
    app->announce_context = config->announce_context;
    app->time_control.stop_at = config->stop_at;
    app->pointer = (segsim_pointer){.x = -1, .y = -1};
    if (!segsim_session_create(&app->session, &config->paths, config->play, config->play_context) ||
        !segsim_app_open_first(app, source, config->may_ask, error)) {
        segsim_app_destroy(app);
        return NULL;
    }
    segsim_app_resize(app, 1, 1, 1);
    return app;
}

bool segsim_app_finish(segsim_app *app, segsim_error *error) {
    const bool recorded = segsim_app_stop_recording(app, error);
    const bool kept = segsim_teaching_save_unsaved(app, error);
    return (app->stands_in || segsim_session_finish(&app->session, app->font, error)) && recorded &&
           kept;
}

void segsim_app_destroy(segsim_app *app) {
    if (app) {
        for (size_t i = 0; i < SEGSIM_MAX_MODULES; i++) {
            segsim_lesson_destroy(app->teaching.lessons[i]);
        }
        segsim_session_destroy(&app->session);
        segsim_file_watch_clear(&app->watch);
        free(app);
    }
}

bool segsim_app_busy(const segsim_app *app) {
    return segsim_app_plays(app) || segsim_teaching_busy(app);
}

void segsim_app_tick(segsim_app *app, segsim_ns elapsed, segsim_ns budget) {
    /* A long compilation must not use up the time of the toast that follows it. */
    app->clock += segsim_min(elapsed, SEGSIM_SECOND);
    segsim_app_reload_if_changed(app);
    segsim_teaching_tick(app, budget);
    segsim_app_play(app, elapsed, budget);
    segsim_app_update_notices(app);
}
