#include "sim/hosts/firmware/cpus/sketch/sources.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/base/text.h"
#include "sim/base/textfile.h"

enum {
    MAX_FILES = 5000,
    MAX_FILE_SIZE = 64 << 20,
};

char *segsim_read_whole_file(const char *path, size_t *size, segsim_error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && (!S_ISREG(status.st_mode) || status.st_size > MAX_FILE_SIZE)) {
        segsim_error_set(error, "%s is not a plain file of at most %d MiB", path,
                         MAX_FILE_SIZE >> 20);
        return NULL;
    }
    FILE *file = fopen(path, "rb");
    char *bytes =
        file && fstat(fileno(file), &status) == 0 ? malloc((size_t)status.st_size + 1) : NULL;
    *size = bytes ? fread(bytes, 1, (size_t)status.st_size, file) : 0;
    if (bytes && !ferror(file)) {
        bytes[*size] = '\0';
    } else {
        segsim_error_set(error, "cannot read %s: %s; check the path", path, strerror(errno));
        free(bytes);
        bytes = NULL;
    }
    if (file) {
        fclose(file);
    }
    return bytes;
}

/* The caller frees the text. A code page is left as it is, since a string's bytes go to the
 * display. */
static char *read_source(const char *path, segsim_error *error) {
    size_t size = 0;
    char *bytes = segsim_read_whole_file(path, &size, error);
    size_t mark_size = 0;
    if (!bytes) {
        return NULL;
    }
    segsim_detect_encoding(bytes, size, &mark_size);
    if (!mark_size && strlen(bytes) == size) {
        return bytes;
    }
    char *text = segsim_decode_text(bytes, size, error);
    if (!text) {
        segsim_error_locate(error, "%s", segsim_base_name(path));
    }
    free(bytes);
    return text;
}

static void free_file(const segsim_source_file *file) {
    free(file->path);
    free(file->copy);
    free(file->text);
}

bool segsim_sources_add(segsim_sources *sources, const char *path, const char *copy,
                        const char *text, segsim_error *error) {
    for (size_t i = 0; i < sources->count; i++) {
        const segsim_source_file *file = &sources->files[i];
        if (strcmp(file->copy, copy) == 0 && (*copy || strcmp(file->path, path) == 0)) {
            return true;
        }
    }
    if (sources->count == MAX_FILES) {
        return SEGSIM_FAIL(error,
                           "it has more than %d source files with its libraries, such as %s; "
                           "move those that it does not need",
                           MAX_FILES, path);
    }
    char *own_text = text ? strdup(text) : read_source(path, error);
    if (!own_text && !text) {
        return false;
    }
    const segsim_source_file file = {strdup(path), strdup(copy), own_text};
    segsim_source_file *files = file.path && file.copy && file.text
                                    ? realloc(sources->files, (sources->count + 1) * sizeof file)
                                    : NULL;
    if (!files) {
        free_file(&file);
        return SEGSIM_FAIL(error, "out of memory");
    }
    sources->files = files;
    files[sources->count++] = file;
    return true;
}

static bool holds_no_sources(const char *folder) {
    static const char *const names[] = {"examples", "example", "extras", "test", "tests", "docs"};
    for (size_t i = 0; i < SEGSIM_COUNT(names); i++) {
        if (segsim_same_name(folder, names[i])) {
            return true;
        }
    }
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): `depth` bounds it. */
bool segsim_sources_add_folder(segsim_sources *sources, const char *folder, const char *copy,
                               unsigned depth, segsim_error *error) {
    segsim_listing listing = segsim_list_folder(folder);
    bool added = true;
    for (size_t i = 0; added && i < listing.count; i++) {
        const char *name = listing.entries[i]->d_name;
        const segsim_path path = segsim_path_in(folder, name);
        const segsim_path inner = segsim_path_in(copy, name);
        if (segsim_is_plain_file(path.text)) {
            added = !(segsim_is_unit_name(name) || segsim_is_header_name(name)) ||
                    segsim_sources_add(sources, path.text, inner.text, NULL, error);
        } else if (depth && !holds_no_sources(name)) {
            added = segsim_sources_add_folder(sources, path.text, inner.text, depth - 1, error);
        }
    }
    segsim_listing_free(&listing);
    return added;
}

void segsim_sources_add_note(segsim_sources *sources, const char *format, ...) {
    if (sources->note_count < SEGSIM_SKETCH_MAX_NOTES) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(sources->notes[sources->note_count++], SEGSIM_CPU_NOTE_SIZE, format, arguments);
        va_end(arguments);
    }
}

void segsim_sources_free(segsim_sources *sources) {
    for (size_t i = 0; i < sources->count; i++) {
        free_file(&sources->files[i]);
    }
    free(sources->files);
    *sources = (segsim_sources){0};
}
