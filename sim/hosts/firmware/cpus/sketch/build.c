#include "sim/hosts/firmware/cpus/sketch/build.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/digest.h"
#include "sim/base/text.h"

static const segsim_cache_kind programs = {"sketches", 200};

/* Sketches that use the same libraries are built in one folder, which keeps those compiled. */
static const segsim_cache_kind work_folders = {"sketch-builds", 24};

static uint64_t digest_files(uint64_t digest, const segsim_sources *sources, size_t first) {
    for (size_t i = first; i < sources->count; i++) {
        digest = segsim_digest_text(digest, sources->files[i].copy);
        digest = segsim_digest_text(digest, sources->files[i].text);
    }
    return digest;
}

static bool write_copies(const segsim_sources *sources, const char *work, size_t count,
                         segsim_error *error) {
    static const char *const of_last_sketch[] = {SEGSIM_SKETCH_COPY_ROOT, "build/sketch",
                                                 "build/includes.cache", "build/sketch.ino.elf"};
    for (size_t i = 0; i < SEGSIM_COUNT(of_last_sketch); i++) {
        segsim_remove_tree(segsim_path_in(work, of_last_sketch[i]).text);
    }
    for (size_t i = 0; i < count; i++) {
        const segsim_source_file *file = &sources->files[i];
        if (*file->copy &&
            !segsim_put_file(work, file->copy, file->text, strlen(file->text), error)) {
            return false;
        }
    }
    return true;
}

static void remove_all(char *text, const char *part) {
    const size_t length = strlen(part);
    char *kept = text;
    while (*text) {
        if (strncmp(text, part, length) == 0) {
            text += length;
        } else {
            *kept++ = *text++;
        }
    }
    *kept = '\0';
}

static bool take_result(segsim_build *build, const char *work, bool has_compiled,
                        segsim_error *error) {
    if (has_compiled) {
        const segsim_path built = segsim_path_in(work, "build/sketch.ino.elf");
        return rename(built.text, build->program.text) == 0 ||
               SEGSIM_FAIL(error, "cannot move %s: %s", built.text, strerror(errno));
    }
    size_t size = 0;
    build->log = segsim_read_whole_file(segsim_path_in(work, "log").text, &size, error);
    if (build->log) {
        remove_all(build->log, segsim_path_in(work, "build/../").text);
        remove_all(build->log, segsim_path_in(work, "").text);
    }
    return build->log;
}

static bool compile(segsim_build *build, const segsim_sources *sources,
                    const segsim_toolchain *tools, segsim_error *error) {
    segsim_cache_entry work;
    /* On the include path, the sketch's files can change what its libraries compile to. */
    const size_t first = sources->needs_include_path ? 0 : sources->own_count;
    if (!segsim_cache_open(&work, work_folders, digest_files(tools->digest, sources, first),
                           error)) {
        return false;
    }
    const char *folder = work.folder.text;
    bool has_libraries = work.is_complete;
    for (size_t i = sources->own_count; has_libraries && i < sources->count; i++) {
        has_libraries = segsim_is_plain_file(segsim_path_in(folder, sources->files[i].copy).text);
    }
    segsim_cache_mark(&work, false);
    const int status =
        write_copies(sources, folder, has_libraries ? sources->own_count : sources->count, error)
            ? segsim_run_toolchain(tools, &work, sources->needs_include_path, error)
            : -1;
    const bool was_tried = status >= 0 && take_result(build, folder, status == 0, error);
    /* After a failure that is not the sources' own, the objects are not trusted. */
    segsim_cache_mark(&work, was_tried && (!build->log || strstr(build->log, "error: ")));
    segsim_cache_close(&work);
    return was_tried;
}

bool segsim_build_sources(segsim_build *build, const segsim_sources *sources,
                          const segsim_toolchain *tools, segsim_error *error) {
    *build = (segsim_build){.digest = digest_files(tools->digest, sources, 0)};
    segsim_cache_entry entry;
    if (!segsim_cache_open(&entry, programs, build->digest, error)) {
        return false;
    }
    build->program = segsim_path_in(entry.folder.text, "sketch");
    bool is_known = segsim_is_plain_file(build->program.text);
    if (!is_known && entry.is_complete) {
        size_t size = 0;
        const segsim_path failure = segsim_path_in(entry.folder.text, "failure");
        build->log = segsim_read_whole_file(failure.text, &size, error);
        is_known = build->log;
    }
    if (!is_known) {
        is_known = compile(build, sources, tools, error);
        segsim_cache_mark(&entry, is_known && !build->log);
    }
    segsim_cache_close(&entry);
    return is_known;
}

void segsim_remember_failure(const segsim_build *build) {
    segsim_cache_entry entry;
    segsim_error ignored;
    if (segsim_cache_open(&entry, programs, build->digest, &ignored)) {
        if (!entry.is_complete && segsim_put_file(entry.folder.text, "failure", build->log,
                                                  strlen(build->log), &ignored)) {
            segsim_cache_mark(&entry, true);
        }
        segsim_cache_close(&entry);
    }
}
