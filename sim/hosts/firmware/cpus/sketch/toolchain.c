#include "sim/hosts/firmware/cpus/sketch/toolchain.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/base/digest.h"
#include "sim/base/error_details.h"
#include "sim/base/text.h"
#include "sim/base/tool.h"

#define AVR_HARDWARE "/usr/share/arduino/hardware"
#define BUILDER_HARDWARE "/usr/share/arduino-builder"

/* The folders hardware/ and ../process/child/. */
extern const segsim_embedded_file segsim_native_arduino_files[];
extern const segsim_embedded_file segsim_sketch_child_files[];

/* The Arduino core is compiled once for each toolchain. */
static const segsim_cache_kind cores = {"sketch-cores", 16};

static uint64_t digest_version(uint64_t digest, const char *path) {
    struct stat file = {0};
    stat(path, &file);
    digest = segsim_digest_number(segsim_digest_text(digest, path), (uint64_t)file.st_size);
    return segsim_digest_number(digest, (uint64_t)file.st_mtime);
}

static bool check_installed(segsim_toolchain *tools, segsim_error *error) {
    char missing[64] = "";
    if (!segsim_find_tool("arduino-builder", &tools->builder) ||
        !segsim_is_folder(BUILDER_HARDWARE)) {
        segsim_append(missing, sizeof missing, " arduino-builder");
    }
    if (segsim_runs_natively(tools->target)) {
        if (!segsim_find_tool("g++", &tools->compiler) &&
            !segsim_find_tool("clang++", &tools->compiler)) {
            segsim_append(missing, sizeof missing, " g++");
        }
    } else if (!segsim_find_tool("avr-g++", &tools->compiler) ||
               !segsim_is_folder(AVR_HARDWARE "/arduino/avr")) {
        segsim_append(missing, sizeof missing, " arduino-core-avr gcc-avr avr-libc");
    }
    return !*missing || SEGSIM_FAIL(error,
                                    "the tools that build a sketch for the %s are missing; on "
                                    "Debian or Ubuntu, run: sudo apt install%s",
                                    tools->target->name, missing);
}

bool segsim_find_toolchain(segsim_toolchain *tools, const segsim_sketch_target *target,
                           uint32_t clock_hz, segsim_error *error) {
    *tools = (segsim_toolchain){
        .target = target,
        .clock_hz = clock_hz ? clock_hz : target->clock_hz,
        .hardware = {AVR_HARDWARE},
    };
    if (!check_installed(tools, error) ||
        (segsim_runs_natively(target) &&
         !segsim_cache_unpack("sketch-platform", segsim_native_arduino_files, &tools->hardware,
                              error))) {
        return false;
    }
    tools->platform = segsim_path_in(
        tools->hardware.text, segsim_runs_natively(target) ? "segsim/native" : "arduino/avr");
    uint64_t digest = segsim_digest_text(tools->clock_hz, target->board);
    digest = segsim_digest_text(digest, SEGSIM_VERSION_TEXT);
    digest = digest_version(digest_version(digest, tools->builder.text), tools->compiler.text);
    digest = digest_version(digest, segsim_path_in(tools->platform.text, "platform.txt").text);
    if (segsim_runs_natively(target)) {
        digest = segsim_digest_text(digest, target->macros);
        digest = segsim_digest_number(digest, segsim_digest_embedded(segsim_sketch_child_files));
    }
    tools->digest = digest;
    return true;
}

static int run_builder(const segsim_toolchain *tools, const segsim_cache_entry *work,
                       bool with_include_path, segsim_error *error) {
    const char *folder = work->folder.text;
    const segsim_path build = segsim_path_in(folder, "build");
    const segsim_path libraries = segsim_path_in(folder, SEGSIM_LIBRARY_COPIES);
    const segsim_path sketch = segsim_path_in(folder, SEGSIM_SKETCH_COPY "/sketch.ino");
    /* It must be given a folder of tools, and is slow to search one that has any. */
    const segsim_path no_tools = segsim_path_in(folder, "tools");
    mkdir(build.text, 0700);
    mkdir(libraries.text, 0700);
    mkdir(no_tools.text, 0700);
    char clock[48];
    snprintf(clock, sizeof clock, "-prefs=build.f_cpu=%uL", tools->clock_hz);
    char compiler[PATH_MAX + 32];
    snprintf(compiler, sizeof compiler, "-prefs=segsim.compiler=%s", tools->compiler.text);
    /* Debian's AVR core does not compile without DECIMAL_DIG. */
    char flags[256];
    snprintf(flags, sizeof flags, "-prefs=compiler.cpp.extra_flags=%s%s",
             segsim_runs_natively(tools->target) ? tools->target->macros
                                                 : "-DDECIMAL_DIG=__DECIMAL_DIG__",
             with_include_path ? " \"-I{build.path}/../" SEGSIM_SKETCH_COPY "\"" : "");
    /* clang-format off */
    const char *const argv[] = {
        tools->builder.text, "-compile",
        "-core-api-version", "10819",
        "-hardware", tools->hardware.text,
        "-hardware", BUILDER_HARDWARE,
        "-tools", no_tools.text,
        "-libraries", libraries.text,
        "-fqbn", tools->target->board,
        "-build-path", build.text,
        "-build-cache", folder,
        clock, compiler, flags, sketch.text, NULL,
    };
    /* clang-format on */
    return segsim_run_tool(argv, segsim_path_in(folder, "log").text, work, error);
}

/* The native core is one unit, and is not timed as the sketch is. */
static bool compile_native_core(const segsim_toolchain *tools, const segsim_cache_entry *core,
                                segsim_error *error) {
    char unit[4096] = "";
    for (const char *at = tools->target->macros; (at = strstr(at, "-D")); at += 2) {
        segsim_append(unit, sizeof unit, "#define %.*s 1\n", (int)strcspn(at + 2, " "), at + 2);
    }
    segsim_append(unit, sizeof unit, "#define F_CPU %uL\n", tools->clock_hz);
    for (const segsim_embedded_file *file = segsim_native_arduino_files; file->name; file++) {
        if (segsim_is_unit_name(file->name)) {
            segsim_append(unit, sizeof unit, "#include <%s>\n", file->name);
        }
    }
    const segsim_path source = segsim_path_in(core->folder.text, "core.cpp");
    const segsim_path object = segsim_path_in(core->folder.text, "core.a");
    const segsim_path log = segsim_path_in(core->folder.text, "log");
    const segsim_path headers = segsim_path_in(tools->platform.text, "cores/arduino");
    segsim_path child;
    if (!segsim_cache_unpack("child", segsim_sketch_child_files, &child, error) ||
        !segsim_put_file(core->folder.text, "core.cpp", unit, strlen(unit), error)) {
        return false;
    }
    /* clang-format off */
    const char *const argv[] = {
        tools->compiler.text, "-std=gnu++17", "-O2", "-w", "-fno-pie", "-funsigned-char",
        "-I", tools->hardware.text, "-I", headers.text, "-I", child.text,
        "-c", source.text, "-o", object.text, NULL,
    };
    /* clang-format on */
    const int status = segsim_run_tool(argv, log.text, core, error);
    size_t size = 0;
    char *output = status > 0 ? segsim_read_whole_file(log.text, &size, error) : NULL;
    if (output) {
        segsim_error_set(error, "%s cannot compile segsim's Arduino API; it needs C++17",
                         tools->compiler.text);
        segsim_error_attach(error, output);
    }
    free(output);
    return status == 0;
}

/* Copies the compiled core, and returns whether there was one. arduino-builder names it. */
static bool copy_core(const char *from, const char *to, segsim_error *error) {
    segsim_listing listing = segsim_list_folder(from);
    bool is_copied = false;
    for (size_t i = 0; i < listing.count; i++) {
        const char *name = listing.entries[i]->d_name;
        size_t size = 0;
        char *bytes = strstr(name, ".a")
                          ? segsim_read_whole_file(segsim_path_in(from, name).text, &size, error)
                          : NULL;
        is_copied = is_copied || (bytes && segsim_put_file(to, name, bytes, size, error));
        free(bytes);
    }
    segsim_listing_free(&listing);
    return is_copied;
}

int segsim_run_toolchain(const segsim_toolchain *tools, const segsim_cache_entry *work,
                         bool with_include_path, segsim_error *error) {
    segsim_cache_entry core;
    if (!segsim_cache_open(&core, cores, tools->digest, error)) {
        return -1;
    }
    const segsim_path own_core = segsim_path_in(work->folder.text, "core");
    bool has_core = core.is_complete && copy_core(core.folder.text, own_core.text, error);
    int status = -1;
    if (!has_core && segsim_runs_natively(tools->target)) {
        has_core = compile_native_core(tools, &core, error) &&
                   copy_core(core.folder.text, own_core.text, error);
        segsim_cache_mark(&core, has_core);
    } else if (!has_core) {
        /* The core is a by-product of the first build, which other builds wait for. */
        status = run_builder(tools, work, with_include_path, error);
        segsim_error ignored;
        segsim_cache_mark(&core,
                          status >= 0 && copy_core(own_core.text, core.folder.text, &ignored));
    }
    segsim_cache_close(&core);
    return has_core ? run_builder(tools, work, with_include_path, error) : status;
}
