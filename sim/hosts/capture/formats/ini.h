/* The "key = value" text in which sigrok and DSView describe a session. */
#ifndef SEGSIM_FORMATS_INI_H
#define SEGSIM_FORMATS_INI_H

#include "sim/hosts/capture/formats/string_view.h"

typedef struct segsim_ini_line {
    segsim_strview key; /* or a section's title, with its brackets */
    segsim_strview value;
} segsim_ini_line;

/* Takes one line off the front. False at the end. */
bool segsim_ini_next(segsim_strview *text, segsim_ini_line *line);

/* The value of the last line with this key, or else an empty one. */
segsim_strview segsim_ini_value(segsim_strview text, const char *key);

/* The number that follows `prefix` and ends `text`, as in "probe3", or else a negative one. */
int64_t segsim_ini_number(segsim_strview text, const char *prefix);

#endif
