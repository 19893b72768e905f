/* Waits for other programs, which a front end may want to cut short or to work during. */
#ifndef SEGSIM_BASE_WAITING_H
#define SEGSIM_BASE_WAITING_H

#include <stdbool.h>

#define SEGSIM_BUILD_STOPPED "the build was stopped before its end"

/* Called on the thread that waits, every few milliseconds. It returns whether to wait on. */
typedef bool segsim_wait_hook(void *context);

/* For the whole program. Set it before any thread starts. */
void segsim_set_wait_hook(segsim_wait_hook *hook, void *context);

/* Sleeps for a moment. False if the wait is to be given up. */
bool segsim_wait_a_moment(void);

#endif
