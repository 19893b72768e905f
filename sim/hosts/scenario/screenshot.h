/* Saves a scenario's screenshots, and refuses a name that leads outside their folder. */
#ifndef SEGSIM_SCENARIO_SCREENSHOT_H
#define SEGSIM_SCENARIO_SCREENSHOT_H

#include "sim/testbench/testbench.h"

/* When all 0, it is the working folder. */
typedef struct segsim_screenshot_folder {
    const char *path;
    segsim_testbench *testbench; /* keeps its inputs, and gets the notes; may be NULL */
    bool force;                  /* as in segsim_destination */
    const char *suffix;          /* for segsim_path_with_suffix(); may be NULL */
} segsim_screenshot_folder;

/* "a/b.png" and "sm1612" give "a/b-sm1612.png". The caller frees it; NULL without memory. */
char *segsim_path_with_suffix(const char *path, const char *suffix);

/* Whether a screenshot may have this name. It writes nothing. */
bool segsim_screenshot_check(const segsim_screenshot_folder *folder, const char *name,
                             segsim_error *error);

/* Checks again, makes any missing folder, and writes the panels of the module's circuit. */
bool segsim_screenshot_save(const segsim_screenshot_folder *folder, const char *name,
                            const segsim_module *module, segsim_error *error);

#endif
