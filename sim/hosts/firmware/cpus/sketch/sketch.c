#include "sim/hosts/firmware/cpus/sketch/sketch.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/hosts/firmware/cpus/process/process.h"
#include "sim/hosts/firmware/cpus/simavr/avr.h"
#include "sim/hosts/firmware/cpus/sketch/build.h"
#include "sim/hosts/firmware/cpus/sketch/build_errors.h"
#include "sim/hosts/firmware/cpus/sketch/library_files.h"
#include "sim/hosts/firmware/cpus/sketch/long_width.h"
#include "sim/hosts/firmware/cpus/sketch/own_files.h"

/* One try at building a sketch. It starts as 0. */
typedef struct attempt {
    segsim_toolchain tools;
    segsim_sources sources;
    segsim_build build;
} attempt;

static void free_attempt(attempt *one) {
    segsim_sources_free(&one->sources);
    free(one->build.log);
    one->build.log = NULL;
}

bool segsim_is_sketch(const char *path) {
    if (!segsim_is_folder(path)) {
        return segsim_is_tab_name(path) || segsim_has_extension(path, ".cpp");
    }
    segsim_listing listing = segsim_list_folder(path);
    bool found = false;
    for (size_t i = 0; !found && i < listing.count; i++) {
        found = segsim_is_tab_name(listing.entries[i]->d_name);
    }
    segsim_listing_free(&listing);
    return found;
}

static bool gather(attempt *one, const char *path, const segsim_options *options,
                   segsim_error *error) {
    free_attempt(one);
    return segsim_gather_own_files(&one->sources, path, error) &&
           segsim_gather_library_files(&one->sources, one->tools.platform.text, options, error);
}

static bool can_run(const segsim_sketch_target *target, const segsim_options *options,
                    segsim_error *error) {
    if (segsim_runs_natively(target)) {
        char what[64];
        snprintf(what, sizeof what, "a sketch for the %s", target->name);
        return segsim_check_run_native(options, what, error);
    }
    return SEGSIM_WITH_AVR ||
           SEGSIM_FAIL(error, "this segsim was built without simavr, so it cannot run a sketch on "
                              "an AVR; add --mcu esp32, or install libsimavr-dev and libelf-dev "
                              "and configure segsim with -DSEGSIM_WITH_AVR=ON");
}

static bool narrow_longs(const segsim_sources *sources) {
    bool changed = false;
    for (size_t i = 0; i < sources->count; i++) {
        changed |= segsim_narrow_longs(sources->files[i].text);
    }
    return changed;
}

/* Returns whether it could be tried. Natively, a long gets the board's width if that compiles. */
static bool build_for(attempt *one, const segsim_sketch_target *target, const char *path,
                      const segsim_options *options, segsim_error *error) {
    if (!can_run(target, options, error) ||
        !segsim_find_toolchain(&one->tools, target, options->clock_hz, error) ||
        !gather(one, path, options, error)) {
        return false;
    }
    const bool is_narrowed =
        segsim_runs_natively(target) && sizeof(long) > 4 && narrow_longs(&one->sources);
    if (!segsim_build_sources(&one->build, &one->sources, &one->tools, error)) {
        return false;
    }
    if (!is_narrowed || !one->build.log) {
        return true;
    }
    const segsim_build narrowed = one->build;
    one->build.log = NULL;
    const bool was_tried = gather(one, path, options, error) &&
                           segsim_build_sources(&one->build, &one->sources, &one->tools, error);
    if (was_tried && !one->build.log) {
        segsim_remember_failure(&narrowed);
        segsim_sources_add_note(&one->sources,
                                "A long has 64 bits in this run, and 32 on the %s. Code that "
                                "relies on its size or its overflow behaves differently.",
                                target->name);
    }
    free(narrowed.log);
    return was_tried;
}

static segsim_cpu *create_cpu(const attempt *one, const segsim_options *options,
                              segsim_error *error) {
    const segsim_sketch_target *target = one->tools.target;
    if (segsim_runs_natively(target)) {
        return segsim_process_cpu_create(segsim_find_native_board(target->name),
                                         (const char *[]){one->build.program.text, NULL},
                                         "the sketch", error);
    }
    segsim_options chosen = *options;
    chosen.mcu = target->name;
    chosen.clock_hz = one->tools.clock_hz;
#if SEGSIM_WITH_AVR
    segsim_image *image = segsim_image_read(one->build.program.text, error);
    return image ? segsim_avr_create(image, &chosen, error) : NULL;
#else
    (void)chosen;
    return NULL;
#endif
}

/* The board that the errors point to, unless it is the one that was tried. */
static segsim_target_guess guess_from_failure(const attempt *one) {
    const segsim_sketch_target *tried = one->tools.target;
    const segsim_target_guess guess =
        segsim_guess_target_from_error(segsim_first_error(one->build.log).text);
    const bool is_other =
        guess.target && guess.target != tried &&
        (segsim_runs_natively(guess.target) || strcmp(guess.target->board, tried->board) != 0);
    return is_other ? guess : (segsim_target_guess){0};
}

/* Builds for an Uno, unless the sketch shows that it is for another board. */
static bool build_for_any(attempt *one, segsim_target_guess *guess, const char *path,
                          const segsim_options *options, segsim_error *error) {
    if (!segsim_gather_own_files(&one->sources, path, error)) {
        return false;
    }
    *guess = segsim_guess_target_from_pins(&one->sources);
    const segsim_sketch_target *first =
        guess->target ? guess->target : segsim_find_target("uno", error);
    if (!build_for(one, first, path, options, error)) {
        return false;
    }
    const segsim_target_guess next = one->build.log && !segsim_runs_natively(first)
                                         ? guess_from_failure(one)
                                         : (segsim_target_guess){0};
    if (!next.target) {
        return true;
    }
    *guess = next;
    const segsim_build failed = one->build;
    one->build.log = NULL;
    const bool was_tried = build_for(one, next.target, path, options, error);
    if (was_tried && !one->build.log) {
        segsim_remember_failure(&failed);
    }
    free(failed.log);
    return was_tried;
}

static void note_other_clock(segsim_cpu *cpu, const attempt *one) {
    const uint32_t defined = segsim_defined_clock(&one->sources);
    if (defined && defined != one->tools.clock_hz) {
        segsim_cpu_add_note(cpu,
                            "The program defines F_CPU as %s, but runs at %s, so its delays may be "
                            "wrong. Give its real clock with --clock.",
                            segsim_format_frequency(defined).text,
                            segsim_format_frequency(one->tools.clock_hz).text);
    }
}

static segsim_cpu *open_with(attempt *one, const char *path, const segsim_options *options,
                             segsim_error *error) {
    segsim_target_guess guess = {0};
    const segsim_sketch_target *named =
        options->mcu ? segsim_find_target(options->mcu, error) : NULL;
    if (options->mcu ? !named || !build_for(one, named, path, options, error)
                     : !build_for_any(one, &guess, path, options, error)) {
        return NULL;
    }
    char note[SEGSIM_CPU_NOTE_SIZE] = "";
    if (guess.target) {
        snprintf(note, sizeof note,
                 "The sketch was built for the %s, since %s. To choose the board, add --mcu.",
                 guess.target->name, guess.reason);
    }
    if (one->build.log) {
        guess = guess_from_failure(one);
        if (named && guess.target) {
            snprintf(note, sizeof note, "Try --mcu %s, since %s.", guess.target->name,
                     guess.reason);
        }
        segsim_explain_build(one->build.log, &one->sources, &one->tools, note, error);
        return NULL;
    }
    segsim_cpu *cpu = create_cpu(one, options, error);
    if (cpu && *note) {
        segsim_cpu_add_note(cpu, "%s", note);
    }
    if (cpu) {
        note_other_clock(cpu, one);
    }
    for (size_t i = 0; cpu && i < one->sources.note_count; i++) {
        segsim_cpu_add_note(cpu, "%s", one->sources.notes[i]);
    }
    return cpu;
}

segsim_cpu *segsim_sketch_open(const char *path, const segsim_options *options,
                               segsim_error *error) {
    attempt one = {0};
    segsim_cpu *cpu = open_with(&one, path, options, error);
    free_attempt(&one);
    return cpu;
}

void segsim_sketch_visit_sources(const char *path, const segsim_options *options,
                                 void (*visit)(const char *path, void *context), void *context) {
    attempt one = {0};
    segsim_error ignored;
    gather(&one, path, options, &ignored);
    for (size_t i = 0; i < one.sources.count; i++) {
        visit(one.sources.files[i].path, context);
    }
    for (size_t i = 0; i < options->library_count; i++) {
        visit(options->libraries[i], context);
    }
    /* A folder that is not the sketch's own may be busy with other files. */
    if (one.sources.is_whole_folder) {
        visit(one.sources.folder.text, context);
    }
    free_attempt(&one);
}
