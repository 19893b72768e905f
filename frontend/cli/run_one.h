/* One file of `segsim run`, played on each of its chips, on any thread. Its output is kept until
 * the files before it have been printed. */
#ifndef SEGSIM_CLI_RUN_ONE_H
#define SEGSIM_CLI_RUN_ONE_H

#include "frontend/cli/play.h"
#include "frontend/cli/run_files.h"
#include "sim/outputs/report/junit.h"
#include "sim/outputs/report/terminal.h"

/* Text in memory or, where a log could outgrow that, in a temporary file. */
typedef struct segsim_text_buffer {
    FILE *stream;
    bool on_disk;
    char *text;
    size_t size;
} segsim_text_buffer;

/* The result on one chip. */
typedef struct segsim_run_result {
    segsim_outcome outcome; /* skipped if it was interrupted */
    const char *chip;       /* NULL unless it is from the file's "chips" */
    char *name;             /* NULL if it has none */
    char *message;          /* the error, or the first failure */
    char *error_details;    /* such as a compiler's output; may be NULL */
    long output_start;      /* its part of the file's output, unless the outcome is an error */
    long output_end;
    segsim_text_buffer details; /* for JUnit */
} segsim_run_result;

typedef struct segsim_run_results {
    bool is_for_other_chips;   /* it lay in a folder, and its "chips" lack --chip */
    segsim_text_buffer output; /* for standard output */
    size_t count;              /* 0 for such a file, and for a board */
    segsim_run_result list[];
} segsim_run_results;

/* NULL without memory. */
segsim_run_results *segsim_run_one(const segsim_run_file *file, const segsim_arguments *arguments,
                                   bool colour, segsim_progress *progress);

void segsim_run_result_print(const segsim_run_results *results, const segsim_run_result *result,
                             FILE *stream);
void segsim_run_results_free(segsim_run_results *results);

/* The line that a result gets in the output for people. */
void segsim_print_run_line(segsim_terminal terminal, const char *path,
                           const segsim_run_result *result);

#endif
