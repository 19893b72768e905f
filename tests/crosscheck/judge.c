/* The default cross-check of the chips that are named, for mutate.py. It plays the same episodes as
 * `segsim crosscheck`, but takes the chips in turns and stops at the first mismatch, unshrunk. */
#include <stdio.h>
#include <sys/time.h>

#include "sim/crosscheck/stimulus.h"

enum {
    EXIT_AGREE,
    EXIT_MISMATCH,
    EXIT_BROKEN,
};

static int play(const char *name, uint64_t number) {
    /* Processor time, so that a busy machine is no hang. The longest episode needs a twentieth. */
    const struct itimerval limit = {.it_value.tv_sec = 1};
    static segsim_tally tally;
    segsim_error error;
    segsim_episode episode = {0};
    segsim_verdict verdict = {0};
    const segsim_episode_id id = {segsim_find_chip(name, &error), SEGSIM_DEFAULT_CROSSCHECK_SEED,
                                  number, SEGSIM_EPISODE_EVENTS};
    setitimer(ITIMER_VIRTUAL, &limit, NULL);
    const bool played = id.chip && segsim_improvise(id, &episode, &tally, &verdict, &error);
    segsim_episode_free(&episode);
    if (!played) {
        puts(error.message);
        return EXIT_BROKEN;
    }
    if (verdict.mismatch.found) {
        printf("%s, episode %u: %s\n", name, (unsigned)number, verdict.mismatch.signal);
    }
    return verdict.mismatch.found ? EXIT_MISMATCH : EXIT_AGREE;
}

int main(int argc, char **argv) {
    int status = EXIT_AGREE;
    for (uint64_t number = 0; number < SEGSIM_DEFAULT_EVENTS / SEGSIM_EPISODE_EVENTS; number++) {
        for (int i = 1; i < argc && status == EXIT_AGREE; i++) {
            status = play(argv[i], number);
        }
    }
    return status;
}
