#include "frontend/cli/progress.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#include "sim/base/waiting.h"
#include "sim/base/wall_clock.h"

enum {
    BAR_WIDTH = 30
};

static atomic_bool interrupted;

static void on_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = true;
}

static bool may_wait_on(void *context) {
    (void)context;
    return !interrupted;
}

void segsim_catch_interrupts(void) {
    segsim_set_wait_hook(may_wait_on, NULL);
    /* No SA_RESTART: a read that waits on a pipe must give up too. */
    const struct sigaction action = {.sa_handler = on_interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    struct sigaction hang_up; /* nohup has it ignored */
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN) {
        sigaction(SIGHUP, &action, NULL);
    }
}

void segsim_hold_interrupts(bool held) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(held ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
}

bool segsim_interrupted(void) {
    return interrupted;
}

segsim_progress segsim_progress_start(void) {
    return (segsim_progress){.enabled = isatty(STDERR_FILENO),
                             .next_update = segsim_wall_clock() + 500 * SEGSIM_MS};
}

void segsim_progress_show(segsim_progress *progress, double fraction) {
    if (!progress->enabled || segsim_wall_clock() < progress->next_update) {
        return;
    }
    progress->next_update = segsim_wall_clock() + 100 * SEGSIM_MS;
    progress->showing = true;
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++) {
        bar[i] = i < fraction * BAR_WIDTH ? '#' : '.';
    }
    fprintf(stderr, "\r[%s] %3.0f %%", bar, 100 * fraction);
}

void segsim_progress_clear(segsim_progress *progress) {
    if (progress->showing) {
        progress->showing = false;
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + 10, "");
    }
}
