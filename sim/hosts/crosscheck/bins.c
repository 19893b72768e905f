#include "sim/hosts/crosscheck/bins.h"

#include "sim/base/text.h"
#include "sim/hosts/crosscheck/family.h"
#include "sim/module/board/pins.h"

static const segsim_bin_label situations[SEGSIM_SITUATION_COUNT] = {
    [SEGSIM_SAW_CLOCK_1KHZ] = {.name = "clock/1kHz"},
    [SEGSIM_SAW_CLOCK_TO_10KHZ] = {.name = "clock/to-10kHz"},
    [SEGSIM_SAW_CLOCK_TO_100KHZ] = {.name = "clock/to-100kHz"},
    [SEGSIM_SAW_CLOCK_UNDER_LIMIT] = {.name = "clock/under-limit"},
    [SEGSIM_SAW_CLOCK_AT_LIMIT] = {.name = "clock/at-limit"},
    [SEGSIM_SAW_CLOCK_PAST_LIMIT] = {.name = "clock/past-limit"},
    [SEGSIM_SAW_CLK_GLITCH] = {.name = "glitch/clock"},
    [SEGSIM_SAW_DATA_GLITCH] = {.name = "glitch/data"},
    [SEGSIM_SAW_STB_GLITCH] = {"glitch/strobe", .needs = SEGSIM_NEEDS_STROBE},
    [SEGSIM_SAW_CLK_TIE] = {.name = "on-oscillator-edge/clock"},
    [SEGSIM_SAW_DATA_TIE] = {.name = "on-oscillator-edge/data"},
    [SEGSIM_SAW_STB_TIE] = {"on-oscillator-edge/strobe", .needs = SEGSIM_NEEDS_STROBE},
    [SEGSIM_SAW_COMMAND_TIE] = {.name = "on-oscillator-edge/command"},
    [SEGSIM_SAW_KEY_TIE] = {"on-oscillator-edge/keys", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_LINES_TOGETHER] = {.name = "bus/lines-together"},
    [SEGSIM_SAW_CLK_LOW_AT_POWER_ON] = {.name = "power-cycle/clock-low"},
    [SEGSIM_SAW_DATA_LOW_AT_POWER_ON] = {.name = "power-cycle/data-low"},
    [SEGSIM_SAW_STB_LOW_AT_POWER_ON] = {"power-cycle/strobe-low", .needs = SEGSIM_NEEDS_STROBE},
    [SEGSIM_SAW_POWER_IN_TRANSACTION] = {.name = "power-cycle/in-transaction"},
    [SEGSIM_SAW_POWER_WHILE_PULLING] = {"power-cycle/chip-pulling", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_POWER_WHILE_ON] = {.name = "power-cycle/display-on"},
    [SEGSIM_SAW_POWER_WITH_KEYS] = {"power-cycle/keys-latched", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_CUT_COMMAND] = {.name = "cut/command"},
    [SEGSIM_SAW_CUT_REPLY] = {"cut/reply", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_REPEATED_START] = {"bus/repeated-start", .needs = SEGSIM_NEEDS_TWO_WIRE,
                                   .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_MISSING_STOP)},
    [SEGSIM_SAW_BLOCKED_STOP] = {"bus/blocked-stop", .needs = SEGSIM_NEEDS_ACKS,
                                 .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_STOP_BLOCKED)},
    [SEGSIM_SAW_OVER_READ] = {"bus/over-read", .needs = SEGSIM_NEEDS_KEYS,
                              .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_READ_OVERRUN)},
    [SEGSIM_SAW_IDLE_CLOCKS] = {.name = "bus/clock-while-idle"},
    [SEGSIM_SAW_EXTRA_BYTE] = {"bus/extra-byte",
                               .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_EXTRA_BYTE)},
    [SEGSIM_SAW_CONTENTION] = {"bus/contention", .needs = SEGSIM_NEEDS_REPLY_ON_DIO,
                               .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_CONTENTION)},
    [SEGSIM_SAW_SLOW_EDGE] = {"bus/slow-edge",
                              .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_SLOW_EDGE)},
    [SEGSIM_SAW_COMMANDS_IN_A_CYCLE] = {.name = "in-one-cycle/two-commands"},
    [SEGSIM_SAW_KEYS_BEFORE_SAMPLE] = {"key-change/before-sample", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_KEYS_AFTER_SAMPLE] = {"key-change/after-sample", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_KEYS_BEFORE_LATCH] = {"key-change/before-latch", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_KEYS_AFTER_LATCH] = {"key-change/after-latch", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_NO_KEY_READ] = {"key/none", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_SEVERAL_KEYS_READ] = {"key/several", .needs = SEGSIM_NEEDS_MULTI_KEY_REPLY},
    [SEGSIM_SAW_KEY_SHORT] = {"key/short", .needs = SEGSIM_NEEDS_KEYS_ON_SEGS,
                              .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_KEY_SHORT)},
    [SEGSIM_SAW_LONG_WAIT_ON] = {.name = "long-wait/display-on"},
    [SEGSIM_SAW_LONG_WAIT_WITH_KEYS] = {"long-wait/keys-held", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_SAW_OSCILLATOR_FAR_SLOW] = {.name = "oscillator/far-slow"},
    [SEGSIM_SAW_OSCILLATOR_SLOW] = {.name = "oscillator/slow"},
    [SEGSIM_SAW_OSCILLATOR_NOMINAL] = {.name = "oscillator/nominal"},
    [SEGSIM_SAW_OSCILLATOR_FAST] = {.name = "oscillator/fast"},
    [SEGSIM_SAW_OSCILLATOR_FAR_FAST] = {.name = "oscillator/far-fast"},
};

bool segsim_chip_has_bin(const segsim_spec *chip, const segsim_bin_label *label) {
    const segsim_key_format *keys = &chip->keys;
    const bool has_keys = segsim_spec_has_keys(chip);
    unsigned has = chip->bus == SEGSIM_BUS_STROBE ? SEGSIM_NEEDS_STROBE : SEGSIM_NEEDS_TWO_WIRE;
    has |= has_keys ? SEGSIM_NEEDS_KEYS : 0;
    has |= segsim_spec_has_modes(chip) ? SEGSIM_NEEDS_MODES : 0;
    has |= chip->has_buzzer ? SEGSIM_NEEDS_BUZZER : 0;
    has |= chip->acks ? SEGSIM_NEEDS_ACKS : 0;
    has |= has_keys && !chip->has_dout ? SEGSIM_NEEDS_REPLY_ON_DIO : 0;
    has |= segsim_spec_ram_size(chip) < SEGSIM_MAX_RAM ? SEGSIM_NEEDS_SHORT_RAM : 0;
    has |= chip->address_wraps ? 0 : SEGSIM_NEEDS_NO_WRAP;
    has |= has_keys && !keys->scans_on_grids ? SEGSIM_NEEDS_KEYS_ON_SEGS : 0;
    has |=
        has_keys && (!keys->priority_code || keys->k_lines > 1) ? SEGSIM_NEEDS_MULTI_KEY_REPLY : 0;
    return !(label->needs & ~has);
}

static segsim_bin_labels situations_in(const segsim_spec *chip, unsigned group) {
    return group == SEGSIM_BINS_SITUATION ? (segsim_bin_labels){situations, SEGSIM_SITUATION_COUNT}
                                          : segsim_coverage_of(chip)->situations;
}

/* NULL if there is no such label, or the chip cannot reach it. */
static const char *label_name(const segsim_spec *chip, segsim_bin_labels labels, unsigned n) {
    return n < labels.count && segsim_chip_has_bin(chip, &labels.list[n]) ? labels.list[n].name
                                                                          : NULL;
}

static void name_state_bin(const segsim_spec *chip, unsigned n, char *name, size_t size) {
    const segsim_family_coverage *family = segsim_coverage_of(chip);
    const char *effect = label_name(chip, family->effects, n / family->states.count);
    const char *state = label_name(chip, family->states, n % family->states.count);
    if (effect && state) {
        segsim_append(name, size, "command/%s/%s", effect, state);
    }
}

static void name_key_bin(const segsim_spec *chip, unsigned n, char *name, size_t size) {
    const unsigned k = n % segsim_spec_key_stride(chip);
    const unsigned ks = n / segsim_spec_key_stride(chip);
    if (k >= chip->keys.first_k && k < chip->keys.k_lines && ks < chip->keys.ks_lines) {
        segsim_append(name, size, "key/");
        segsim_append_key_position(chip, name, size, segsim_spec_key(chip, k, ks));
    }
}

/* Leaves the name empty if the chip has no such bin. */
static void name_bin(const segsim_spec *chip, unsigned group, unsigned n, char *name, size_t size) {
    if (group == SEGSIM_BINS_COMMAND) {
        segsim_append(name, size, "command/%02X", n);
    } else if (group == SEGSIM_BINS_STATE) {
        name_state_bin(chip, n, name, size);
    } else if (group == SEGSIM_BINS_RAM && n < segsim_spec_ram_size(chip)) {
        segsim_append(name, size, "write/ram-%02X", n);
    } else if (group == SEGSIM_BINS_DATA) {
        segsim_append(name, size, "data/%02X", n);
    } else if (group == SEGSIM_BINS_CUT && n > 0 && n < SEGSIM_BYTE_CLOCKS) {
        segsim_append(name, size, "cut/data-after-%u-clocks", n);
    } else if (group == SEGSIM_BINS_KEY) {
        name_key_bin(chip, n, name, size);
    } else if (group == SEGSIM_BINS_SITUATION || group == SEGSIM_BINS_OWN_SITUATION) {
        const char *situation = label_name(chip, situations_in(chip, group), n);
        segsim_append(name, size, "%s", situation ? situation : "");
    } else if (group >= SEGSIM_BINS_OWN) {
        segsim_coverage_of(chip)->name_bin(chip, group, n, name, size);
    }
}

bool segsim_next_bin(const segsim_bins *bins, const segsim_spec *chip, segsim_bin *bin) {
    bin->name[0] = '\0';
    while (!bin->name[0] && bin->next < (size_t)SEGSIM_BIN_GROUP_COUNT * SEGSIM_BINS_IN_A_GROUP) {
        const unsigned group = (unsigned)(bin->next / SEGSIM_BINS_IN_A_GROUP);
        const unsigned n = bin->next++ % SEGSIM_BINS_IN_A_GROUP;
        name_bin(chip, group, n, bin->name, sizeof bin->name);
        bin->hits = bins->hits[group][n];
    }
    return bin->name[0];
}

void segsim_bins_merge(segsim_bins *total, const segsim_bins *part) {
    for (size_t group = 0; group < SEGSIM_BIN_GROUP_COUNT; group++) {
        for (size_t n = 0; n < SEGSIM_BINS_IN_A_GROUP; n++) {
            total->hits[group][n] += part->hits[group][n];
        }
    }
}

void segsim_bins_add_diagnostics(segsim_bins *bins, const segsim_spec *chip,
                                 const segsim_diagnostics *diagnostics) {
    for (unsigned group = SEGSIM_BINS_SITUATION; group <= SEGSIM_BINS_OWN_SITUATION; group++) {
        const segsim_bin_labels labels = situations_in(chip, group);
        for (unsigned n = 0; n < labels.count; n++) {
            for (size_t i = 0; i < diagnostics->count; i++) {
                if (labels.list[n].diagnostics & SEGSIM_DIAG_BIT(diagnostics->list[i].id)) {
                    bins->hits[group][n] += diagnostics->list[i].count;
                }
            }
        }
    }
}
