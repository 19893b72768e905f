/* Prints the mean milliseconds of a whole 1280x720 frame of the cooker demo: a sixtieth of a second
 * simulated, every pane painted anew, the upload, and SDL's software renderer up to its present.
 * That goes to SDL's dummy display unless SDL_VIDEODRIVER names another. */
#include <stdlib.h>

#include "frontend/common/arguments.h"
#include "frontend/window/shell/screen.h"
#include "frontend/window/state/wall_clock.h"
#include "sim/font/system_font.h"

enum {
    WARM_UP_FRAMES = 120,
    FRAMES = 600,
};

static double time_frames(segsim_screen *screen, segsim_workbench *bench, int count) {
    const segsim_ns start = segsim_wall_clock();
    for (int frame = 0; frame < count; frame++) {
        segsim_workbench_tick(bench, SEGSIM_SECOND / 60, SEGSIM_SECOND);
        segsim_workbench_refresh(bench);
        segsim_screen_show(screen, bench);
    }
    return (double)(segsim_wall_clock() - start) / SEGSIM_MS / count;
}

static bool measure(segsim_screen *screen, segsim_workbench *bench, segsim_error *error) {
    segsim_screen_fit(screen, bench);
    if (bench->width != 1280 || bench->height != 720) {
        return SEGSIM_FAIL(error, "the window is %dx%d; use a display that allows 1280x720",
                           bench->width, bench->height);
    }
    segsim_session_submit(&bench->session, "show 8888; read");
    time_frames(screen, bench, WARM_UP_FRAMES);
    printf("%.3f\n", time_frames(screen, bench, FRAMES));
    return true;
}

int main(void) {
    setenv("SDL_VIDEODRIVER", "dummy", false);
    setenv("GDK_SCALE", "1", true);
    segsim_error error;
    segsim_source source;
    segsim_screen screen = {0};
    const segsim_surroundings around = {.font = segsim_system_font_open()};
    segsim_workbench *bench =
        segsim_source_choose(&source, NULL, NULL, &(segsim_options){0}, &error)
            ? segsim_workbench_create(&source, &around, &error)
            : NULL;
    const bool measured = bench && segsim_find_display(&error) &&
                          segsim_screen_open(&screen, &error) && measure(&screen, bench, &error);
    segsim_screen_close(&screen);
    SDL_Quit();
    segsim_workbench_destroy(bench);
    segsim_system_font_close(around.font);
    return measured ? EXIT_SUCCESS : (int)segsim_refuse(&error);
}
