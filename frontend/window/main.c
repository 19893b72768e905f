/* segsim-view, which `segsim view` hands its whole command line to. */
#include <signal.h>
#include <string.h>

#include "frontend/common/view_command.h"
#include "frontend/window/export/outcome.h"
#include "frontend/window/shell/audio.h"
#include "frontend/window/shell/events.h"
#include "sim/base/waiting.h"
#include "sim/base/wall_clock.h"
#include "sim/outputs/font/system_font.h"

static const segsim_ns picture_period = SEGSIM_SECOND / 60;
static const segsim_ns idle_period = 250 * SEGSIM_MS;

static volatile sig_atomic_t interrupted;

static void on_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = true;
}

/* A busy app gets its events between pictures; an idle one sleeps until there is one. */
static void wait_for_next_tick(const segsim_app *app, segsim_ns last_tick) {
    const segsim_ns spent = segsim_wall_clock() - last_tick;
    if (spent < picture_period) {
        SDL_Delay((Uint32)((picture_period - spent) / SEGSIM_MS));
    }
    if (!segsim_app_busy(app) && !app->quitting && !interrupted) {
        SDL_WaitEventTimeout(NULL, (int)(idle_period / SEGSIM_MS));
    }
}

static void run_window(segsim_screen *screen, segsim_audio *audio, segsim_app *app) {
    segsim_ns last_tick = segsim_wall_clock();
    segsim_screen_fit(screen, app);
    while (!app->quitting && !interrupted && !segsim_screen_lost()) {
        if (segsim_module_board(segsim_circuit_buzzer_module(app->session.testbench->circuit))
                ->chip->has_buzzer) {
            segsim_audio_open(audio);
        }
        /* The time that has passed goes first: it belongs to the state before the events. */
        const segsim_ns now = segsim_wall_clock();
        segsim_app_tick(app, now - last_tick, SEGSIM_TICK_BUDGET);
        last_tick = now;
        for (SDL_Event event; SDL_PollEvent(&event);) {
            segsim_take_event(screen, app, &event);
        }
        segsim_screen_show(screen, app);
        wait_for_next_tick(app, last_tick);
    }
}

/* The window opens when it is first needed, which may be before there is an app. */
typedef struct desktop {
    segsim_screen screen;
    segsim_audio audio;
    segsim_font *font;
    char announced[PATH_MAX + 64];
    segsim_ns last_look; /* at the events, during a build */
} desktop;

static bool open_window(desktop *self, segsim_error *error) {
    return self->screen.renderer ||
           (segsim_find_display(error) && segsim_screen_open(&self->screen, error));
}

static void announce(void *context, const char *text) {
    desktop *self = context;
    segsim_error told_later;
    snprintf(self->announced, sizeof self->announced, "%s", text);
    if (open_window(self, &told_later)) {
        segsim_screen_announce(&self->screen, self->font, text);
    }
}

/* During a build the window is kept painted, and it can be closed or the build stopped. */
static bool serve_during_build(void *context) {
    desktop *self = context;
    const segsim_ns now = segsim_wall_clock();
    if (!self->screen.renderer || now - self->last_look < picture_period) {
        return !interrupted;
    }
    self->last_look = now;
    const segsim_busy_request request = segsim_look_at_events();
    if (request == SEGSIM_BUSY_REPAINT && *self->announced && !segsim_screen_lost()) {
        segsim_screen_announce(&self->screen, self->font, self->announced);
    }
    interrupted |= request == SEGSIM_BUSY_QUIT;
    return !interrupted && request != SEGSIM_BUSY_STOP && !segsim_screen_lost();
}

static void close_window(desktop *self) {
    segsim_audio_close(&self->audio);
    segsim_screen_close(&self->screen);
    if (!segsim_screen_lost()) {
        SDL_Quit();
    }
}

/* With --for nobody may have watched the window, so all that it showed goes to the terminal. */
static segsim_exit conclude(segsim_app *app, const segsim_app_config *config) {
    segsim_error error;
    if (!segsim_app_finish(app, &error)) {
        return segsim_refuse(&error);
    }
    if (app->stands_in || (config->stop_at && app->overlay == SEGSIM_OVERLAY_ERROR)) {
        return segsim_refuse(&app->error);
    }
    if (config->paths.png || config->paths.gif) {
        segsim_note_missing_font(app->session.testbench, config->font);
    }
    return segsim_report_outcome(&app->session, segsim_terminal_on(stdout), !config->stop_at)
               ? SEGSIM_EXIT_FAILED
               : SEGSIM_EXIT_OK;
}

static segsim_exit view(const segsim_arguments *arguments) {
    const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);

    segsim_error error;
    segsim_source source;
    if (!segsim_source_choose(&source, arguments->operand_count ? arguments->operands[0] : NULL,
                              arguments->values[SEGSIM_FLAG_DEMO], &arguments->options, &error) ||
        !segsim_check_run_time(&arguments->options, arguments->options.duration, &error)) {
        return segsim_refuse(&error);
    }
    const bool is_watched = !arguments->options.duration && segsim_display_is_seen();
    desktop shell = {.font = segsim_system_font_open()};
    segsim_set_wait_hook(serve_during_build, &shell);
    const segsim_app_config config = {
        .font = shell.font,
        .play = segsim_audio_play,
        .play_context = &shell.audio,
        .announce = is_watched ? announce : NULL,
        .announce_context = &shell,
        .paths = arguments->recording,
        .stop_at = arguments->options.duration,
        .may_ask = is_watched,
    };
    segsim_app *app = segsim_app_create(&source, &config, &error);
    if (app) {
        segsim_recent_use_store(&app->session.recent);
        segsim_recent_add(&app->session.recent, &app->session.source);
    }
    const bool is_open = app && open_window(&shell, &error);
    if (is_open) {
        run_window(&shell.screen, &shell.audio, app);
    }
    close_window(&shell);
    const segsim_exit status = is_open ? conclude(app, &config) : segsim_refuse(&error);
    segsim_set_wait_hook(NULL, NULL);
    segsim_app_destroy(app);
    segsim_system_font_close(config.font);
    return status;
}

int main(int argc, char **argv) {
    static const segsim_command command = SEGSIM_VIEW_COMMAND(view);
    signal(SIGXFSZ, SIG_IGN);
    if (argc < 2 || strcmp(argv[1], command.name) != 0) {
        return (int)segsim_refuse(
            &(segsim_error){"segsim-view is a part of segsim; run segsim view"});
    }
    return (int)segsim_run_command(&command, argv);
}
