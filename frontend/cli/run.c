#include "frontend/cli/commands.h"

#include <stdlib.h>
#include <string.h>

#include "frontend/cli/jobs.h"
#include "frontend/cli/run_one.h"
#include "sim/base/error_details.h"
#include "sim/base/text.h"
#include "sim/hosts/scenario/failure.h"
#include "sim/hosts/scenario/named_files.h"

/* With --log, each job under way and each waiting result holds temporary files open. */
enum {
    LOGGED_THREADS = 32,
    LOGGED_BACKLOG = 4,
};

typedef struct batch {
    const segsim_arguments *arguments;
    segsim_run_files files;
    segsim_terminal terminal;
    bool json;
    bool alone; /* there is just one scenario file */
    segsim_junit junit;
    size_t reported;
    size_t for_other_chips; /* files that were left out because of --chip */
    size_t counts[SEGSIM_OUTCOME_COUNT];
} batch;

static const segsim_run_file *file_of_job(const batch *all, size_t index) {
    const segsim_shard shard = all->arguments->shard;
    return &all->files.list[index * shard.count + shard.index];
}

static void *work(void *context, size_t index, segsim_progress *progress) {
    const batch *all = context;
    return segsim_run_one(file_of_job(all, index), all->arguments, all->terminal.colour, progress);
}

static void print_error(const batch *all, const char *path, const segsim_run_result *result) {
    const char *message = result->message ? result->message : "out of memory";
    segsim_error error;
    segsim_error_set(&error, "%s", message);
    segsim_error_attach(&error, result->error_details ? result->error_details : "");
    if (all->json) {
        segsim_failure failure = {.count = 1};
        segsim_append(failure.message, sizeof failure.message, "%s", message);
        cJSON *entry = cJSON_CreateObject();
        segsim_json_add_text(entry, "file", path);
        if (result->chip) {
            segsim_json_add_text(entry, "chip", result->chip);
        }
        cJSON_AddFalseToObject(entry, "passed");
        segsim_json_add_text(entry, "error", message);
        segsim_add_failures_json(entry, &(segsim_failures){.list = &failure, .count = 1});
        if (!segsim_print_report_json(stdout, entry, NULL)) {
            fputs("null", stdout);
        }
        cJSON_Delete(entry);
    } else if (!all->alone || result->chip) {
        segsim_print_run_line(all->terminal, path, result);
        fflush(stdout);
    }
    segsim_refuse(&error);
}

static void add_junit_case(segsim_junit *junit, const char *path, const segsim_run_result *result) {
    const char *name = result->name ? result->name : path;
    const size_t size = result->chip ? strlen(name) + strlen(result->chip) + sizeof " []" : 0;
    char *with_chip = size ? malloc(size) : NULL;
    if (with_chip) {
        snprintf(with_chip, size, "%s [%s]", name, result->chip);
    }
    const bool has_lines = result->error_details && *result->error_details;
    const char *details = has_lines ? result->error_details : result->details.text;
    const segsim_junit_case test = {
        .group = path,
        .name = with_chip ? with_chip : name,
        .outcome = result->outcome,
        .message = result->message,
        .details = details ? details : result->message,
    };
    segsim_junit_add(junit, &test);
    free(with_chip);
}

static void take_result(batch *all, const char *path, const segsim_run_results *results,
                        const segsim_run_result *result) {
    if (all->json) {
        fputs(all->reported ? ",\n" : "\n", stdout);
    }
    all->reported++;
    all->counts[result->outcome]++;
    if (result->outcome == SEGSIM_OUTCOME_ERROR) {
        print_error(all, path, result);
    } else {
        segsim_run_result_print(results, result, stdout);
    }
    add_junit_case(&all->junit, path, result);
}

static void deliver(void *context, size_t index, void *delivered) {
    static const segsim_run_result no_memory = {.outcome = SEGSIM_OUTCOME_ERROR};
    batch *all = context;
    segsim_run_results *results = delivered;
    const char *path = file_of_job(all, index)->path;
    if (!results) {
        take_result(all, path, NULL, &no_memory);
        return;
    }
    all->for_other_chips += results->is_for_other_chips;
    for (size_t i = 0; i < results->count; i++) {
        take_result(all, path, results, &results->list[i]);
    }
    segsim_run_results_free(results);
}

static void print_totals(const batch *all) {
    const size_t passed = all->counts[SEGSIM_OUTCOME_PASSED];
    const size_t errors = all->counts[SEGSIM_OUTCOME_ERROR];
    const size_t failed = all->counts[SEGSIM_OUTCOME_FAILED] + errors;
    if (all->json) {
        printf("\n],\"passed\":%zu,\"failed\":%zu%s}\n", passed, failed,
               segsim_interrupted() ? ",\"interrupted\":true" : "");
    } else if (!all->alone || !errors || all->reported > 1) {
        char others[64] = "";
        if (all->for_other_chips) {
            snprintf(others, sizeof others, ", %zu left out by --chip", all->for_other_chips);
        }
        segsim_say(all->terminal, failed ? SEGSIM_INK_RED : SEGSIM_INK_GREEN,
                   "%zu passed, %zu failed%s%s\n", passed, failed, others,
                   segsim_interrupted() ? "; interrupted" : "");
    }
}

static segsim_exit run_batch(batch *all) {
    const segsim_arguments *arguments = all->arguments;
    const segsim_shard shard = arguments->shard;
    const bool logs = arguments->values[SEGSIM_FLAG_LOG];
    if (all->json) {
        fputs("{\"scenarios\":[", stdout);
    }
    segsim_run_jobs(&(segsim_jobs){
        .count = (all->files.count + shard.count - 1 - shard.index) / shard.count,
        .threads = logs ? segsim_min(arguments->jobs, LOGGED_THREADS) : arguments->jobs,
        .backlog = logs ? LOGGED_BACKLOG : 0,
        .context = all,
        .work = work,
        .deliver = deliver,
    });
    segsim_hold_interrupts(true);
    print_totals(all);
    segsim_error error;
    if (!segsim_junit_commit(&all->junit, &error)) {
        return segsim_refuse(&error);
    }
    if (segsim_interrupted()) {
        return SEGSIM_EXIT_INTERRUPTED;
    }
    if (all->for_other_chips && !all->reported && shard.count == 1) {
        segsim_error_set(&error, "no scenario lists the %s in its \"chips\"; choose another --chip",
                         arguments->options.chip);
        return segsim_refuse(&error);
    }
    if (all->counts[SEGSIM_OUTCOME_ERROR]) {
        return SEGSIM_EXIT_USAGE;
    }
    return all->counts[SEGSIM_OUTCOME_FAILED] ? SEGSIM_EXIT_FAILED : SEGSIM_EXIT_OK;
}

static bool find_scenarios(batch *all, segsim_error *error) {
    const segsim_arguments *arguments = all->arguments;
    const segsim_recording_paths *paths = &arguments->recording;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (!segsim_add_run_files(&all->files, arguments->operands[i])) {
            return SEGSIM_FAIL(error, "out of memory");
        }
    }
    /* It only matters whether there are none, one or several, so stop reading files at two. */
    size_t found = 0;
    for (size_t i = 0; i < all->files.count && found < 2; i++) {
        found += !segsim_run_file_is_board(&all->files.list[i]);
    }
    all->alone = found == 1;
    if (!found) {
        return SEGSIM_FAIL(error, "%s: no scenario found; name *.json files that have \"steps\"",
                           arguments->operands[0]);
    }
    return all->alone || !segsim_records_any(paths) ||
           SEGSIM_FAIL(error,
                       "--vcd, --png, --gif and --wav record one scenario, and there are several; "
                       "name just one file");
}

/* A scenario protects its inputs only once it is open, and some never are: they are faulty, or in
 * another shard. That matters for JUnit, which is written all the same. */
static bool check_no_input(const batch *all, const char *output, bool reads_files,
                           segsim_error *error) {
    for (size_t i = 0; i < all->files.count; i++) {
        const char *path = all->files.list[i].path;
        if ((reads_files || segsim_same_file(path, output)) &&
            !segsim_check_not_named(output, path, &all->arguments->options, error)) {
            return false;
        }
    }
    return true;
}

static bool open_outputs(batch *all, segsim_error *error) {
    const segsim_recording_paths *paths = &all->arguments->recording;
    const segsim_recording_list recordings = segsim_list_recordings(paths);
    const char *junit = all->arguments->values[SEGSIM_FLAG_JUNIT];
    for (size_t i = 0; i < recordings.count; i++) {
        if (!check_no_input(all, recordings.paths[i], false, error)) {
            return false;
        }
        if (junit && segsim_same_file(junit, recordings.paths[i])) {
            return SEGSIM_FAIL(error, "%s: two outputs have this name; change one", junit);
        }
    }
    if (!junit) {
        return true;
    }
    const bool needs_force =
        !segsim_check_replaceable((segsim_destination){.path = junit}, SEGSIM_FILE_JUNIT, error);
    return check_no_input(all, junit, needs_force, error) &&
           segsim_junit_open(&all->junit, (segsim_destination){junit, paths->force}, "segsim run",
                             error);
}

/* A bad --board is reported once, not for each scenario. */
static bool check_board(const segsim_options *options, segsim_error *error) {
    const segsim_board_choice choice = {.board = options->board, .chip = options->chip};
    segsim_board board;
    return !options->board || segsim_load_board(&board, &choice, NULL, error);
}

static segsim_exit run(const segsim_arguments *arguments) {
    segsim_error error;
    batch all = {
        .arguments = arguments,
        .terminal = segsim_terminal_on(stdout),
        .json = arguments->values[SEGSIM_FLAG_JSON],
    };
    segsim_catch_interrupts();
    const bool ready = find_scenarios(&all, &error) &&
                       (all.alone || check_board(&arguments->options, &error)) &&
                       open_outputs(&all, &error);
    const segsim_exit status = ready ? run_batch(&all) : segsim_refuse(&error);
    segsim_run_files_free(&all.files);
    return status;
}

const segsim_command segsim_command_run = {
    .name = "run",
    .operands = "FILE|DIR...",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Run scenarios, and check what they expect",
    .details = "A folder is searched for *.json files. A scenario is as small as this:\n\n"
               "  {\"chip\": \"sm1612\", \"steps\": [\n"
               "    {\"show\": \"12.34\"}, {\"wait\": \"20ms\"}, {\"expect\": {\"text\": "
               "\"12.34\"}}]}\n\n"
               "  segsim run first.json --log --png first.png\n"
               "  segsim run scenarios --engine both --jobs 4 --junit results.xml\n",
    .flags = SEGSIM_CHIP_FLAGS | SEGSIM_REPORT_FLAGS | SEGSIM_RECORDING_FLAGS | SEGSIM_FLAG(SEED) |
             SEGSIM_FLAG(JOBS) | SEGSIM_FLAG(SHARD) | SEGSIM_FLAG(JUNIT) | SEGSIM_FLAG(OUT) |
             SEGSIM_FLAG(LIBRARIES) | SEGSIM_FLAG(RUN_NATIVE),
    .run = run,
};
