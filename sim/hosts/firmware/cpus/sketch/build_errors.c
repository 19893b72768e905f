#include "sim/hosts/firmware/cpus/sketch/build_errors.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/error_details.h"
#include "sim/base/text.h"

segsim_log_line segsim_first_error(const char *log) {
    static const char *const marks[] = {
        "error: ",  "Error: ",        "undefined reference", "multiple definition",
        "region `", "Sketch too big", "Not enough memory",
    };
    segsim_log_line line = {""};
    for (const char *at = log; *at; at += *at == '\n') {
        const size_t length = strcspn(at, "\n");
        snprintf(line.text, sizeof line.text, "%.*s", (int)length, at);
        for (size_t i = 0; i < SEGSIM_COUNT(marks); i++) {
            if (strstr(line.text, marks[i])) {
                return line;
            }
        }
        at += length;
    }
    return line;
}

/* The length of `prefix` if the text starts with it, or else 0. */
static size_t match(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
}

/* If `text` starts with the path of a copy, gives the user's path and returns the copy's length. */
static size_t match_copy(const char *text, const segsim_sources *sources, const char **path) {
    /* arduino-builder copies the sketch once more, and joins its tabs. */
    const size_t joined = match(text, "build/sketch/sketch.ino.cpp");
    if (joined) {
        *path = sources->files[0].path;
        return joined;
    }
    const size_t folder = match(text, "build/sketch") + match(text, SEGSIM_SKETCH_COPY);
    if (folder ? text[folder] != '/' : !match(text, SEGSIM_LIBRARY_COPIES "/")) {
        return 0;
    }
    size_t longest = folder;
    *path = sources->folder.text;
    for (size_t i = 0; i < sources->count; i++) {
        const char *copy = sources->files[i].copy;
        const size_t own = match(copy, SEGSIM_SKETCH_COPY);
        const size_t length = *copy && !own == !folder ? match(text + folder, copy + own) : 0;
        if (length && folder + length > longest) {
            longest = folder + length;
            *path = sources->files[i].path;
        }
    }
    return longest;
}

/* The caller frees it. Tabs and carriage returns, which would be shown as codes, are left out. */
static char *with_users_paths(const char *log, const segsim_sources *sources) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (const char *at = log; stream && *at;) {
        if (match(at, "Archiving built core")) {
            at += strcspn(at, "\n");
            at += *at == '\n';
            continue;
        }
        const char *path = NULL;
        const bool starts_path = at == log || isspace((unsigned char)at[-1]);
        const size_t length = starts_path ? match_copy(at, sources, &path) : 0;
        if (length) {
            fputs(path, stream);
        } else if (*at != '\r') {
            fputc(*at == '\t' ? ' ' : *at, stream);
        }
        at += length ? length : 1;
    }
    if (stream) {
        fclose(stream);
    }
    return text;
}

static const char *library_with(const char *header) {
    static const char *const known[][2] = {
        {"TM1637Display", "\"TM1637\" (github.com/avishorp/TM1637)"},
        {"TM1637Tiny", "\"TM1637TinyDisplay\" (github.com/jasonacox/TM1637TinyDisplay)"},
        {"TM1637.h", "that the sketch was written for, such as \"Grove 4-Digit Display\", "
                     "\"TM1637_RT\" or TM16xx"},
        {"TM1638plus", "\"TM1638plus\" (github.com/gavinlyonsrepo/TM1638plus)"},
        {"TimeLib.h", "\"Time\" (github.com/PaulStoffregen/Time)"},
        {"TimerOne.h", "\"TimerOne\" (github.com/PaulStoffregen/TimerOne)"},
        {"RTClib.h", "\"RTClib\" (github.com/adafruit/RTClib)"},
        {"Adafruit_GFX.h", "\"Adafruit GFX Library\" (github.com/adafruit/Adafruit-GFX-Library)"},
        {"Adafruit_I2CDevice.h", "\"Adafruit BusIO\" (github.com/adafruit/Adafruit_BusIO)"},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(known); i++) {
        if (segsim_after_prefix(header, known[i][0])) {
            return known[i][1];
        }
    }
    return "that has it";
}

/* Without its library, Time.h is taken for the compiler's time.h, and these names are missing. */
static bool lacks_time_library(const char *line) {
    static const char *const names[] = {"setTime", "setSyncProvider", "timeStatus", "tmElements_t",
                                        "hour",    "minute",          "second",     "now"};
    for (size_t i = 0; i < SEGSIM_COUNT(names); i++) {
        char words[64];
        snprintf(words, sizeof words, "error: '%s' was not declared", names[i]);
        if (strstr(line, words)) {
            return true;
        }
    }
    return false;
}

static bool includes_time(const segsim_sources *sources) {
    bool found = false;
    for (size_t i = 0; i < sources->note_count; i++) {
        found |= strstr(sources->notes[i], " Time.h ") != NULL;
    }
    return found;
}

static void describe(const char *line, const segsim_sketch_target *target, segsim_error *error) {
    const char *fatal = strstr(line, "fatal error: ");
    const char *header = fatal ? fatal + strlen("fatal error: ") : NULL;
    const char *end = header ? strstr(header, ": No such file") : NULL;
    if (end) {
        segsim_error_set(error,
                         "no library has %.*s; install the library %s in ~/Arduino/libraries, as "
                         "the Arduino IDE's Library Manager does, or name its folder with "
                         "--libraries",
                         (int)(end - header), header, library_with(header));
    } else {
        segsim_error_set(error, "it does not compile for the %s: %s", target->name, line);
    }
    if (segsim_runs_natively(target) &&
        (end || strstr(line, "not declared") || strstr(line, "does not name a type") ||
         strstr(line, "no member"))) {
        segsim_append(error->message, sizeof error->message,
                      "; if it is a part of the %s's own core, segsim does not simulate it, so "
                      "leave it out with #ifndef SEGSIM",
                      target->name);
    }
}

void segsim_explain_build(const char *log, const segsim_sources *sources,
                          const segsim_toolchain *tools, const char *advice, segsim_error *error) {
    char *mapped = with_users_paths(log, sources);
    const char *details = mapped ? mapped : log;
    describe(segsim_first_error(details).text, tools->target, error);
    if (includes_time(sources) && lacks_time_library(segsim_first_error(details).text)) {
        segsim_append(error->message, sizeof error->message,
                      "; install the library %s, and include TimeLib.h", library_with("TimeLib.h"));
    }
    if (*advice) {
        segsim_append(error->message, sizeof error->message, ". %s", advice);
    }
    for (size_t i = 0; i < sources->note_count; i++) {
        segsim_append(error->message, sizeof error->message, "%s %s", *advice || i ? "" : ".",
                      sources->notes[i]);
    }
    segsim_error_attach(error, details);
    free(mapped);
}
