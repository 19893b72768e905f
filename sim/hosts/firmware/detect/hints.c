#include "sim/hosts/firmware/detect/hints.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/base/folder.h"
#include "sim/base/text.h"

enum {
    MOST_BYTES = 4 << 20
};

/* Modules' names, and what common libraries call them. */
static const struct {
    const char *word;
    const char *board;
    segsim_hint_strength strength;
} board_words[] = {
    {"matrix", "tm1640-matrix", SEGSIM_CLEAR_HINT},
    {"16xxmatrix", "tm1637-matrix", SEGSIM_CLEAR_HINT},
    {"qyf", "tm1638-qyf", SEGSIM_CLEAR_HINT},
    {"_model2", "tm1638-qyf", SEGSIM_CLEAR_HINT},
    {"1638anode", "tm1638-qyf", SEGSIM_CLEAR_HINT},
    {"1638anode", "tm1638-anode", SEGSIM_CLEAR_HINT},
    {"_model3", "tm1638-bicolour", SEGSIM_CLEAR_HINT},
    {"bicolo", "tm1638-bicolour", SEGSIM_CLEAR_HINT},
    {"lkm1638", "tm1638-bicolour", SEGSIM_CLEAR_HINT},
    {"6digit", "tm1637-6digit", SEGSIM_CLEAR_HINT},
    {"6-digit", "tm1637-6digit", SEGSIM_CLEAR_HINT},
    {"digits_6", "tm1637-6digit", SEGSIM_CLEAR_HINT},
    {"display6", "tm1637-6digit", SEGSIM_CLEAR_HINT},
    {"sixdigit", "tm1637-6digit", SEGSIM_CLEAR_HINT},
    {"six-digit", "tm1637-6digit", SEGSIM_CLEAR_HINT},
    {"colon", "tm1637-colon", SEGSIM_FAINT_HINT},
};

/* Of several that a program names, the first here is taken. */
static const struct {
    const char *word;
    const char *rtc;
} rtc_words[] = {{"ds3231", "ds3231"}, {"ds3232", "ds3231"}, {"ds1307", "ds1307"}};

static uint64_t chips_named_at(const char *at) {
    uint64_t chips = 0;
    for (size_t i = 0; i < segsim_spec_count; i++) {
        chips |= (uint64_t)(segsim_after_prefix(at, segsim_specs[i]->name) != NULL) << i;
    }
    return chips;
}

/* Makers sell one design under their own letters, as with the SM1628, AiP1628 and HT1628. */
static uint64_t chips_numbered_at(const char *at) {
    const size_t letters = strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    const size_t digits = letters == 2 || letters == 3 ? strspn(at + letters, "0123456789") : 0;
    uint64_t chips = 0;
    for (size_t i = 0; digits == 4 && i < segsim_spec_count; i++) {
        const char *name = segsim_specs[i]->name;
        chips |= (uint64_t)(strncmp(at + letters, name + strcspn(name, "0123456789"), digits) == 0)
                 << i;
    }
    return chips;
}

/* A word that follows a digit is part of another, as "6digit" is of "16digits". */
static void search(segsim_program_hints *hints, const char *text, size_t length) {
    for (const char *at = text; at < text + length; at++) {
        if (*at < '0' || (at > text && *at <= '9' && at[-1] >= '0' && at[-1] <= '9')) {
            continue;
        }
        const uint64_t named = chips_named_at(at);
        const bool starts_word = at == text || !isalpha((unsigned char)at[-1]);
        hints->chips |= named;
        hints->relatives |= !named && starts_word ? chips_numbered_at(at) : 0;
        for (size_t i = 0; i < SEGSIM_COUNT(board_words); i++) {
            hints->words |= (uint32_t)(segsim_after_prefix(at, board_words[i].word) != NULL) << i;
        }
        for (size_t i = 0; i < SEGSIM_COUNT(rtc_words); i++) {
            hints->rtcs |= (uint32_t)(segsim_after_prefix(at, rtc_words[i].word) != NULL) << i;
        }
    }
}

static void search_file(segsim_program_hints *hints, const char *path) {
    const char *name = segsim_base_name(path);
    search(hints, name, strlen(name));
    hints->chips |= hints->relatives;
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    char *bytes = file ? calloc(1, MOST_BYTES + 1) : NULL;
    if (bytes) {
        search(hints, bytes, fread(bytes, 1, MOST_BYTES, file));
    }
    /* Inside the file, a number counts only where nothing better is said. */
    hints->chips |= hints->chips ? 0 : hints->relatives;
    hints->relatives = 0;
    free(bytes);
    if (file) {
        fclose(file);
    }
}

static bool is_main_source(const char *name) {
    const char *extension = strrchr(name, '.');
    return strcmp(name, "main.py") == 0 || strcmp(name, "code.py") == 0 ||
           (extension &&
            (segsim_same_name(extension, ".ino") || segsim_same_name(extension, ".pde")));
}

segsim_program_hints segsim_read_program_hints(const char *path) {
    segsim_program_hints hints = {0};
    search_file(&hints, path);
    DIR *folder = opendir(path);
    if (!folder) {
        return hints;
    }
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        char inside[4096];
        if (is_main_source(entry->d_name)) {
            snprintf(inside, sizeof inside, "%s/%s", path, entry->d_name);
            search_file(&hints, inside);
        }
    }
    closedir(folder);
    return hints;
}

segsim_hint_strength segsim_hint_for_board(const segsim_program_hints *hints, const char *board) {
    for (size_t i = 0; i < SEGSIM_COUNT(board_words); i++) {
        if ((hints->words >> i & 1) && strcmp(board_words[i].board, board) == 0) {
            return board_words[i].strength;
        }
    }
    return SEGSIM_NO_HINT;
}

const char *segsim_hinted_rtc(const segsim_program_hints *hints) {
    return hints->rtcs ? rtc_words[__builtin_ctz(hints->rtcs)].rtc : NULL;
}
