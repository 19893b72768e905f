#include "sim/hosts/firmware/cpus/sketch/file_names.h"

#include <string.h>
#include <sys/stat.h>

#include "sim/base/text.h"

static bool has_any_extension(const char *name, const char *const *extensions) {
    while (*extensions && !segsim_has_extension(name, *extensions)) {
        extensions++;
    }
    return *extensions;
}

bool segsim_is_tab_name(const char *name) {
    return has_any_extension(name, (const char *[]){".ino", ".pde", NULL});
}

bool segsim_is_unit_name(const char *name) {
    return has_any_extension(name, (const char *[]){".c", ".cpp", ".S", NULL});
}

bool segsim_is_header_name(const char *name) {
    return has_any_extension(
        name, (const char *[]){".h", ".hh", ".hpp", ".tpp", ".ipp", ".inc", ".inl", NULL});
}

segsim_path segsim_folder_of(const char *path) {
    return strchr(path, '/') ? segsim_parent_folder(path) : (segsim_path){"."};
}

static bool correct_one_name(const char *folder, char *name) {
    struct stat status;
    if (stat(segsim_path_in(folder, name).text, &status) == 0) {
        return true;
    }
    segsim_listing listing = segsim_list_folder(folder);
    bool found = false;
    for (size_t i = 0; !found && i < listing.count; i++) {
        found = segsim_same_name(listing.entries[i]->d_name, name);
        if (found) {
            memmove(name, listing.entries[i]->d_name, strlen(name));
        }
    }
    segsim_listing_free(&listing);
    return found;
}

bool segsim_correct_case(const char *folder, char *name) {
    segsim_path corrected;
    snprintf(corrected.text, sizeof corrected.text, "%s", name);
    segsim_path reached = segsim_path_in(folder, ".");
    for (char *part = corrected.text; part;) {
        char *slash = strchr(part, '/');
        if (slash) {
            *slash = '\0';
        }
        if (!correct_one_name(reached.text, part)) {
            return false;
        }
        reached = segsim_path_in(reached.text, part);
        if (slash) {
            *slash++ = '/';
        }
        part = slash;
    }
    if (!segsim_is_plain_file(reached.text)) {
        return false;
    }
    memmove(name, corrected.text, strlen(name));
    return true;
}
