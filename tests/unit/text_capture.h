/* Reads a capture from a string or a file, without playing it. */
#ifndef SEGSIM_TESTS_TEXT_CAPTURE_H
#define SEGSIM_TESTS_TEXT_CAPTURE_H

#include "tests/unit/support.h"

#include <string.h>

#include "sim/hosts/capture/formats/reader.h"

typedef struct text_capture {
    /* "CLK,DIO 0:10 5000:z1": the signals, and then each change with its time in nanoseconds. */
    char changes[2048];
    char notes[2048];
    char thresholds[2048]; /* a line for each analog channel: "P switches at 2 V ..." */
    segsim_error error;
    segsim_reader reader; /* as it was at the end; its pointers are no longer valid */
} text_capture;

/* The result lasts until the next call. */
const text_capture *read_capture_file(const char *path, segsim_reader_settings settings);
const text_capture *read_capture(const char *text, segsim_reader_settings settings);
const text_capture *read_piped_capture(const char *text, segsim_reader_settings settings);

/* With no settings. */
const text_capture *read_plain_capture(const char *text);

/* `count` copies of `middle` between the others. The result lasts until the next call. */
const char *with_repeats(const char *head, const char *middle, size_t count, const char *tail);

/* `note` is a part of the notes, or NULL if there must be none. */
void assert_reads(const char *text, const char *changes, const char *note);

void assert_refused(const char *text, const char *fragment);

/* `names` is such as "CLK,DIO". The whole file must be readable. */
void assert_channel_names(const char *text, const char *names);

#endif
