/* The files that the user saves. Each gets a name that no file has, which is returned in `path`. */
#ifndef SEGSIM_EXPORT_SAVING_H
#define SEGSIM_EXPORT_SAVING_H

#include "frontend/window/session/session.h"

/* "cooker-3.png". A name that only a broken link has is taken too. */
bool segsim_find_unused_name(const segsim_source *source, const char *extension,
                             char path[PATH_MAX], segsim_error *error);

/* `states` has one for each module. */
bool segsim_save_picture(const segsim_session *session, const segsim_panel_state *states,
                         segsim_font *font, char path[PATH_MAX], segsim_error *error);

/* As much as the histories hold. */
bool segsim_save_waveforms(const segsim_session *session, char path[PATH_MAX], segsim_error *error);

/* All that the event log holds. */
bool segsim_save_scenario(segsim_session *session, char path[PATH_MAX], segsim_error *error);

#endif
