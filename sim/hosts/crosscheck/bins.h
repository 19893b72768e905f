/* Functional coverage: the named situations that a cross-check must reach on each chip. */
#ifndef SEGSIM_CROSSCHECK_BINS_H
#define SEGSIM_CROSSCHECK_BINS_H

#include "models/spec.h"
#include "sim/hosts/crosscheck/bin_groups.h"

bool segsim_chip_has_bin(const segsim_spec *chip, const segsim_bin_label *label);

void segsim_bins_merge(segsim_bins *total, const segsim_bins *part);

typedef struct segsim_bin {
    size_t next;
    char name[64];
    uint64_t hits;
} segsim_bin;

/* Steps through the bins that this chip has. `bin` starts as all 0. */
bool segsim_next_bin(const segsim_bins *bins, const segsim_spec *chip, segsim_bin *bin);

/* Adds the diagnostics of a finished episode to the bins that count them. */
void segsim_bins_add_diagnostics(segsim_bins *bins, const segsim_spec *chip,
                                 const segsim_diagnostics *diagnostics);

#endif
