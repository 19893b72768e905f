#include "frontend/window/session/source.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/base/folder.h"
#include "sim/base/outfile.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/hosts/demo/demo.h"
#include "sim/hosts/firmware/cpus/open.h"
#include "sim/hosts/firmware/cpus/sketch/sketch.h"
#include "sim/hosts/scenario/scenario.h"

#define COPY(buffer, text) snprintf(buffer, sizeof(buffer), "%s", (text) ? (text) : "")

static bool kind_by_extension(const char *path, segsim_source_kind *kind) {
    static const struct {
        const char *extension;
        segsim_source_kind kind;
    } known[] = {
        {".json", SEGSIM_SOURCE_SCENARIO},
        {".vcd", SEGSIM_SOURCE_CAPTURE},
        {".sr", SEGSIM_SOURCE_CAPTURE},
        {".csv", SEGSIM_SOURCE_CAPTURE},
    };
    for (size_t i = 0; i < SEGSIM_COUNT(known); i++) {
        if (segsim_has_extension(path, known[i].extension)) {
            *kind = known[i].kind;
            return true;
        }
    }
    return false;
}

static segsim_source_kind kind_by_content(const char *path) {
    char head[256] = "";
    FILE *file = fopen(path, "rb");
    const size_t size = file ? fread(head, 1, sizeof head - 1, file) : 0;
    if (file) {
        fclose(file);
    }
    /* This passes over spaces, byte-order marks and the zeros of UTF-16. */
    size_t first = 0;
    while (first < size &&
           ((unsigned char)head[first] <= ' ' || (unsigned char)head[first] > '~')) {
        first++;
    }
    return head[first] == '{' || !size ? SEGSIM_SOURCE_SCENARIO : SEGSIM_SOURCE_CAPTURE;
}

/* A board counts as a live chip. Saleae exports a capture as a folder. A pipe is not read here, and
 * is refused as a capture. Only an MCU's name tells a raw image from a capture's .bin. */
static segsim_source_kind kind_of_file(const char *path, const char *mcu) {
    segsim_source_kind kind = SEGSIM_SOURCE_SCENARIO;
    struct stat file;
    const bool is_plain = stat(path, &file) != 0 || S_ISREG(file.st_mode);
    if ((is_plain || S_ISDIR(file.st_mode)) && segsim_is_program_path(path)) {
        return SEGSIM_SOURCE_FIRMWARE;
    }
    if (!is_plain) {
        return SEGSIM_SOURCE_CAPTURE;
    }
    if (*mcu && segsim_has_extension(path, ".bin")) {
        return SEGSIM_SOURCE_FIRMWARE;
    }
    if (!kind_by_extension(path, &kind)) {
        kind = kind_by_content(path);
    }
    return kind == SEGSIM_SOURCE_SCENARIO && segsim_is_board_file(path) ? SEGSIM_SOURCE_LIVE : kind;
}

/* A folder such as "Clock/" or "." gets a path that ends in its own name, which is its title. */
static void set_file_name(segsim_source *source, const char *path) {
    const char *name = segsim_base_name(path);
    char real[PATH_MAX];
    if (name[strspn(name, ".")] == '\0' && realpath(path, real)) {
        path = real;
    }
    COPY(source->name, path);
}

bool segsim_source_choose(segsim_source *source, const char *file, const char *demo,
                          const segsim_options *options, segsim_error *error) {
    *source = (segsim_source){.options = *options};
    source->options.duration = 0;
    COPY(source->board, options->board);
    COPY(source->chip, options->chip);
    COPY(source->map, options->map);
    COPY(source->mcu, options->mcu);
    for (size_t i = 0; i < options->module_count; i++) {
        COPY(source->modules[i], options->modules[i]);
    }
    if (file && demo) {
        return SEGSIM_FAIL(error, "%s: the window plays a file or a demo; leave one out", file);
    }
    if (!file) {
        const bool live = !demo && (options->chip || options->board || options->module_count);
        source->kind = live ? SEGSIM_SOURCE_LIVE : SEGSIM_SOURCE_DEMO;
        COPY(source->name, demo || live ? demo : segsim_demos[0]->name);
        return true;
    }
    source->kind = kind_of_file(file, source->mcu);
    if (source->kind != SEGSIM_SOURCE_LIVE) {
        set_file_name(source, file);
    } else if (options->board) {
        return SEGSIM_FAIL(error, "%s: this is a board, and --board names another; keep one", file);
    } else {
        COPY(source->board, file);
    }
    return true;
}

static bool needs_board(segsim_source_kind kind) {
    return kind == SEGSIM_SOURCE_CAPTURE || kind == SEGSIM_SOURCE_FIRMWARE;
}

static void rewire(segsim_source *source, const char *board, const char *chip) {
    if (!needs_board(source->kind)) {
        source->kind = SEGSIM_SOURCE_LIVE;
        source->name[0] = '\0';
    }
    source->options.module_count = 0;
    COPY(source->board, board);
    COPY(source->chip, chip);
}

void segsim_source_take_board(segsim_source *source, const char *board) {
    rewire(source, board, NULL);
}

void segsim_source_take_chip(segsim_source *source, const char *chip) {
    rewire(source, NULL, chip);
}

void segsim_source_take_demo(segsim_source *source, const char *name) {
    rewire(source, NULL, NULL);
    source->kind = SEGSIM_SOURCE_DEMO;
    COPY(source->name, name);
}

void segsim_source_take_settings(segsim_source *source, const segsim_source *from) {
    memcpy(source->chip, from->chip, sizeof source->chip);
    memcpy(source->map, from->map, sizeof source->map);
    memcpy(source->mcu, from->mcu, sizeof source->mcu);
    memcpy(source->modules, from->modules, sizeof source->modules);
    source->options.module_count = from->options.module_count;
    source->options.host_drive = from->options.host_drive;
    source->options.display_on = from->options.display_on;
    source->options.grids = from->options.grids;
    source->options.sample_hz = from->options.sample_hz;
    source->options.threshold = from->options.threshold;
    source->options.clock_hz = from->options.clock_hz;
    source->has_own_settings = true;
}

void segsim_source_take_file(segsim_source *source, const char *path) {
    const segsim_source_kind kind = kind_of_file(path, source->mcu);
    if (kind == SEGSIM_SOURCE_LIVE) {
        segsim_source_take_board(source, path);
        return;
    }
    if (source->has_own_settings && !segsim_same_file(path, source->name)) {
        segsim_source_take_settings(source, &(segsim_source){0});
    }
    if (!needs_board(kind)) {
        rewire(source, NULL, NULL);
    }
    if (kind != source->kind) { /* a map names channels or ports, never both */
        source->map[0] = '\0';
        source->options.module_count = 0;
    }
    source->kind = kind;
    set_file_name(source, path);
}

/* The first module is that of `board`, `chip` and `map`, unless only `modules` name any. */
static bool take_map(segsim_source *source, size_t module, const char *map, segsim_error *error) {
    const size_t short_forms =
        *source->board || *source->chip || *source->map || !source->options.module_count;
    if (module < short_forms) {
        COPY(source->map, map);
        return true;
    }
    char *text = source->modules[module - short_forms];
    segsim_board_choice choice;
    const char *old_map = NULL;
    char *name = segsim_split_module_text(text, &choice, &old_map, error);
    if (!name) {
        return false;
    }
    snprintf(text, SEGSIM_MODULE_TEXT_SIZE, "%s@%s", name, map);
    free(name);
    return true;
}

static bool board_loads(const char *board, const char *chip) {
    segsim_board loaded;
    segsim_error ignored;
    return segsim_load_board(&loaded, &(segsim_board_choice){board, chip, NULL}, NULL, &ignored);
}

/* A board stays if it can have the new chip. */
static bool take_chip_or_board(segsim_source *source, const char *name, segsim_error *error) {
    if (segsim_find_chip(name, error)) {
        COPY(source->chip, name);
        if (!board_loads(source->board, name)) {
            source->board[0] = '\0';
        }
        return true;
    }
    if (!board_loads(name, NULL)) {
        return false;
    }
    COPY(source->board, name);
    source->chip[0] = '\0';
    return true;
}

bool segsim_source_take_answer(segsim_source *source, const segsim_question *question,
                               const char *answer, segsim_error *error) {
    source->has_own_settings = true;
    switch (question->kind) {
    case SEGSIM_ASKS_MAP:
        return take_map(source, question->module, answer, error);
    case SEGSIM_ASKS_SAMPLE_RATE:
        return segsim_parse_frequency(answer, &source->options.sample_hz, error);
    case SEGSIM_ASKS_CLOCK:
        return segsim_parse_frequency(answer, &source->options.clock_hz, error);
    case SEGSIM_ASKS_MCU:
        COPY(source->mcu, answer);
        return true;
    default:
        return take_chip_or_board(source, answer, error);
    }
}

bool segsim_names_board_file(const char *board) {
    return strpbrk(board, "./");
}

const char *segsim_source_path(const segsim_source *source) {
    if (segsim_source_is_file(source)) {
        return source->name;
    }
    const bool is_live = source->kind == SEGSIM_SOURCE_LIVE;
    return is_live && segsim_names_board_file(source->board) ? source->board : NULL;
}

const char *segsim_source_title(const segsim_source *source) {
    if (!*source->name && source->options.module_count) {
        return "circuit";
    }
    return segsim_base_name(*source->name    ? source->name
                            : *source->board ? source->board
                                             : source->chip);
}

void segsim_append_source_stem(char path[PATH_MAX], const segsim_source *source) {
    const char *title = segsim_source_title(source);
    title += strspn(title, ".");
    segsim_append(path, PATH_MAX, "%.*s", (int)strcspn(title, "."), title);
}

const char *segsim_source_hint(const segsim_source *source) {
    const segsim_demo *const *demo = segsim_demos;
    while (*demo && !segsim_same_name((*demo)->name, source->name)) {
        demo++;
    }
    return *demo ? (*demo)->hint : "";
}

bool segsim_source_is_compiled(const segsim_source *source) {
    return source->kind == SEGSIM_SOURCE_FIRMWARE && segsim_is_sketch(source->name);
}
