#include "sim/hosts/firmware/cpus/sketch/own_files.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/sketch/includes.h"

enum {
    SRC_DEPTH = 8
};

/* The tabs and units at the top of the sketch's folder. */
typedef struct folder_contents {
    segsim_sources all;                 /* each `copy` is a name in the folder */
    const segsim_source_file *namesake; /* the tab that is named after the folder, or NULL */
    size_t sketch_count;
} folder_contents;

static bool defines(const char *text, const char *function, bool unconditionally) {
    for (segsim_lexer lexer = {.text = text}; segsim_lex(&lexer);) {
        if (segsim_token_is(&lexer, function) && !(unconditionally && lexer.conditions) &&
            segsim_token_defines_function(&lexer)) {
            return true;
        }
    }
    return false;
}

static bool starts_a_program(const segsim_source_file *file) {
    return defines(file->text, "setup", true) || defines(file->text, "main", true);
}

static bool is_sketch(const segsim_source_file *file) {
    return segsim_is_tab_name(file->copy) && starts_a_program(file);
}

static bool is_named_after(const char *name, const char *folder) {
    segsim_path real;
    const char *rest =
        realpath(folder, real.text) ? segsim_after_prefix(name, segsim_base_name(real.text)) : NULL;
    return rest && rest == strrchr(name, '.');
}

/* With no "./" before it, which the user did not write. */
static segsim_path users_path_in(const char *folder, const char *name) {
    segsim_path path = segsim_path_in(folder, name);
    if (strcmp(folder, ".") == 0) {
        snprintf(path.text, sizeof path.text, "%s", name);
    }
    return path;
}

/* A file that cannot be read matters only if the user named it, or it is a tab of that sketch. */
static bool read_folder(folder_contents *contents, const char *folder, const char *named,
                        segsim_error *error) {
    segsim_sources *all = &contents->all;
    if (named && !segsim_sources_add(all, users_path_in(folder, named).text, named, NULL, error)) {
        return false;
    }
    const bool is_strict = !named || is_named_after(named, folder);
    segsim_listing listing = segsim_list_folder(folder);
    bool is_read = true;
    for (size_t i = 0; is_read && i < listing.count; i++) {
        const char *name = listing.entries[i]->d_name;
        const segsim_path path = users_path_in(folder, name);
        if ((segsim_is_tab_name(name) || segsim_is_unit_name(name)) &&
            segsim_is_plain_file(path.text)) {
            is_read = segsim_sources_add(all, path.text, name, NULL, error) || !is_strict;
        }
    }
    segsim_listing_free(&listing);
    for (size_t i = 0; i < all->count; i++) {
        const segsim_source_file *file = &all->files[i];
        contents->sketch_count += is_sketch(file);
        if (!contents->namesake && segsim_is_tab_name(file->copy) &&
            is_named_after(file->copy, folder)) {
            contents->namesake = file;
        }
    }
    return is_read;
}

static const segsim_source_file *choose_main(const folder_contents *contents, bool is_named,
                                             segsim_error *error) {
    const segsim_sources *all = &contents->all;
    const bool is_one_sketch = contents->namesake && contents->sketch_count <= 1;
    if (is_named && !is_one_sketch) {
        return &all->files[0];
    }
    if (contents->namesake) {
        return contents->namesake;
    }
    char names[512] = "";
    const segsim_source_file *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++) {
        const segsim_source_file *file = &all->files[i];
        if (contents->sketch_count ? is_sketch(file) : segsim_is_tab_name(file->copy)) {
            segsim_append_item(names, sizeof names, file->copy);
            found = file;
            count++;
        }
    }
    if (count != 1) {
        segsim_error_set(error, "this folder has %zu sketches (%s); name one of them", count,
                         names);
    }
    return count == 1 ? found : NULL;
}

static bool is_taken(const segsim_sources *sources, const char *path) {
    for (size_t i = 0; i < sources->count; i++) {
        if (strcmp(sources->files[i].path, path) == 0) {
            return true;
        }
    }
    return false;
}

/* arduino-builder cannot take every name. The numbers keep the tabs in their order. */
static bool take(segsim_sources *sources, const folder_contents *contents,
                 const segsim_source_file *file, segsim_error *error) {
    char copy[64];
    const char *extension = segsim_is_tab_name(file->copy) ? ".ino" : strrchr(file->copy, '.');
    snprintf(copy, sizeof copy, "segsim_%04td%s", file - contents->all.files, extension);
    const char *name = sources->count ? copy : "sketch.ino";
    return is_taken(sources, file->path) ||
           segsim_sources_add(sources, file->path, segsim_path_in(SEGSIM_SKETCH_COPY, name).text,
                              file->text, error);
}

/* Takes out each "name/.." and "./". One that leads out of the copies becomes "". */
static segsim_path plain_copy_path(const char *folder, const char *name) {
    segsim_path joined = segsim_path_in(folder, name);
    segsim_path plain = {""};
    char *rest = NULL;
    for (char *part = strtok_r(joined.text, "/", &rest); part; part = strtok_r(NULL, "/", &rest)) {
        char *last = strrchr(plain.text, '/');
        if (strcmp(part, "..") == 0 && !last) {
            return (segsim_path){""};
        }
        if (strcmp(part, "..") == 0) {
            *last = '\0';
        } else if (strcmp(part, ".") != 0) {
            segsim_append(plain.text, sizeof plain.text, "%s%s", *plain.text ? "/" : "", part);
        }
    }
    return plain;
}

/* Looks beside the including file, and then at the top of the sketch. */
static bool take_included(segsim_sources *sources, size_t index, segsim_include *include,
                          segsim_error *error) {
    const segsim_source_file file = sources->files[index];
    if (*include->name == '/') {
        return !segsim_is_plain_file(include->name) ||
               segsim_sources_add(sources, include->name, "", NULL, error);
    }
    segsim_path folder = segsim_folder_of(file.path);
    segsim_path copies = segsim_parent_folder(file.copy);
    if (!segsim_correct_case(folder.text, include->name)) {
        folder = sources->folder;
        copies = (segsim_path){SEGSIM_SKETCH_COPY};
    }
    segsim_include found = *include;
    /* <string.h> is not the sketch's String.h, and <Wire.h> is not its wire.h. */
    if (!segsim_correct_case(folder.text, found.name) || segsim_is_tab_name(found.name) ||
        (!include->is_quoted &&
         strncmp(found.name, found.lexer.text + 1, strlen(found.name)) != 0)) {
        return true;
    }
    segsim_rewrite_include(&found, file.text);
    const segsim_path copy = plain_copy_path(copies.text, found.name);
    const char *extension = strrchr(found.name, '.');
    sources->needs_include_path |= !found.is_quoted || strstr(found.name, "../") || !extension ||
                                   strcmp(extension, ".h") != 0 ||
                                   strcmp(folder.text, segsim_folder_of(file.path).text) != 0;
    return !*copy.text || segsim_sources_add(sources, users_path_in(folder.text, found.name).text,
                                             copy.text, NULL, error);
}

static bool take_all_included(segsim_sources *sources, size_t *scanned, segsim_error *error) {
    for (; *scanned < sources->count; ++*scanned) {
        segsim_include include = {.lexer.text = sources->files[*scanned].text};
        while (segsim_next_include(&include)) {
            if (!take_included(sources, *scanned, &include, error)) {
                return false;
            }
        }
    }
    return true;
}

static bool includes_own_header(const segsim_sources *sources, const char *text) {
    for (segsim_include include = {.lexer.text = text}; segsim_next_include(&include);) {
        for (size_t i = 0; i < sources->count; i++) {
            if (segsim_same_name(segsim_base_name(sources->files[i].path), include.name)) {
                return true;
            }
        }
    }
    return false;
}

/* Whether the function that the token names is used, but not defined, in the files so far. */
static bool is_lacking(const segsim_sources *sources, const segsim_lexer *function) {
    char name[128];
    snprintf(name, sizeof name, "%.*s", (int)function->length, function->text);
    bool is_used = strcmp(name, "loop") == 0;
    for (size_t i = 0; i < sources->count; i++) {
        if (segsim_token_occurs_in(function, sources->files[i].text)) {
            is_used = true;
            if (defines(sources->files[i].text, name, false)) {
                return false;
            }
        }
    }
    return is_used;
}

static bool is_needed(const segsim_sources *sources, const segsim_source_file *file) {
    if (is_taken(sources, file->path) || starts_a_program(file)) {
        return false;
    }
    for (segsim_lexer lexer = {.text = file->text}; segsim_lex(&lexer);) {
        if (segsim_token_defines_function(&lexer) && is_lacking(sources, &lexer)) {
            return true;
        }
    }
    return includes_own_header(sources, file->text);
}

static bool uses_src(const segsim_sources *sources) {
    static const char src[] = SEGSIM_SKETCH_COPY "/src/";
    for (size_t i = 0; i < sources->count; i++) {
        if (strncmp(sources->files[i].copy, src, strlen(src)) == 0) {
            return true;
        }
    }
    return false;
}

static bool take_files(segsim_sources *sources, const folder_contents *contents,
                       const segsim_source_file *main_file, segsim_error *error) {
    const bool is_alone = contents->sketch_count == is_sketch(main_file);
    const bool is_whole = main_file == contents->namesake && contents->sketch_count <= 1;
    sources->is_whole_folder = is_whole;
    bool succeeded = take(sources, contents, main_file, error);
    bool has_src = false;
    for (size_t scanned = 0; succeeded && scanned < sources->count;) {
        succeeded = take_all_included(sources, &scanned, error);
        for (size_t i = 0; succeeded && i < contents->all.count; i++) {
            const segsim_source_file *file = &contents->all.files[i];
            if (is_whole || (is_alone && segsim_is_tab_name(file->copy)) ||
                is_needed(sources, file)) {
                succeeded = take(sources, contents, file, error);
            }
        }
        if (succeeded && !has_src && (is_whole || uses_src(sources))) {
            has_src = true;
            succeeded =
                segsim_sources_add_folder(sources, users_path_in(sources->folder.text, "src").text,
                                          SEGSIM_SKETCH_COPY "/src", SRC_DEPTH, error);
        }
    }
    return succeeded;
}

bool segsim_gather_own_files(segsim_sources *sources, const char *path, segsim_error *error) {
    const bool is_file = !segsim_is_folder(path);
    *sources = (segsim_sources){.folder = segsim_folder_of(path)};
    if (!is_file) {
        size_t length = strlen(path);
        while (length > 1 && path[length - 1] == '/') {
            length--;
        }
        snprintf(sources->folder.text, sizeof sources->folder.text, "%.*s", (int)length, path);
    }
    folder_contents contents = {0};
    const segsim_source_file *main_file =
        read_folder(&contents, sources->folder.text, is_file ? segsim_base_name(path) : NULL, error)
            ? choose_main(&contents, is_file, error)
            : NULL;
    const bool is_gathered = main_file && take_files(sources, &contents, main_file, error);
    segsim_sources_free(&contents.all);
    sources->own_count = sources->count;
    return is_gathered;
}
