/* The files that a sketch is built from, in memory. The build works on copies of them, so it writes
 * nothing in the user's folders, and an edit during a build cannot spoil the cache. */
#ifndef SEGSIM_SKETCH_SOURCES_H
#define SEGSIM_SKETCH_SOURCES_H

#include "sim/hosts/firmware/cpu.h"
#include "sim/hosts/firmware/cpus/sketch/file_names.h"

/* Where the copies go in a build's folder. The sketch is deep enough to include from "../../". */
#define SEGSIM_SKETCH_COPY_ROOT "source"
#define SEGSIM_SKETCH_COPY SEGSIM_SKETCH_COPY_ROOT "/_/_/_/sketch"
#define SEGSIM_LIBRARY_COPIES "libraries"

enum {
    SEGSIM_SKETCH_MAX_NOTES = 4
};

typedef struct segsim_source_file {
    char *path; /* as the user would write it */
    char *copy; /* its path in a build's folder, or "" if the compiler reads the original */
    char *text;
} segsim_source_file;

/* Starts as 0. The first file is the main one, and the sketch's own come before its libraries'. */
typedef struct segsim_sources {
    segsim_source_file *files;
    size_t count;
    size_t own_count;
    segsim_path folder; /* of the sketch */
    bool is_whole_folder;
    bool needs_include_path; /* it includes a file that arduino-builder would not find */
    size_t note_count;
    char notes[SEGSIM_SKETCH_MAX_NOTES][SEGSIM_CPU_NOTE_SIZE];
} segsim_sources;

/* A file's bytes with a 0 after them, for the caller to free. */
char *segsim_read_whole_file(const char *path, size_t *size, segsim_error *error);

/* Does nothing for a copy that it has. `text` may be NULL, to read it from `path`. */
bool segsim_sources_add(segsim_sources *sources, const char *path, const char *copy,
                        const char *text, segsim_error *error);

/* Adds the source files of a folder and, with `depth`, of that many levels below it. */
bool segsim_sources_add_folder(segsim_sources *sources, const char *folder, const char *copy,
                               unsigned depth, segsim_error *error);

void segsim_sources_add_note(segsim_sources *sources, const char *format, ...) SEGSIM_PRINTF(2);

void segsim_sources_free(segsim_sources *sources);

#endif
