#include "sim/hosts/scenario/screenshot.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/base/folder.h"
#include "sim/base/outfile.h"
#include "sim/base/text.h"
#include "sim/outputs/files/png.h"
#include "sim/outputs/font/system_font.h"

typedef struct target {
    char path[PATH_MAX];
    size_t name; /* where the scenario's part of it starts */
} target;

static bool check_name(const char *name, segsim_error *error) {
    const bool has_drive = name[0] && name[1] == ':' && name[2] == '/';
    if (name[0] == '/' || has_drive || strncmp(name, "../", 3) == 0 || strstr(name, "/../")) {
        return SEGSIM_FAIL(error,
                           "\"%.200s\" could lie outside the output folder; give a relative path "
                           "without \"..\", and choose the folder with --out",
                           name);
    }
    if (!segsim_has_extension(name, ".png")) {
        return SEGSIM_FAIL(error, "\"%.200s\" is not the name of a PNG file; end it in .png", name);
    }
    return true;
}

/* A link could lead anywhere, so none is followed below the output folder. */
static bool check_parts(target *file, segsim_error *error) {
    for (char *end = file->path + file->name;; end++) {
        end += strcspn(end, "/");
        const char cut = *end;
        struct stat status;
        *end = '\0';
        if (lstat(file->path, &status) == 0 &&
            !(cut ? S_ISDIR(status.st_mode) : S_ISREG(status.st_mode))) {
            return SEGSIM_FAIL(error, "%s is %s; choose another name", file->path,
                               S_ISLNK(status.st_mode)
                                   ? "a link, which could lead outside the output folder"
                                   : "in the way");
        }
        *end = cut;
        if (!cut) {
            return true;
        }
    }
}

char *segsim_path_with_suffix(const char *path, const char *suffix) {
    const char *dot = strrchr(path, '.');
    const char *extension = dot && !strchr(dot, '/') ? dot : path + strlen(path);
    const size_t size = strlen(path) + strlen(suffix) + 2;
    char *joined = malloc(size);
    if (joined) {
        snprintf(joined, size, "%.*s-%s%s", (int)(extension - path), path, suffix, extension);
    }
    return joined;
}

static bool join_path(const char *folder, const char *name, target *file, segsim_error *error) {
    const char *slash = *folder && folder[strlen(folder) - 1] != '/' ? "/" : "";
    if (snprintf(file->path, PATH_MAX, "%s%s%s", folder, slash, name) >= PATH_MAX) {
        return SEGSIM_FAIL(error, "the path is longer than the system's limit; shorten it");
    }
    file->name = strlen(folder) + strlen(slash);
    for (char *next = file->path + file->name; (next = strchr(next, '\\'));) {
        *next = '/';
    }
    return check_name(file->path + file->name, error);
}

static bool find_target(const segsim_screenshot_folder *folder, const char *name, target *file,
                        segsim_error *error) {
    const char *path = folder->path ? folder->path : "";
    bool joined = join_path(path, name, file, error);
    if (joined && folder->suffix) {
        char *longer = segsim_path_with_suffix(name, folder->suffix);
        joined =
            longer ? join_path(path, longer, file, error) : SEGSIM_FAIL(error, "out of memory");
        free(longer);
    }
    return joined && check_parts(file, error) &&
           (!folder->testbench ||
            segsim_testbench_check_output(folder->testbench, file->path, error)) &&
           segsim_check_replaceable((segsim_destination){file->path, folder->force},
                                    SEGSIM_FILE_PNG, error);
}

bool segsim_screenshot_check(const segsim_screenshot_folder *folder, const char *name,
                             segsim_error *error) {
    target file;
    return find_target(folder, name, &file, error);
}

bool segsim_screenshot_save(const segsim_screenshot_folder *folder, const char *name,
                            const segsim_module *module, segsim_error *error) {
    target file;
    if (!find_target(folder, name, &file, error)) {
        return false;
    }
    segsim_make_folders(file.path);
    segsim_font *font = segsim_system_font_open();
    const bool saved =
        segsim_save_png(module, font, (segsim_destination){file.path, folder->force}, error);
    if (folder->testbench) {
        segsim_note_missing_font(folder->testbench, font);
    }
    segsim_system_font_close(font);
    return saved;
}
