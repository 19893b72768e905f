#include "sim/hosts/crosscheck/tm16xx/coverage.h"

#include "sim/base/text.h"
#include "sim/hosts/crosscheck/bins.h"

/* The state of the buzzer's timer as a data command acts. */
typedef enum beep_state {
    BEEP_CLEARED,
    BEEP_SHORT,
    BEEP_LONG_EARLY,
    BEEP_SHORT_LAST_CYCLE,
    BEEP_SHORT_OVER,
    BEEP_LONG_LATE, /* past a short beep's limit */
    BEEP_OVERTAKEN, /* the limit was lowered under the timer */
    BEEP_LONG_LAST_CYCLE,
    BEEP_LONG_OVER,
    BEEP_COUNT,
} beep_state;

enum {
    BINS_DUTY = SEGSIM_BINS_OWN, /* (grids - 1) * SEGSIM_SLOT_STEPS + sixteenths */
    BINS_NEW_MODE,               /* the grid, from 0, in whose slot it came */
    BINS_BUZZER,                 /* beep * SEGSIM_BUZZER_CODES + BB */
};

enum {
    POWER_WHILE_BEEPING,
    UNADDRESSED_DATA,
    OVERFLOW,
    RESTART_IN_A_CYCLE,
    NEW_BEEP_IN_A_CYCLE,
    LONG_WAIT_OFF,
    LONG_WAIT_STOPPED,
    SITUATION_COUNT,
};

/* Places in the monitor's `noted_cycles`. */
enum {
    SCAN_STOPPED,
    TIMER_CLEARED,
};

static const segsim_bin_label effects[SEGSIM_EFFECT_COUNT] = {
    [SEGSIM_EFFECT_SAME_MODE] = {.name = "same-mode"},
    [SEGSIM_EFFECT_NEW_MODE] = {"new-mode", .needs = SEGSIM_NEEDS_MODES},
    [SEGSIM_EFFECT_WRITE_AUTO] = {.name = "write-auto"},
    [SEGSIM_EFFECT_WRITE_FIXED] = {.name = "write-fixed"},
    [SEGSIM_EFFECT_READ] = {"read", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_EFFECT_INVALID] = {"invalid", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_EFFECT_DISPLAY_OFF] = {.name = "display-off"},
    [SEGSIM_EFFECT_DISPLAY_ON] = {.name = "display-on"},
    [SEGSIM_EFFECT_ADDRESS] = {.name = "address"},
    [SEGSIM_EFFECT_BAD_ADDRESS] = {"bad-address", .needs = SEGSIM_NEEDS_SHORT_RAM},
};

static const segsim_bin_label states[SEGSIM_STATE_COUNT] = {
    [SEGSIM_STATE_DARK] = {.name = "dark"},
    [SEGSIM_STATE_STOPPED] = {"scan-stopped", .needs = SEGSIM_NEEDS_MODES},
    [SEGSIM_STATE_FIXED] = {.name = "fixed-address"},
    [SEGSIM_STATE_PAST_RAM] = {"past-ram", .needs = SEGSIM_NEEDS_NO_WRAP},
    [SEGSIM_STATE_BEEPING] = {"beeping", .needs = SEGSIM_NEEDS_BUZZER},
    [SEGSIM_STATE_SLOT_START] = {.name = "slot-start"},
    [SEGSIM_STATE_BEFORE_PULSE] = {.name = "before-pulse"},
    [SEGSIM_STATE_IN_PULSE] = {.name = "in-pulse"},
    [SEGSIM_STATE_AFTER_PULSE] = {.name = "after-pulse"},
    [SEGSIM_STATE_SLOT_END] = {.name = "slot-end"},
    [SEGSIM_STATE_KEY_SLOT] = {"key-slot", .needs = SEGSIM_NEEDS_KEYS},
    [SEGSIM_STATE_SCAN_END] = {.name = "scan-end"},
    [SEGSIM_STATE_SCAN_START] = {.name = "scan-start"},
};

static const char *const beeps[BEEP_COUNT] = {
    [BEEP_CLEARED] = "cleared",       [BEEP_SHORT] = "short",
    [BEEP_LONG_EARLY] = "long-early", [BEEP_SHORT_LAST_CYCLE] = "short-last-cycle",
    [BEEP_SHORT_OVER] = "short-over", [BEEP_LONG_LATE] = "long-late",
    [BEEP_OVERTAKEN] = "overtaken",   [BEEP_LONG_LAST_CYCLE] = "long-last-cycle",
    [BEEP_LONG_OVER] = "long-over",
};

static const segsim_bin_label situations[SITUATION_COUNT] = {
    [POWER_WHILE_BEEPING] = {"power-cycle/beeping", .needs = SEGSIM_NEEDS_BUZZER},
    [UNADDRESSED_DATA] = {"bus/unaddressed-data",
                          .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_UNADDRESSED_DATA)},
    [OVERFLOW] = {"bus/address-overflow", .needs = SEGSIM_NEEDS_NO_WRAP,
                  .diagnostics = SEGSIM_DIAG_BIT(SEGSIM_DIAG_ADDRESS_OVERFLOW)},
    [RESTART_IN_A_CYCLE] = {"in-one-cycle/stop-and-restart", .needs = SEGSIM_NEEDS_MODES},
    [NEW_BEEP_IN_A_CYCLE] = {"in-one-cycle/clear-and-beep", .needs = SEGSIM_NEEDS_BUZZER},
    [LONG_WAIT_OFF] = {.name = "long-wait/display-off"},
    [LONG_WAIT_STOPPED] = {"long-wait/scan-stopped", .needs = SEGSIM_NEEDS_MODES},
};

bool segsim_chip_has_effect(const segsim_spec *chip, segsim_effect effect) {
    return segsim_chip_has_bin(chip, &effects[effect]);
}

bool segsim_chip_has_state(const segsim_spec *chip, segsim_state state) {
    return segsim_chip_has_bin(chip, &states[state]);
}

/* A chip ignores a mode that it lacks. */
static segsim_effect mode_effect(const segsim_spec *chip, unsigned grids, uint8_t command) {
    const unsigned wanted = SEGSIM_FEWEST_MODE_GRIDS + (command & SEGSIM_MODE_GRIDS);
    return wanted != grids && wanted >= chip->min_grids && wanted <= chip->max_grids
               ? SEGSIM_EFFECT_NEW_MODE
               : SEGSIM_EFFECT_SAME_MODE;
}

static segsim_effect data_effect(const segsim_spec *chip, uint8_t command) {
    switch (segsim_command_payload(chip, command)) {
    case SEGSIM_PAYLOAD_KEYS:
        return SEGSIM_EFFECT_READ;
    case SEGSIM_PAYLOAD_IGNORED:
        return SEGSIM_EFFECT_INVALID;
    default:
        return (command & SEGSIM_DATA_FIXED) ? SEGSIM_EFFECT_WRITE_FIXED : SEGSIM_EFFECT_WRITE_AUTO;
    }
}

segsim_effect segsim_effect_of(const segsim_spec *chip, unsigned grids, uint8_t command) {
    switch (command & SEGSIM_COMMAND_KIND) {
    case SEGSIM_COMMAND_MODE:
        return mode_effect(chip, grids, command);
    case SEGSIM_COMMAND_DATA:
        return data_effect(chip, command);
    case SEGSIM_COMMAND_DISPLAY:
        return (command & SEGSIM_DISPLAY_ON) ? SEGSIM_EFFECT_DISPLAY_ON : SEGSIM_EFFECT_DISPLAY_OFF;
    default:
        return (command & SEGSIM_ADDRESS_BITS) < segsim_spec_ram_size(chip)
                   ? SEGSIM_EFFECT_ADDRESS
                   : SEGSIM_EFFECT_BAD_ADDRESS;
    }
}

static bool is_pulse_width(unsigned sixteenths) {
    bool found = false;
    for (unsigned brightness = 0; brightness < SEGSIM_BRIGHTNESS_LEVELS; brightness++) {
        found |= segsim_pulse_width(brightness) == sixteenths;
    }
    return found;
}

static void name_duty_bin(const segsim_spec *chip, unsigned n, char *name, size_t size) {
    const unsigned grids = n / SEGSIM_SLOT_STEPS + 1;
    const unsigned sixteenths = n % SEGSIM_SLOT_STEPS;
    if (grids >= chip->min_grids && grids <= chip->max_grids && is_pulse_width(sixteenths)) {
        segsim_append(name, size, "duty/%u-of-16/%u-grids", sixteenths, grids);
    }
}

static void name_bin(const segsim_spec *chip, unsigned group, unsigned n, char *name, size_t size) {
    const unsigned beep = n / SEGSIM_BUZZER_CODES;
    if (group == BINS_DUTY) {
        name_duty_bin(chip, n, name, size);
    } else if (group == BINS_NEW_MODE && segsim_spec_has_modes(chip) && n < chip->max_grids) {
        segsim_append(name, size, "new-mode/in-GRID%u", n + 1);
    } else if (group == BINS_BUZZER && chip->has_buzzer && beep < BEEP_COUNT) {
        segsim_append(name, size, "buzzer/%s/%u%u", beeps[beep], n >> 1 & 1, n & 1);
    }
}

static bool is_scanning(const segsim_registers *registers) {
    return !registers->own[SEGSIM_TM16XX_SCAN_STOPPED];
}

/* The edge that ends the line's pulse. */
static unsigned sample_position(const segsim_spec *chip, unsigned grids, unsigned ks) {
    const unsigned frame_end =
        (ks / SEGSIM_KS_PER_FRAME + 1) * segsim_spec_frame_cycles(chip, grids);
    const unsigned pulses_after = SEGSIM_KS_PER_FRAME - 1 - ks % SEGSIM_KS_PER_FRAME;
    return (frame_end - pulses_after * chip->slot_cycles / SEGSIM_KS_PER_FRAME) %
           segsim_spec_scan_cycles(chip, grids);
}

static void follow_registers(segsim_monitor *monitor, const segsim_registers *now,
                             bool on_clock_edge) {
    if (on_clock_edge && !is_scanning(&monitor->registers) && is_scanning(now)) {
        monitor->scan_origin = segsim_monitor_cycle(monitor) + 1;
    }
}

static void count_states(const segsim_monitor *monitor, segsim_effect effect) {
    const segsim_spec *chip = monitor->chip;
    const segsim_registers *before = &monitor->command.before;
    const unsigned position = monitor->command.position;
    const unsigned slot =
        position % segsim_spec_frame_cycles(chip, before->grids) / chip->slot_cycles;
    const unsigned cycle = position % chip->slot_cycles;
    const unsigned sixteenth = cycle * SEGSIM_SLOT_STEPS / chip->slot_cycles;
    const bool on = before->display_on && monitor->command.scan_runs;
    const bool on_grid = on && slot < before->grids;
    const bool holds[SEGSIM_STATE_COUNT] = {
        [SEGSIM_STATE_DARK] = !before->display_on && !before->own[SEGSIM_TM16XX_SCAN_STOPPED],
        [SEGSIM_STATE_STOPPED] = before->own[SEGSIM_TM16XX_SCAN_STOPPED],
        [SEGSIM_STATE_FIXED] = before->own[SEGSIM_TM16XX_FIXED_ADDRESS],
        [SEGSIM_STATE_PAST_RAM] = before->own[SEGSIM_TM16XX_ADDRESS] >= segsim_spec_ram_size(chip),
        [SEGSIM_STATE_BEEPING] = segsim_is_beeping(before),
        [SEGSIM_STATE_SLOT_START] = on && cycle == 0,
        [SEGSIM_STATE_BEFORE_PULSE] = on_grid && sixteenth == 0,
        [SEGSIM_STATE_IN_PULSE] = on_grid && sixteenth == 1,
        [SEGSIM_STATE_AFTER_PULSE] = on_grid && sixteenth == SEGSIM_SLOT_STEPS - 1,
        [SEGSIM_STATE_SLOT_END] = on && cycle + 1 == chip->slot_cycles,
        [SEGSIM_STATE_KEY_SLOT] = on && !on_grid,
        [SEGSIM_STATE_SCAN_END] =
            on && position + 1 == segsim_spec_scan_cycles(chip, before->grids),
        [SEGSIM_STATE_SCAN_START] = on && position == 0,
    };
    segsim_monitor_count_states(monitor, effect, holds);
    if (effect == SEGSIM_EFFECT_NEW_MODE && on_grid) {
        segsim_monitor_hit(monitor, BINS_NEW_MODE, slot);
    }
}

static beep_state beep_of(uint32_t limit, uint32_t timer) {
    const bool is_long = limit > SEGSIM_SHORT_LIMIT;
    if (limit == 0) {
        return BEEP_CLEARED;
    }
    if (timer > limit) {
        return BEEP_OVERTAKEN;
    }
    if (timer == limit) {
        return is_long ? BEEP_LONG_OVER : BEEP_SHORT_OVER;
    }
    if (timer + 1 == limit) {
        return is_long ? BEEP_LONG_LAST_CYCLE : BEEP_SHORT_LAST_CYCLE;
    }
    if (!is_long) {
        return BEEP_SHORT;
    }
    return timer > SEGSIM_SHORT_LIMIT ? BEEP_LONG_LATE : BEEP_LONG_EARLY;
}

static void count_buzzer_code(segsim_monitor *monitor, unsigned bits) {
    const segsim_byte_snapshot *command = &monitor->command;
    const bool just_cleared = command->cycle == monitor->noted_cycles[TIMER_CLEARED];
    const beep_state beep =
        beep_of(command->before.buzzer_limit, just_cleared ? 0 : command->before.buzzer_timer);
    segsim_monitor_hit(monitor, BINS_BUZZER,
                       beep * SEGSIM_BUZZER_CODES + (bits >> SEGSIM_BUZZER_CODE_SHIFT));
    segsim_monitor_count_if(monitor, NEW_BEEP_IN_A_CYCLE,
                            just_cleared && (bits & SEGSIM_BUZZER_SHORT));
    if (bits == SEGSIM_BUZZER_OFF) {
        monitor->noted_cycles[TIMER_CLEARED] = command->cycle;
    }
}

static void count_transaction(segsim_monitor *monitor, const segsim_transaction *transaction) {
    const segsim_byte_snapshot *command = &monitor->command;
    const uint8_t byte = transaction->host[0];
    const segsim_effect effect = segsim_effect_of(monitor->chip, command->before.grids, byte);
    count_states(monitor, effect);
    if ((byte & SEGSIM_COMMAND_KIND) == SEGSIM_COMMAND_DATA && effect != SEGSIM_EFFECT_INVALID) {
        count_buzzer_code(monitor, byte & SEGSIM_DATA_BUZZER);
    }
    segsim_monitor_count_if(monitor, RESTART_IN_A_CYCLE,
                            effect == SEGSIM_EFFECT_DISPLAY_ON &&
                                command->cycle == monitor->noted_cycles[SCAN_STOPPED]);
    if (effect == SEGSIM_EFFECT_NEW_MODE && is_scanning(&command->before)) {
        monitor->noted_cycles[SCAN_STOPPED] = command->cycle;
    }
}

static void count_frame(const segsim_monitor *monitor, const segsim_frame *frame) {
    const unsigned grids = (unsigned)__builtin_popcount(frame->pulsed_grids);
    const unsigned sixteenth = monitor->chip->slot_cycles / SEGSIM_SLOT_STEPS;
    if (grids && frame->cycles == segsim_spec_frame_cycles(monitor->chip, grids) &&
        frame->pulse_cycles % sixteenth == 0 && frame->pulse_cycles < monitor->chip->slot_cycles) {
        segsim_monitor_hit(monitor, BINS_DUTY,
                           (grids - 1) * SEGSIM_SLOT_STEPS + frame->pulse_cycles / sixteenth);
    }
}

static void count_long_wait(const segsim_monitor *monitor) {
    const segsim_registers *now = &monitor->registers;
    segsim_monitor_count_if(monitor, LONG_WAIT_OFF, !now->display_on && is_scanning(now));
    segsim_monitor_count_if(monitor, LONG_WAIT_STOPPED, !is_scanning(now));
}

static void count_power_cycle(const segsim_monitor *monitor) {
    segsim_monitor_count_if(monitor, POWER_WHILE_BEEPING, segsim_is_beeping(&monitor->registers));
}

const segsim_family_coverage segsim_tm16xx_coverage = {
    .effects = {effects, SEGSIM_EFFECT_COUNT},
    .states = {states, SEGSIM_STATE_COUNT},
    .situations = {situations, SITUATION_COUNT},
    .name_bin = name_bin,
    .most_data_bytes = SIZE_MAX,
    .long_wait_frames = SEGSIM_LONG_WAIT_FRAMES,
    .is_scanning = is_scanning,
    .sample_position = sample_position,
    .follow_registers = follow_registers,
    .count_transaction = count_transaction,
    .count_frame = count_frame,
    .count_long_wait = count_long_wait,
    .count_power_cycle = count_power_cycle,
};
