/* A session as a scenario file that `segsim run` passes. */
#ifndef SEGSIM_WINDOW_RECORDER_H
#define SEGSIM_WINDOW_RECORDER_H

#include "frontend/window/state/session.h"

/* All that its tape holds. `path` is absolute. */
bool segsim_write_recording(segsim_session *session, const char *path, segsim_error *error);

#endif
