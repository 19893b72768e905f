#include "frontend/common/arguments.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/error_details.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/outputs/report/terminal.h"

enum {
    MAX_JOBS = 256,
    MAX_SHARDS = 1000000,
};

static void print_help(const segsim_command *command) {
    printf("Usage: segsim %s%s%s [options]\n\n%s.\n\n%s\nOptions:\n", command->name,
           *command->operands ? " " : "", command->operands, command->summary, command->details);
    segsim_print_flags(command->flags);
}

/* A panel may well show "----" or "--:--". */
static bool looks_like_a_flag(segsim_flag after, const char *word) {
    return strncmp(word, "--", 2) == 0 &&
           (after != SEGSIM_FLAG_SHOWS || (word[2] >= 'a' && word[2] <= 'z' && word[3] != '-'));
}

static bool keep_value(segsim_arguments *arguments, segsim_flag flag, const char *value,
                       segsim_error *error) {
    segsim_options *options = &arguments->options;
    if (flag == SEGSIM_FLAG_MODULE) {
        if (options->module_count == SEGSIM_MAX_MODULES) {
            return SEGSIM_FAIL(error, "a circuit has at most %d modules; leave some out",
                               SEGSIM_MAX_MODULES);
        }
        options->modules[options->module_count++] = value;
    } else if (flag == SEGSIM_FLAG_LIBRARIES) {
        if (options->library_count == SEGSIM_MAX_LIBRARY_FOLDERS) {
            return SEGSIM_FAIL(error, "--libraries is taken at most %d times; leave some out",
                               SEGSIM_MAX_LIBRARY_FOLDERS);
        }
        options->libraries[options->library_count++] = value;
    } else if (flag >= SEGSIM_FLAG_HOLD && flag <= SEGSIM_FLAG_RESET) {
        if (options->input_count == SEGSIM_MAX_TIMED_INPUTS) {
            return SEGSIM_FAIL(error, "at most %d inputs are taken; put them in a scenario",
                               SEGSIM_MAX_TIMED_INPUTS);
        }
        options->inputs[options->input_count].kind =
            (segsim_mcu_input_kind)(flag - SEGSIM_FLAG_HOLD);
        options->inputs[options->input_count++].text = value;
    } else if (flag == SEGSIM_FLAG_SHOWS) {
        if (arguments->hint_count == SEGSIM_MAX_HINTS) {
            return SEGSIM_FAIL(error, "--shows is taken at most %d times; leave some out",
                               SEGSIM_MAX_HINTS);
        }
        arguments->hints[arguments->hint_count].text = value;
        arguments->hints[arguments->hint_count++].operands_before = arguments->operand_count;
    } else if (arguments->values[flag] && strcmp(arguments->values[flag], value) != 0) {
        return SEGSIM_FAIL(error, "%s is given twice; keep one", segsim_flags[flag].name);
    }
    arguments->values[flag] = value;
    return true;
}

/* Takes "--name value" or "--name=value", leaving `*word` at the last word used. */
static bool take_flag(const segsim_command *command, char ***word, segsim_arguments *arguments,
                      segsim_error *error) {
    segsim_flag flag = 0;
    if (!segsim_find_flag(command->name, command->flags,
                          strcmp(**word, "-h") == 0 ? "--help" : **word, &flag, error)) {
        return false;
    }
    const segsim_flag_info *info = &segsim_flags[flag];
    const char *equals = strchr(**word, '=');
    const char *value = equals ? equals + 1 : "";
    if (!info->value && equals) {
        return SEGSIM_FAIL(error, "%s takes no value; remove \"%s\"", info->name, equals);
    }
    if (info->value && !equals && (*word)[1] && !looks_like_a_flag(flag, (*word)[1])) {
        value = *++*word;
    }
    if (info->value && !*value) {
        return SEGSIM_FAIL(error, "%s lacks its value; write %s %s", info->name, info->name,
                           info->value);
    }
    return keep_value(arguments, flag, value, error);
}

static bool sort_words(const segsim_command *command, segsim_arguments *arguments,
                       segsim_error *error) {
    bool flags_ended = false;
    for (char **word = arguments->words + 2; *word; word++) {
        if (flags_ended || (*word)[0] != '-' || !(*word)[1]) {
            arguments->operands[arguments->operand_count++] = *word;
        } else if (strcmp(*word, "--") == 0) {
            flags_ended = true;
        } else if (!take_flag(command, &word, arguments, error)) {
            return false;
        }
    }
    return true;
}

static bool parse_shard(const char *text, segsim_shard *shard, segsim_error *error) {
    char first[24];
    const char *slash = strchr(text, '/');
    uint64_t index = 0;
    uint64_t count = 0;
    snprintf(first, sizeof first, "%.*s", (int)strcspn(text, "/"), text);
    if (!slash || !segsim_parse_number(slash + 1, 1, MAX_SHARDS, &count, error) ||
        !segsim_parse_number(first, 1, count, &index, error)) {
        return SEGSIM_FAIL(error, "\"%.60s\" is no share; write I/N, from 1/N to N/N", text);
    }
    *shard = (segsim_shard){(size_t)index - 1, (size_t)count};
    return true;
}

static bool parse_ids(const char *text, segsim_diagnostic_set *ids, segsim_error *error) {
    for (const char *rest = text;; rest++) {
        char name[64];
        segsim_diagnostic_id id = 0;
        rest += strspn(rest, " ");
        snprintf(name, sizeof name, "%.*s", (int)strcspn(rest, ","), rest);
        if (!segsim_find_diagnostic(name, &id, error)) {
            return false;
        }
        *ids |= SEGSIM_DIAG_BIT(id);
        rest += strcspn(rest, ",");
        if (!*rest) {
            return true;
        }
    }
}

static bool convert(segsim_arguments *arguments, segsim_flag flag, segsim_error *error) {
    segsim_options *options = &arguments->options;
    const char *text = arguments->values[flag];
    uint64_t number = 0;
    bool valid = true;
    switch (flag) {
    case SEGSIM_FLAG_CHIP:
        return segsim_find_chip(text, error);
    case SEGSIM_FLAG_ENGINE:
        options->engine = segsim_find_engine(text, error);
        return options->engine;
    case SEGSIM_FLAG_PULL_UP:
    case SEGSIM_FLAG_CAPACITANCE:
    case SEGSIM_FLAG_SUPPLY:
    case SEGSIM_FLAG_HOST_VOLTAGE:
        options->electrics[flag - SEGSIM_FLAG_PULL_UP] = text;
        return segsim_electrics_set(&(segsim_electrics){0},
                                    (segsim_electric)(flag - SEGSIM_FLAG_PULL_UP), text, error);
    case SEGSIM_FLAG_ALLOW:
        return parse_ids(text, &options->allowed, error);
    case SEGSIM_FLAG_SAMPLE_RATE:
        return segsim_parse_frequency(text, &options->sample_hz, error);
    case SEGSIM_FLAG_THRESHOLD:
        return segsim_parse_signed_voltage(text, &options->threshold, error);
    case SEGSIM_FLAG_CLOCK:
        return segsim_parse_frequency(text, &options->clock_hz, error);
    case SEGSIM_FLAG_FOR:
        return segsim_parse_duration(text, &options->duration, error) &&
               (options->duration || SEGSIM_FAIL(error, "a run needs some time; give more than 0"));
    case SEGSIM_FLAG_SEED:
        options->has_seed = true;
        return segsim_parse_number(text, 0, UINT64_MAX, &options->seed, error);
    case SEGSIM_FLAG_GRIDS:
        valid = segsim_parse_number(text, 1, SEGSIM_MAX_GRIDS, &number, error);
        options->grids = (uint8_t)number;
        return valid;
    case SEGSIM_FLAG_JOBS:
        valid = segsim_parse_number(text, 1, MAX_JOBS, &number, error);
        arguments->jobs = (size_t)number;
        return valid;
    case SEGSIM_FLAG_SHARD:
        return parse_shard(text, &arguments->shard, error);
    default:
        return true;
    }
}

static bool convert_values(segsim_arguments *arguments, segsim_error *error) {
    const char *const *values = arguments->values;
    arguments->jobs = 1;
    arguments->shard.count = 1;
    arguments->recording = (segsim_recording_paths){
        .vcd = values[SEGSIM_FLAG_VCD],
        .png = values[SEGSIM_FLAG_PNG],
        .gif = values[SEGSIM_FLAG_GIF],
        .wav = values[SEGSIM_FLAG_WAV],
        .force = values[SEGSIM_FLAG_FORCE],
    };
    segsim_options *options = &arguments->options;
    options->chip = values[SEGSIM_FLAG_CHIP];
    options->board = values[SEGSIM_FLAG_BOARD];
    options->output_folder = values[SEGSIM_FLAG_OUT];
    options->force = values[SEGSIM_FLAG_FORCE];
    options->records = values[SEGSIM_FLAG_VCD] || values[SEGSIM_FLAG_WAV];
    options->map = values[SEGSIM_FLAG_MAP];
    options->host_drive = values[SEGSIM_FLAG_HOST_DRIVE];
    options->display_on = values[SEGSIM_FLAG_DISPLAY_ON];
    options->run_native = values[SEGSIM_FLAG_RUN_NATIVE];
    options->mcu = values[SEGSIM_FLAG_MCU];
    options->rtc = values[SEGSIM_FLAG_RTC];
    options->rtc_time = values[SEGSIM_FLAG_RTC_TIME];
    options->rtc_temperature = values[SEGSIM_FLAG_RTC_TEMPERATURE];
    for (segsim_flag flag = 0; flag < SEGSIM_FLAG_COUNT; flag++) {
        if (values[flag] && !convert(arguments, flag, error)) {
            return SEGSIM_FAIL_AT(error, "%s", segsim_flags[flag].name);
        }
    }
    return true;
}

/* This comes before the operands are counted: in `--png *.json` the output has taken one of them.
 */
static bool check_outputs(const segsim_arguments *arguments, segsim_error *error) {
    static const struct {
        segsim_flag flag;
        segsim_file_kind kind;
    } outputs[] = {
        {SEGSIM_FLAG_VCD, SEGSIM_FILE_VCD},     {SEGSIM_FLAG_PNG, SEGSIM_FILE_PNG},
        {SEGSIM_FLAG_GIF, SEGSIM_FILE_GIF},     {SEGSIM_FLAG_WAV, SEGSIM_FILE_WAV},
        {SEGSIM_FLAG_JUNIT, SEGSIM_FILE_JUNIT},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(outputs); i++) {
        const segsim_destination file = {arguments->values[outputs[i].flag],
                                         arguments->options.force};
        if (file.path && !segsim_check_replaceable(file, outputs[i].kind, error)) {
            return SEGSIM_FAIL_AT(error, "%s", segsim_flags[outputs[i].flag].name);
        }
    }
    return true;
}

static bool check_operands(const segsim_command *command, const segsim_arguments *arguments,
                           segsim_error *error) {
    if (arguments->operand_count < command->fewest_operands) {
        return SEGSIM_FAIL(error, "%s needs a file; write segsim %s %s", command->name,
                           command->name, command->operands);
    }
    if (arguments->operand_count > command->most_operands) {
        return SEGSIM_FAIL(error, "\"%s\" is one word too many; write segsim %s %s [options]",
                           arguments->operands[command->most_operands], command->name,
                           command->operands);
    }
    return true;
}

/* A closed pipe ends the program as usual, but only after its files are whole. */
static void mask_closed_pipe(const segsim_arguments *arguments, int how) {
    if (segsim_records_any(&arguments->recording) || arguments->values[SEGSIM_FLAG_JUNIT]) {
        sigset_t signals;
        sigemptyset(&signals);
        sigaddset(&signals, SIGPIPE);
        pthread_sigmask(how, &signals, NULL);
    }
}

static segsim_exit parse_and_run(const segsim_command *command, segsim_arguments *arguments) {
    segsim_error error;
    if (!sort_words(command, arguments, &error)) {
        return segsim_refuse(&error);
    }
    if (arguments->values[SEGSIM_FLAG_HELP]) {
        print_help(command);
        return SEGSIM_EXIT_OK;
    }
    if (!convert_values(arguments, &error) || !check_outputs(arguments, &error) ||
        !check_operands(command, arguments, &error)) {
        return segsim_refuse(&error);
    }
    mask_closed_pipe(arguments, SIG_BLOCK);
    const segsim_exit status = command->run(arguments);
    mask_closed_pipe(arguments, SIG_UNBLOCK);
    return status;
}

segsim_exit segsim_run_command(const segsim_command *command, char **words) {
    size_t word_count = 1;
    while (words[word_count]) {
        word_count++;
    }
    segsim_error error = {"out of memory"};
    segsim_arguments arguments = {.words = words, .operands = calloc(word_count, sizeof(char *))};
    if (!arguments.operands) {
        return segsim_refuse(&error);
    }
    const segsim_exit status = parse_and_run(command, &arguments);
    free(arguments.operands);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        segsim_error_set(&error, "standard output: cannot write it: %s; send it elsewhere",
                         strerror(errno));
        return segsim_refuse(&error);
    }
    return status;
}

segsim_exit segsim_refuse(const segsim_error *error) {
    const segsim_terminal terminal = segsim_terminal_on(stderr);
    segsim_say(terminal, SEGSIM_INK_RED, "segsim:");
    segsim_say(terminal, SEGSIM_INK_PLAIN, " %s\n", error->message);
    for (const char *line = segsim_error_details(error); *line; line += *line == '\n') {
        const size_t length = strcspn(line, "\n");
        segsim_say(terminal, SEGSIM_INK_PLAIN, "%.*s\n", (int)length, line);
        line += length;
    }
    return SEGSIM_EXIT_USAGE;
}

segsim_exit segsim_print_json(cJSON *tree) {
    char *text = cJSON_PrintUnformatted(tree);
    cJSON_Delete(tree);
    if (!text) {
        return segsim_refuse(&(segsim_error){"out of memory"});
    }
    puts(text);
    cJSON_free(text);
    return SEGSIM_EXIT_OK;
}
