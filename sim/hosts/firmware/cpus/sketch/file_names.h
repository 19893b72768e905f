/* The names of a sketch's files. */
#ifndef SEGSIM_SKETCH_FILE_NAMES_H
#define SEGSIM_SKETCH_FILE_NAMES_H

#include "sim/base/folder.h"

/* By a file's extension. A tab is a .ino or a .pde, and a unit is a .c, .cpp or .S. */
bool segsim_is_tab_name(const char *name);
bool segsim_is_unit_name(const char *name);
bool segsim_is_header_name(const char *name);

/* Whether the folder has this file, in any case. If so, `name`, which may have slashes, gets the
 * file's case. */
bool segsim_correct_case(const char *folder, char *name);

/* "." for a bare name. */
segsim_path segsim_folder_of(const char *path);

#endif
