#include "frontend/window/session/recent.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/base/folder.h"
#include "sim/base/outfile.h"
#include "sim/base/text.h"
#include "sim/base/textfile.h"

void segsim_source_take_recent(segsim_source *source, const segsim_source *recent) {
    source->kind = recent->kind;
    memcpy(source->name, recent->name, sizeof source->name);
    memcpy(source->board, recent->board, sizeof source->board);
    segsim_source_take_settings(source, recent);
}

/* Moves the first `place` items down by one, and puts `item` before them. */
static void put_first(void *list, size_t item_size, size_t place, const void *item) {
    memmove((char *)list + item_size, list, place * item_size);
    memcpy(list, item, item_size);
}

static void list_file(segsim_recent *recent, const segsim_source *source) {
    const char *path = segsim_source_path(source);
    if (!path || access(path, F_OK) != 0) {
        return;
    }
    size_t place = 0;
    while (place < recent->file_count &&
           strcmp(segsim_source_path(&recent->files[place]), path) != 0) {
        place++;
    }
    recent->file_count += place == recent->file_count && place < SEGSIM_RECENT_FILES;
    put_first(recent->files, sizeof *source, segsim_min(place, recent->file_count - 1), source);
}

static void list_board(segsim_recent *recent, const char *board) {
    char path[PATH_MAX] = "";
    if (!segsim_names_board_file(board) || !realpath(board, path)) {
        return;
    }
    size_t place = 0;
    while (place < recent->board_count && strcmp(recent->boards[place], path) != 0) {
        place++;
    }
    recent->board_count += place == recent->board_count && place < SEGSIM_RECENT_BOARDS;
    put_first(recent->boards, sizeof path, segsim_min(place, recent->board_count - 1), path);
}

/* The store is this program's own, so its paths are kept byte for byte, UTF-8 or not. */
static cJSON *source_json(const segsim_source *source) {
    const segsim_options *options = &source->options;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "file", source->name);
    cJSON_AddStringToObject(object, "board", source->board);
    cJSON_AddStringToObject(object, "chip", source->chip);
    cJSON_AddStringToObject(object, "map", source->map);
    cJSON_AddStringToObject(object, "mcu", source->mcu);
    cJSON_AddNumberToObject(object, "host_drive", options->host_drive);
    cJSON_AddNumberToObject(object, "display_on", options->display_on);
    cJSON_AddNumberToObject(object, "grids", options->grids);
    cJSON_AddNumberToObject(object, "sample_hz", options->sample_hz);
    cJSON_AddNumberToObject(object, "has_threshold", options->threshold.is_given);
    cJSON_AddNumberToObject(object, "threshold_mv", options->threshold.millivolts);
    cJSON_AddNumberToObject(object, "clock_hz", options->clock_hz);
    cJSON *modules = cJSON_AddArrayToObject(object, "modules");
    for (size_t i = 0; modules && i < options->module_count; i++) {
        cJSON_AddItemToArray(modules, cJSON_CreateString(source->modules[i]));
    }
    return object;
}

static const char *text_of(const cJSON *value) {
    return cJSON_IsString(value) ? value->valuestring : "";
}

static const char *text_in(const cJSON *object, const char *key) {
    return text_of(cJSON_GetObjectItem(object, key));
}

static uint32_t number_in(const cJSON *object, const char *key) {
    const double number = cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
    return number >= 0 && number <= UINT32_MAX ? (uint32_t)number : 0;
}

static segsim_signed_voltage threshold_in(const cJSON *object) {
    const double number = cJSON_GetNumberValue(cJSON_GetObjectItem(object, "threshold_mv"));
    const int32_t millivolts = number >= INT32_MIN && number <= INT32_MAX ? (int32_t)number : 0;
    return (segsim_signed_voltage){millivolts || number_in(object, "has_threshold"), millivolts};
}

static void read_file_entry(segsim_recent *recent, const cJSON *object) {
    segsim_options options = {
        .board = text_in(object, "board"),
        .chip = text_in(object, "chip"),
        .map = text_in(object, "map"),
        .mcu = text_in(object, "mcu"),
        .host_drive = number_in(object, "host_drive"),
        .display_on = number_in(object, "display_on"),
        .grids = (uint8_t)number_in(object, "grids"),
        .sample_hz = number_in(object, "sample_hz"),
        .threshold = threshold_in(object),
        .clock_hz = number_in(object, "clock_hz"),
    };
    const cJSON *modules = cJSON_GetObjectItem(object, "modules");
    for (const cJSON *module = modules ? modules->child : NULL;
         module && options.module_count < SEGSIM_MAX_MODULES; module = module->next) {
        options.modules[options.module_count++] = text_of(module);
    }
    const char *file = text_in(object, "file");
    segsim_source source;
    segsim_error ignored;
    if (segsim_source_choose(&source, *file ? file : NULL, NULL, &options, &ignored)) {
        list_file(recent, &source);
    }
}

/* Another window may have added to the store, so it is read before each change. */
static void read_store(segsim_recent *recent) {
    FILE *file = *recent->store ? fopen(recent->store, "rb") : NULL;
    if (!file) {
        return;
    }
    char *text = calloc(1, SEGSIM_MAX_TEXT_FILE);
    cJSON *root = text && fread(text, 1, SEGSIM_MAX_TEXT_FILE - 1, file) ? cJSON_Parse(text) : NULL;
    const cJSON *files = cJSON_GetObjectItem(root, "files");
    const cJSON *boards = cJSON_GetObjectItem(root, "boards");
    for (int i = cJSON_GetArraySize(files); i-- > 0;) {
        read_file_entry(recent, cJSON_GetArrayItem(files, i));
    }
    for (int i = cJSON_GetArraySize(boards); i-- > 0;) {
        list_board(recent, text_of(cJSON_GetArrayItem(boards, i)));
    }
    cJSON_Delete(root);
    free(text);
    fclose(file);
}

static void write_store(segsim_recent *recent) {
    cJSON *root = *recent->store ? cJSON_CreateObject() : NULL;
    cJSON *files = root ? cJSON_AddArrayToObject(root, "files") : NULL;
    cJSON *boards = files ? cJSON_AddArrayToObject(root, "boards") : NULL;
    for (size_t i = 0; boards && i < recent->file_count; i++) {
        cJSON_AddItemToArray(files, source_json(&recent->files[i]));
    }
    for (size_t i = 0; boards && i < recent->board_count; i++) {
        cJSON_AddItemToArray(boards, cJSON_CreateString(recent->boards[i]));
    }
    char *text = boards ? cJSON_Print(root) : NULL;
    const segsim_destination destination = {recent->store, .force = true};
    segsim_outfile file;
    segsim_error ignored;
    if (text) {
        segsim_make_folders(recent->store);
    }
    if (text && segsim_outfile_open(&file, destination, SEGSIM_FILE_SCENARIO, &ignored)) {
        fprintf(file.stream, "%s\n", text);
        segsim_outfile_commit(&file, &ignored);
    }
    cJSON_free(text);
    cJSON_Delete(root);
}

void segsim_recent_use_store(segsim_recent *recent) {
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    if (state && *state == '/') {
        snprintf(recent->store, sizeof recent->store, "%s/segsim/recent.json", state);
    } else if (home && *home == '/') {
        snprintf(recent->store, sizeof recent->store, "%s/.local/state/segsim/recent.json", home);
    }
    read_store(recent);
}

static void make_absolute(char path[PATH_MAX]) {
    char absolute[PATH_MAX];
    if (realpath(path, absolute)) {
        snprintf(path, PATH_MAX, "%s", absolute);
    }
}

/* Lists the board of a "BOARD@MAP", if that is a file, and gives it its absolute path. */
static void list_module_board(segsim_recent *recent, char module[SEGSIM_MODULE_TEXT_SIZE]) {
    segsim_board_choice choice;
    const char *map = NULL;
    segsim_error ignored;
    char *name = segsim_split_module_text(module, &choice, &map, &ignored);
    char text[SEGSIM_MODULE_TEXT_SIZE];
    if (name && choice.board && segsim_names_board_file(name) && realpath(name, text)) {
        list_board(recent, text);
        segsim_append(text, sizeof text, "%s%s", map ? "@" : "", map ? map : "");
        snprintf(module, sizeof text, "%s", text);
    }
    free(name);
}

void segsim_recent_add(segsim_recent *recent, const segsim_source *source) {
    segsim_source entry = *source;
    if (!segsim_source_path(source) && !source->options.module_count) {
        return;
    }
    read_store(recent);
    if (segsim_source_is_file(&entry)) {
        make_absolute(entry.name);
    }
    if (segsim_names_board_file(entry.board)) {
        make_absolute(entry.board);
    }
    for (size_t i = 0; i < entry.options.module_count; i++) {
        list_module_board(recent, entry.modules[i]);
    }
    list_board(recent, entry.board);
    list_file(recent, &entry);
    write_store(recent);
}

void segsim_recent_add_board(segsim_recent *recent, const char *path) {
    read_store(recent);
    list_board(recent, path);
    write_store(recent);
}
