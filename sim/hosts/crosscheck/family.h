/* What the cross-check needs to know of a chip family. Each family has a folder here that fills in
 * both tables, and no file outside those folders knows a command byte. Figures come from the
 * family's specification rather than its model, so that a fault in the model cannot move them. */
#ifndef SEGSIM_CROSSCHECK_FAMILY_H
#define SEGSIM_CROSSCHECK_FAMILY_H

#include "models/spec.h"
#include "sim/hosts/crosscheck/bin_groups.h"
#include "sim/module/board/light_meter.h"
#include "sim/module/families/family.h"

struct segsim_monitor;
struct segsim_tester;

typedef struct segsim_family_coverage {
    /* Each effect of a command has a bin in each state of the chip. */
    segsim_bin_labels effects;
    segsim_bin_labels states;
    segsim_bin_labels situations;
    /* For the groups from SEGSIM_BINS_OWN. It leaves the name empty if there is no such bin. */
    void (*name_bin)(const segsim_spec *chip, unsigned group, unsigned n, char *name, size_t size);

    size_t most_data_bytes;    /* that one transaction stores */
    unsigned long_wait_frames; /* enough for the module to settle, and then to skip a scan */
    bool (*is_scanning)(const segsim_registers *registers);
    /* The position in the scan whose first edge samples a KS line. */
    unsigned (*sample_position)(const segsim_spec *chip, unsigned grids, unsigned ks);

    /* Runs after each clock edge and before each event, while the monitor still holds the earlier
     * registers. It must keep `scan_origin` up to date. */
    void (*follow_registers)(struct segsim_monitor *monitor, const segsim_registers *now,
                             bool on_clock_edge);
    void (*count_transaction)(struct segsim_monitor *monitor,
                              const segsim_transaction *transaction);
    void (*count_frame)(const struct segsim_monitor *monitor, const segsim_frame *frame);
    /* These two run just before the event. */
    void (*count_long_wait)(const struct segsim_monitor *monitor);
    void (*count_power_cycle)(const struct segsim_monitor *monitor);
} segsim_family_coverage;

typedef struct segsim_weighted_action {
    /* With `must_be_quick`, it leaves out what takes many oscillator cycles. */
    void (*run)(struct segsim_tester *tester, bool must_be_quick);
    unsigned weight;
    bool needs_keys;
} segsim_weighted_action;

/* `turn` counts the episodes and chooses the target. Any 50 in a row hit all of its bins. */
typedef void segsim_directed_action(struct segsim_tester *tester, uint64_t turn);

typedef struct segsim_family_stimulus {
    const segsim_weighted_action *random;
    size_t random_count;
    segsim_directed_action *const *directed; /* each runs once in every episode */
    unsigned directed_count;

    /* For actions that are too long for every episode. Both may be NULL. */
    void (*begin_episode)(struct segsim_tester *tester, uint64_t episode);
    bool (*needs_slow_oscillator)(const segsim_spec *chip, uint64_t episode);
} segsim_family_stimulus;

const segsim_family_coverage *segsim_coverage_of(const segsim_spec *chip);
const segsim_family_stimulus *segsim_stimulus_of(const segsim_spec *chip);

#endif
