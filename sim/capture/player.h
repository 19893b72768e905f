/* The host that plays a feed. */
#ifndef SEGSIM_CAPTURE_PLAYER_H
#define SEGSIM_CAPTURE_PLAYER_H

#include "sim/capture/sampling.h"

/* Takes over the feed, whose first sample the simulation has started from, and leaves it empty.
 * `path` is for messages, and is not copied. */
segsim_host *segsim_capture_player(segsim_feed *feed, const char *path, const segsim_roles *roles,
                                   const segsim_sampling *sampling, segsim_error *error);

#endif
