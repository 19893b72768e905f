/* Some work has no way to fail, such as a trial or a rerun. Without memory it goes on with an empty
 * result, and says so here. Whoever draws a conclusion from such work must check first. */
#ifndef SEGSIM_BASE_MEMORY_SHORTAGE_H
#define SEGSIM_BASE_MEMORY_SHORTAGE_H

#include "sim/base/error.h"

void segsim_note_memory_shortage(void);

/* Fails if this thread has noted a shortage since the last check. */
bool segsim_check_memory_shortage(segsim_error *error);

#endif
