#include "sim/hosts/firmware/cpus/sketch/library_files.h"

#include <ctype.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/sketch/includes.h"
#include "sim/hosts/firmware/cpus/sketch/library_search.h"

enum {
    LIBRARY_DEPTH = 6,
    HIGHEST_COPY = 9999,
};

typedef struct gathering {
    segsim_sources *sources;
    segsim_libraries libraries;
    const char *platform;
    segsim_path core;
    size_t used_count;
    bool has_noted_case;
} gathering;

static bool is_standard_header(const char *lower_name) {
    static const char *const names[] = {"assert.h", "ctype.h",  "inttypes.h", "limits.h",
                                        "math.h",   "stdarg.h", "stddef.h",   "stdint.h",
                                        "stdio.h",  "stdlib.h", "string.h",   "time.h"};
    for (size_t i = 0; i < SEGSIM_COUNT(names); i++) {
        if (strcmp(lower_name, names[i]) == 0) {
            return true;
        }
    }
    return segsim_after_prefix(lower_name, "avr/") || segsim_after_prefix(lower_name, "util/");
}

/* For a library that comes with the platform, such as Wire. arduino-builder finds those itself. */
static bool correct_case_of_bundled(const char *platform, char *name) {
    const segsim_path folder = segsim_path_in(platform, "libraries");
    segsim_listing listing = segsim_list_folder(folder.text);
    bool found = false;
    for (size_t i = 0; !found && i < listing.count; i++) {
        const segsim_path library = segsim_path_in(folder.text, listing.entries[i]->d_name);
        found = segsim_correct_case(segsim_path_in(library.text, "src").text, name);
    }
    segsim_listing_free(&listing);
    return found;
}

/* Of two libraries with one header, arduino-builder takes the one whose name sorts last. So the
 * copies are numbered downwards, and it takes the one that was chosen first. */
static bool add_library(gathering *all, segsim_library *library, segsim_error *error) {
    char name[16];
    snprintf(name, sizeof name, "%zu", HIGHEST_COPY - all->used_count++);
    const segsim_path copy = segsim_path_in(SEGSIM_LIBRARY_COPIES, name);
    char properties[512];
    snprintf(properties, sizeof properties,
             "name=%s\nversion=1\nauthor=\nmaintainer=\nsentence=\nparagraph=\nurl=\n"
             "category=Other\narchitectures=*\n",
             name);
    library->is_used = true;
    library->rank = 0;
    return segsim_sources_add(all->sources, library->headers,
                              segsim_path_in(copy.text, "library.properties").text, properties,
                              error) &&
           segsim_sources_add_folder(all->sources, library->headers,
                                     library->has_src ? segsim_path_in(copy.text, "src").text
                                                      : copy.text,
                                     LIBRARY_DEPTH, error);
}

/* Whether the include names a file beside the including one, or at the top of the sketch. */
static bool is_local(const gathering *all, size_t index, segsim_include *include) {
    const segsim_path folder = segsim_folder_of(all->sources->files[index].path);
    if (index >= all->sources->own_count) {
        return include->is_quoted && segsim_correct_case(folder.text, include->name);
    }
    return segsim_is_plain_file(segsim_path_in(folder.text, include->name).text) ||
           segsim_is_plain_file(segsim_path_in(all->sources->folder.text, include->name).text);
}

static bool resolve(gathering *all, size_t index, segsim_include *include, segsim_error *error) {
    char *name = include->name;
    char lower[sizeof include->name] = "";
    for (size_t i = 0; name[i]; i++) {
        lower[i] = (char)tolower((unsigned char)name[i]);
    }
    if (*name == '/' || !strchr(name, '.') ||
        (is_standard_header(lower) && strcmp(name, lower) == 0) || is_local(all, index, include) ||
        segsim_is_plain_file(segsim_path_in(all->core.text, name).text)) {
        return true;
    }
    const segsim_library *rival = NULL;
    segsim_library *library =
        *name == '.'
            ? NULL
            : segsim_choose_library(&all->libraries, name, all->sources->files[index].text, &rival);
    if (rival) {
        segsim_sources_add_note(all->sources,
                                "%s was taken from the library %.60s, and %.60s has one too. To "
                                "choose, name one library's own folder with --libraries.",
                                name, segsim_library_name(library).text,
                                segsim_library_name(rival).text);
    }
    if (library) {
        return library->is_used || add_library(all, library, error);
    }
    if (is_standard_header(lower)) {
        memcpy(name, lower, sizeof lower);
    } else if (!segsim_correct_case(all->core.text, name)) {
        correct_case_of_bundled(all->platform, name);
    }
    return true;
}

static bool resolve_file(gathering *all, size_t index, segsim_error *error) {
    char *text = all->sources->files[index].text;
    for (segsim_include include = {.lexer.text = text}; segsim_next_include(&include);) {
        const segsim_include written = include;
        if (!resolve(all, index, &include, error)) {
            return false;
        }
        if (segsim_rewrite_include(&include, text) && index < all->sources->own_count &&
            !include.lexer.conditions && !all->has_noted_case) {
            all->has_noted_case = true;
            segsim_sources_add_note(all->sources,
                                    "The include %.80s was taken to mean %.80s. The Arduino IDE "
                                    "on Linux needs the exact case.",
                                    written.name, include.name);
        }
    }
    return true;
}

bool segsim_gather_library_files(segsim_sources *sources, const char *platform,
                                 const segsim_options *options, segsim_error *error) {
    gathering all = {
        .sources = sources,
        .platform = platform,
        .core = segsim_path_in(platform, "cores/arduino"),
    };
    bool succeeded = segsim_find_libraries(&all.libraries, sources->folder.text, options, error);
    for (size_t i = 0; succeeded && i < sources->count; i++) {
        succeeded = resolve_file(&all, i, error);
    }
    segsim_libraries_free(&all.libraries);
    return succeeded;
}
