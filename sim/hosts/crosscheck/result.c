#include "sim/hosts/crosscheck/result.h"

#include <inttypes.h>
#include <string.h>

#include "sim/base/folder.h"
#include "sim/base/text.h"
#include "sim/hosts/crosscheck/reproduction.h"
#include "sim/hosts/crosscheck/shrink.h"
#include "sim/outputs/report/report.h"

enum {
    MOST_NAMED = 6, /* missed bins, for people */
    LINE_SIZE = 512,
};

bool segsim_result_take_mismatch(segsim_chip_result *result, segsim_episode_id id,
                                 segsim_episode *episode, segsim_comparison comparison,
                                 const char *folder, bool force, segsim_error *error) {
    result->comparison = comparison;
    result->episode = id.number;
    result->changes_before_shrinking = segsim_episode_pin_changes(episode);
    segsim_shrink(episode, &result->comparison);
    result->changes = segsim_episode_pin_changes(episode);

    char name[128];
    char path[PATH_MAX];
    const char *slash = folder && folder[strlen(folder) - 1] != '/' ? "/" : "";
    snprintf(name, sizeof name, "mismatch-%s-seed%" PRIu64 "-episode%" PRIu64, id.chip->name,
             id.seed, id.number);
    if (snprintf(path, sizeof path, "%s%s%s.json", folder ? folder : "", slash, name) >=
        (int)sizeof path) {
        return SEGSIM_FAIL(error, "--out: the folder's name is too long; choose a shorter one");
    }
    segsim_make_folders(path);
    if (!segsim_save_episode_scenario(episode, name, (segsim_destination){path, force}, error)) {
        return false;
    }
    memcpy(result->scenario, path, sizeof path);
    memcpy(strrchr(path, '.'), ".vcd", sizeof ".vcd");
    if (!segsim_save_episode_vcd(episode, (segsim_destination){path, force}, error)) {
        return false;
    }
    memcpy(result->vcd, path, sizeof path);
    return true;
}

typedef struct coverage {
    size_t total;
    size_t missed;
    char names[LINE_SIZE]; /* of the first that were missed */
} coverage;

static coverage coverage_of(const segsim_chip_result *result) {
    coverage found = {0};
    for (segsim_bin bin = {0}; segsim_next_bin(&result->totals.bins, result->chip, &bin);) {
        found.total++;
        if (!bin.hits && found.missed++ < MOST_NAMED) {
            segsim_append_item(found.names, sizeof found.names, bin.name);
        }
    }
    if (found.missed > MOST_NAMED) {
        segsim_append(found.names, sizeof found.names, " and %zu more", found.missed - MOST_NAMED);
    }
    return found;
}

bool segsim_result_failed(const segsim_chip_result *result, bool strict) {
    return result->comparison.mismatch.found ||
           (strict && result->finished && coverage_of(result).missed);
}

static void add_coverage(cJSON *report, const segsim_chip_result *result) {
    const coverage found = coverage_of(result);
    cJSON *object = cJSON_AddObjectToObject(report, "coverage");
    segsim_json_add_count(object, "hit", found.total - found.missed);
    segsim_json_add_count(object, "total", found.total);
    cJSON *missed = cJSON_AddArrayToObject(object, "missed");
    cJSON *bins = cJSON_AddObjectToObject(object, "bins");
    for (segsim_bin bin = {0}; segsim_next_bin(&result->totals.bins, result->chip, &bin);) {
        segsim_json_add_count(bins, bin.name, bin.hits);
        if (!bin.hits) {
            segsim_json_add_text(missed, NULL, bin.name);
        }
    }
}

cJSON *segsim_result_json(const segsim_chip_result *result, bool strict) {
    cJSON *report = cJSON_CreateObject();
    cJSON_AddStringToObject(report, "chip", result->chip->name);
    cJSON_AddBoolToObject(report, "passed",
                          result->finished && !segsim_result_failed(result, strict));
    segsim_json_add_count(report, "events", result->totals.pin_changes);
    segsim_json_add_count(report, "episodes", result->totals.episodes);
    segsim_json_add_count(report, "cycles", result->totals.cycles);
    if (result->comparison.mismatch.found) {
        cJSON *entry =
            segsim_json_add_mismatch(report, &result->comparison.mismatch, result->comparison.time);
        segsim_json_add_count(entry, "episode", result->episode);
        segsim_json_add_count(entry, "events", result->changes);
        if (*result->scenario) {
            segsim_json_add_text(entry, "scenario", result->scenario);
        }
        if (*result->vcd) {
            segsim_json_add_text(entry, "vcd", result->vcd);
        }
    }
    add_coverage(report, result);
    return report;
}

static void print_mismatch(segsim_terminal terminal, const segsim_chip_result *result) {
    char sentence[LINE_SIZE];
    segsim_word_mismatch(&result->comparison.mismatch, result->comparison.time, sentence,
                         sizeof sentence);
    segsim_say(terminal, SEGSIM_INK_RED, "MISMATCH");
    segsim_say(terminal, SEGSIM_INK_PLAIN,
               " in episode %" PRIu64 ", shrunk from %zu pin changes to %zu\n", result->episode,
               result->changes_before_shrinking, result->changes);
    segsim_say(terminal, SEGSIM_INK_BOLD, "  %s\n", sentence);
    if (*result->scenario) {
        char word[4 * sizeof result->scenario + 4] = "";
        segsim_append_shell_word(word, sizeof word, result->scenario);
        segsim_say(terminal, SEGSIM_INK_PLAIN, "  To reproduce it: segsim run --engine both %s\n",
                   word);
    }
    if (*result->vcd) {
        segsim_say(terminal, SEGSIM_INK_PLAIN, "  Both engines' pins: %s\n", result->vcd);
    }
}

void segsim_print_result(segsim_terminal terminal, const segsim_chip_result *result) {
    segsim_say(terminal, SEGSIM_INK_BOLD, "%-8s ", result->chip->name);
    if (result->comparison.mismatch.found) {
        print_mismatch(terminal, result);
        return;
    }
    const coverage found = coverage_of(result);
    segsim_say(terminal, result->finished ? SEGSIM_INK_GREEN : SEGSIM_INK_YELLOW,
               result->finished ? "agree" : "agree so far");
    segsim_say(terminal, SEGSIM_INK_PLAIN, " %9" PRIu64 " pin changes %11" PRIu64 " cycles   ",
               result->totals.pin_changes, result->totals.cycles);
    segsim_say(terminal, found.missed ? SEGSIM_INK_YELLOW : SEGSIM_INK_PLAIN, "%zu of %zu bins\n",
               found.total - found.missed, found.total);
    if (found.missed) {
        segsim_say(terminal, SEGSIM_INK_FAINT, "  missed: %s\n", found.names);
    }
}

void segsim_result_to_junit(const segsim_chip_result *result, const char *name, bool strict,
                            segsim_junit *junit) {
    char message[2 * LINE_SIZE] = "";
    char details[3 * PATH_MAX] = "";
    segsim_junit_case test = {.group = result->chip->name, .name = name};
    if (result->comparison.mismatch.found) {
        segsim_word_mismatch(&result->comparison.mismatch, result->comparison.time, message,
                             sizeof message);
        snprintf(details, sizeof details, "episode: %" PRIu64 "\nscenario: %s\nvcd: %s",
                 result->episode, result->scenario, result->vcd);
        test.details = details;
        test.outcome = SEGSIM_OUTCOME_FAILED;
    } else if (!result->finished) {
        snprintf(message, sizeof message, "It was stopped before its end.");
        test.outcome = SEGSIM_OUTCOME_SKIPPED;
    } else if (segsim_result_failed(result, strict)) {
        snprintf(message, sizeof message, "Bins were missed: %s.", coverage_of(result).names);
        test.outcome = SEGSIM_OUTCOME_FAILED;
    }
    test.message = *message ? message : NULL;
    segsim_junit_add(junit, &test);
}
