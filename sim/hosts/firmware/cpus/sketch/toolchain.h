/* The tools that build sketches for a target. */
#ifndef SEGSIM_SKETCH_TOOLCHAIN_H
#define SEGSIM_SKETCH_TOOLCHAIN_H

#include "sim/base/cache.h"
#include "sim/hosts/firmware/cpus/sketch/targets.h"

typedef struct segsim_toolchain {
    const segsim_sketch_target *target;
    uint32_t clock_hz;
    segsim_path builder;
    segsim_path compiler;
    segsim_path hardware; /* a folder of Arduino platforms */
    segsim_path platform; /* the target's, which is in that folder */
    uint64_t digest;      /* of all this, and of the tools' versions */
} segsim_toolchain;

/* `clock_hz` is 0 for the board's own. An error names the packages that are missing. */
bool segsim_find_toolchain(segsim_toolchain *tools, const segsim_sketch_target *target,
                           uint32_t clock_hz, segsim_error *error);

/* Builds the copies in `work` to work/build/sketch.ino.elf, and writes its messages to work/log.
 * Returns arduino-builder's exit status, or -1 with an error. */
int segsim_run_toolchain(const segsim_toolchain *tools, const segsim_cache_entry *work,
                         bool with_include_path, segsim_error *error);

#endif
