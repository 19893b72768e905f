#include "sim/hosts/crosscheck/tm1650/coverage.h"

#include "sim/base/text.h"
#include "sim/module/board/pins.h"

enum {
    BINS_CONTROL = SEGSIM_BINS_OWN, /* the byte */
    BINS_CUT_CONTROL,               /* the clocks of a control byte that was cut */
    BINS_DUTY,                      /* 2 * (level - 1) + S */
    BINS_KEY_LINE,                  /* below PAIRS, a KI line in standby; then a pair's DIG */
    PAIRS = SEGSIM_TM1650_KI_LINES,
};

enum {
    CONTROL_ALONE,
    WRITE_ALONE,
    OFF_AND_ON,
    STANDBY_AND_BACK,
    READ_POWER_ON_CODE,
    READ_RELEASED_CODE,
    NEW_KEY,
    SAME_KEY_AGAIN,
    KEY_TO_KEY,
    KEY_TO_PAIR,
    PAIR_TO_KEY,
    RELEASE,
    ONE_OF_SEVERAL,
    FIRST_KEY_PREVAILS,
    PRESS_IN_ONE_SCAN,
    GAP_IN_ONE_SCAN,
    INTERRUPT_UNSEEN,
    KP_LOW,
    KP_HIGH,
    WOKEN_BY_PAIR,
    WOKEN_BY_HELD_KEY,
    LONG_WAIT_OFF,
    LONG_WAIT_OFF_WITH_KEYS,
    LONG_WAIT_STANDBY,
    LONG_WAIT_SEVEN_SEGMENTS,
    POWER_IN_STANDBY,
    POWER_WITH_SEVEN_SEGMENTS,
    POWER_WITH_INTERRUPT,
    SITUATION_COUNT,
};

/* Places in the monitor's `noted_cycles`. */
enum {
    TURNED_OFF,
    STANDBY_BEGAN,
};

static const segsim_bin_label effects[SEGSIM_TM1650_EFFECT_COUNT] = {
    [SEGSIM_TM1650_EFFECT_UNKNOWN] = {.name = "unknown"},
    [SEGSIM_TM1650_EFFECT_READ] = {.name = "read"},
    [SEGSIM_TM1650_EFFECT_WRITE] = {.name = "write"},
    [SEGSIM_TM1650_EFFECT_DISPLAY_OFF] = {.name = "display-off"},
    [SEGSIM_TM1650_EFFECT_STANDBY] = {.name = "standby"},
    [SEGSIM_TM1650_EFFECT_SEVEN_SEGMENTS] = {.name = "seven-segments"},
    [SEGSIM_TM1650_EFFECT_EIGHT_SEGMENTS] = {.name = "eight-segments"},
};

static const segsim_bin_label states[SEGSIM_TM1650_STATE_COUNT] = {
    [SEGSIM_TM1650_STATE_OFF] = {.name = "off"},
    [SEGSIM_TM1650_STATE_STANDBY] = {.name = "standby"},
    [SEGSIM_TM1650_STATE_SEVEN_SEGMENTS] = {.name = "seven-segments"},
    [SEGSIM_TM1650_STATE_KEY_UNCONFIRMED] = {.name = "key-unconfirmed"},
    [SEGSIM_TM1650_STATE_KEY_INTERRUPT] = {.name = "key-interrupt"},
    [SEGSIM_TM1650_STATE_KEY_READ] = {.name = "key-read"},
    [SEGSIM_TM1650_STATE_SLOT_START] = {.name = "slot-start"},
    [SEGSIM_TM1650_STATE_BEFORE_PULSE] = {.name = "before-pulse"},
    [SEGSIM_TM1650_STATE_IN_PULSE] = {.name = "in-pulse"},
    [SEGSIM_TM1650_STATE_AFTER_PULSE] = {.name = "after-pulse"},
    [SEGSIM_TM1650_STATE_SLOT_END] = {.name = "slot-end"},
    [SEGSIM_TM1650_STATE_BEFORE_KEY_SCAN] = {.name = "before-key-scan"},
    [SEGSIM_TM1650_STATE_KEY_SCAN] = {.name = "key-scan"},
    [SEGSIM_TM1650_STATE_SCAN_END] = {.name = "scan-end"},
    [SEGSIM_TM1650_STATE_SCAN_START] = {.name = "scan-start"},
};

static const segsim_bin_label situations[SITUATION_COUNT] = {
    [CONTROL_ALONE] = {.name = "command/control-alone"},
    [WRITE_ALONE] = {.name = "command/write-alone"},
    [OFF_AND_ON] = {.name = "in-one-cycle/off-and-on"},
    [STANDBY_AND_BACK] = {.name = "in-one-cycle/standby-and-back"},
    [READ_POWER_ON_CODE] = {.name = "key/power-on-code"},
    [READ_RELEASED_CODE] = {.name = "key/released"},
    [NEW_KEY] = {.name = "key-code/new-key"},
    [SAME_KEY_AGAIN] = {.name = "key-code/same-key-again"},
    [KEY_TO_KEY] = {.name = "key-code/key-to-key"},
    [KEY_TO_PAIR] = {.name = "key-code/key-to-pair"},
    [PAIR_TO_KEY] = {.name = "key-code/pair-to-key"},
    [RELEASE] = {.name = "key-code/release"},
    [ONE_OF_SEVERAL] = {.name = "key-code/one-of-several"},
    [FIRST_KEY_PREVAILS] = {.name = "key-code/first-key-prevails"},
    [PRESS_IN_ONE_SCAN] = {.name = "debounce/press-in-one-scan"},
    [GAP_IN_ONE_SCAN] = {.name = "debounce/gap-in-one-scan"},
    [INTERRUPT_UNSEEN] = {.name = "key-interrupt/eight-segments"},
    [KP_LOW] = {.name = "key-interrupt/KP-low"},
    [KP_HIGH] = {.name = "key-interrupt/KP-high"},
    [WOKEN_BY_PAIR] = {.name = "standby/woken-by-pair"},
    [WOKEN_BY_HELD_KEY] = {.name = "standby/woken-by-held-key"},
    [LONG_WAIT_OFF] = {.name = "long-wait/display-off"},
    [LONG_WAIT_OFF_WITH_KEYS] = {.name = "long-wait/display-off-keys-held"},
    [LONG_WAIT_STANDBY] = {.name = "long-wait/standby"},
    [LONG_WAIT_SEVEN_SEGMENTS] = {.name = "long-wait/seven-segments"},
    [POWER_IN_STANDBY] = {.name = "power-cycle/standby"},
    [POWER_WITH_SEVEN_SEGMENTS] = {.name = "power-cycle/seven-segments"},
    [POWER_WITH_INTERRUPT] = {.name = "power-cycle/key-interrupt"},
};

static void name_bin(const segsim_spec *chip, unsigned group, unsigned n, char *name, size_t size) {
    (void)chip;
    if (group == BINS_CONTROL) {
        segsim_append(name, size, "control/%02X", n);
    } else if (group == BINS_CUT_CONTROL && n > 0 && n < SEGSIM_BYTE_CLOCKS) {
        segsim_append(name, size, "cut/control-after-%u-clocks", n);
    } else if (group == BINS_DUTY && n / 2 < SEGSIM_TM1650_LEVELS) {
        segsim_append(name, size, "duty/%u-of-256/%u-segments",
                      (n / 2 + 1) * SEGSIM_TM1650_CYCLES_A_LEVEL, 8 - n % 2);
    } else if (group == BINS_KEY_LINE && n < PAIRS) {
        segsim_append(name, size, "standby/%s-KI%u",
                      n < SEGSIM_TM1650_WAKING_LINES ? "woken-by" : "ignores", n + 1);
    } else if (group == BINS_KEY_LINE && n - PAIRS < SEGSIM_TM1650_DIGITS) {
        segsim_append(name, size, "key/pair-on-DIG%u", n - PAIRS + 1);
    }
}

static bool is_on(const segsim_registers *registers) {
    return registers->own[SEGSIM_TM1650_OWN_ON];
}

static bool in_standby(const segsim_registers *registers) {
    return registers->own[SEGSIM_TM1650_OWN_STANDBY];
}

static bool has_seven_segments(const segsim_registers *registers) {
    return registers->own[SEGSIM_TM1650_OWN_SEVEN_SEGMENT];
}

static bool has_interrupt(const segsim_registers *registers) {
    return registers->own[SEGSIM_TM1650_OWN_KEY_INTERRUPT];
}

static unsigned key_code(const segsim_registers *registers) {
    return registers->own[SEGSIM_TM1650_OWN_KEY_CODE];
}

static unsigned last_result(const segsim_registers *registers) {
    return registers->own[SEGSIM_TM1650_OWN_LAST_RESULT];
}

/* From 0, for the lowest key of a set that is not empty. */
static unsigned ki_line_of(segsim_keys keys) {
    return (unsigned)__builtin_ctz(keys) % SEGSIM_TM1650_KI_LINES;
}

static bool kp_is_high(const segsim_monitor *monitor) {
    return segsim_module_levels(monitor->module) >> SEGSIM_PIN_SEG1 & SEGSIM_TM1650_POINT;
}

static unsigned sample_position(const segsim_spec *chip, unsigned grids, unsigned digit) {
    (void)chip, (void)grids;
    return (SEGSIM_TM1650_KEY_SCAN + (digit + 1) * SEGSIM_TM1650_KEY_PULSE) % SEGSIM_TM1650_SCAN;
}

/* The scan does not notice D or W changing and changing back between two oscillator edges. */
static void follow_control(segsim_monitor *monitor, const segsim_registers *now) {
    const segsim_registers *before = &monitor->registers;
    const uint64_t cycle = segsim_monitor_cycle(monitor);
    uint64_t *noted = monitor->noted_cycles;
    if (is_on(before) && !is_on(now) && cycle >= monitor->scan_origin) {
        noted[TURNED_OFF] = cycle;
    } else if (!is_on(before) && is_on(now) && cycle == noted[TURNED_OFF]) {
        segsim_monitor_count_if(monitor, OFF_AND_ON, true);
    } else if (!is_on(before) && is_on(now)) {
        monitor->scan_origin = cycle + 1;
    }
    if (before->display_on && in_standby(now)) {
        noted[STANDBY_BEGAN] = cycle;
    }
    segsim_monitor_count_if(monitor, STANDBY_AND_BACK,
                            in_standby(before) && now->display_on && cycle == noted[STANDBY_BEGAN]);
}

static void count_key_code(const segsim_monitor *monitor, const segsim_registers *now) {
    const segsim_registers *before = &monitor->registers;
    const int had = __builtin_popcount(before->keys);
    const int has = __builtin_popcount(now->keys);
    const bool same_key = (key_code(before) ^ key_code(now)) == SEGSIM_TM1650_HELD;
    segsim_monitor_count_if(monitor, NEW_KEY, !had && has && !same_key);
    segsim_monitor_count_if(monitor, SAME_KEY_AGAIN, has && same_key);
    segsim_monitor_count_if(monitor, KEY_TO_KEY, had == 1 && has == 1);
    segsim_monitor_count_if(monitor, KEY_TO_PAIR, had == 1 && has == 2);
    segsim_monitor_count_if(monitor, PAIR_TO_KEY, had == 2 && has == 1);
    segsim_monitor_count_if(monitor, RELEASE, had && !has);
    segsim_monitor_count_if(monitor, ONE_OF_SEVERAL,
                            has == 1 &&
                                __builtin_popcount(segsim_module_held_keys(monitor->module)) > 1);
}

static void count_wake_up(const segsim_monitor *monitor, const segsim_registers *now) {
    segsim_monitor_count_if(monitor, WOKEN_BY_HELD_KEY,
                            key_code(&monitor->registers) == key_code(now));
    segsim_monitor_count_if(monitor, WOKEN_BY_PAIR, __builtin_popcount(now->keys) == 2);
    if (__builtin_popcount(now->keys) == 1 && ki_line_of(now->keys) < SEGSIM_TM1650_WAKING_LINES) {
        segsim_monitor_hit(monitor, BINS_KEY_LINE, ki_line_of(now->keys));
    }
}

static void follow_key_scan(const segsim_monitor *monitor, const segsim_registers *now) {
    const segsim_registers *before = &monitor->registers;
    if (key_code(before) != key_code(now)) {
        count_key_code(monitor, now);
    } else if (is_on(now)) {
        segsim_monitor_count_if(monitor, PRESS_IN_ONE_SCAN,
                                !now->keys && last_result(before) && !last_result(now));
        segsim_monitor_count_if(monitor, GAP_IN_ONE_SCAN,
                                now->keys && !last_result(before) &&
                                    last_result(now) == key_code(now));
    }
    if (in_standby(before) && !in_standby(now)) {
        count_wake_up(monitor, now);
    }
    if (!has_interrupt(before) && has_interrupt(now)) {
        segsim_monitor_count_if(monitor, INTERRUPT_UNSEEN, !has_seven_segments(now));
        segsim_monitor_count_if(monitor, KP_LOW, has_seven_segments(now) && !kp_is_high(monitor));
    }
}

static void follow_registers(segsim_monitor *monitor, const segsim_registers *now,
                             bool on_clock_edge) {
    if (on_clock_edge) {
        follow_control(monitor, now);
    } else {
        follow_key_scan(monitor, now);
    }
}

static void count_states(const segsim_monitor *monitor, segsim_tm1650_effect effect,
                         const segsim_byte_snapshot *byte) {
    const segsim_registers *before = &byte->before;
    const unsigned position = byte->position;
    const unsigned cycle = position % SEGSIM_TM1650_SLOT;
    const unsigned pulse_end = SEGSIM_TM1650_PULSE_START + segsim_tm1650_pulse_cycles(before);
    const bool runs = byte->scan_runs;
    const bool in_slot = runs && before->display_on && position < SEGSIM_TM1650_KEY_SCAN;
    const bool holds[SEGSIM_TM1650_STATE_COUNT] = {
        [SEGSIM_TM1650_STATE_OFF] = !is_on(before),
        [SEGSIM_TM1650_STATE_STANDBY] = runs && in_standby(before),
        [SEGSIM_TM1650_STATE_SEVEN_SEGMENTS] = runs && has_seven_segments(before),
        [SEGSIM_TM1650_STATE_KEY_UNCONFIRMED] =
            runs && last_result(before) && last_result(before) != key_code(before),
        [SEGSIM_TM1650_STATE_KEY_INTERRUPT] = runs && has_interrupt(before),
        [SEGSIM_TM1650_STATE_KEY_READ] = runs && before->keys && !has_interrupt(before),
        [SEGSIM_TM1650_STATE_SLOT_START] = in_slot && cycle == 0,
        [SEGSIM_TM1650_STATE_BEFORE_PULSE] = in_slot && cycle < SEGSIM_TM1650_PULSE_START,
        [SEGSIM_TM1650_STATE_IN_PULSE] =
            in_slot && cycle >= SEGSIM_TM1650_PULSE_START && cycle < pulse_end,
        [SEGSIM_TM1650_STATE_AFTER_PULSE] = in_slot && cycle >= pulse_end,
        [SEGSIM_TM1650_STATE_SLOT_END] = in_slot && cycle + 1 == SEGSIM_TM1650_SLOT,
        [SEGSIM_TM1650_STATE_BEFORE_KEY_SCAN] = runs && position + 1 == SEGSIM_TM1650_KEY_SCAN,
        [SEGSIM_TM1650_STATE_KEY_SCAN] = runs && position >= SEGSIM_TM1650_KEY_SCAN,
        [SEGSIM_TM1650_STATE_SCAN_END] = runs && position + 1 == SEGSIM_TM1650_SCAN,
        [SEGSIM_TM1650_STATE_SCAN_START] = runs && position == 0,
    };
    segsim_monitor_count_states(monitor, effect, holds);
}

static segsim_tm1650_effect control_effect(uint8_t byte) {
    if (!(byte & SEGSIM_TM1650_ON)) {
        return SEGSIM_TM1650_EFFECT_DISPLAY_OFF;
    }
    if (byte & SEGSIM_TM1650_STANDBY) {
        return SEGSIM_TM1650_EFFECT_STANDBY;
    }
    return (byte & SEGSIM_TM1650_SEVEN_SEGMENT) ? SEGSIM_TM1650_EFFECT_SEVEN_SEGMENTS
                                                : SEGSIM_TM1650_EFFECT_EIGHT_SEGMENTS;
}

static void count_read(const segsim_monitor *monitor, const segsim_transaction *transaction) {
    const segsim_registers *before = &monitor->command.before;
    count_states(monitor, SEGSIM_TM1650_EFFECT_READ, &monitor->command);
    if (!transaction->chip_count || transaction->chip[0] != key_code(before)) {
        return;
    }
    const bool is_power_on_code = key_code(before) == monitor->chip->keys.idle;
    segsim_monitor_count_if(monitor, READ_POWER_ON_CODE, is_power_on_code);
    segsim_monitor_count_if(monitor, READ_RELEASED_CODE, !before->keys && !is_power_on_code);
    if (__builtin_popcount(before->keys) == 2) {
        segsim_monitor_hit(monitor, BINS_KEY_LINE, PAIRS + key_code(before) % SEGSIM_TM1650_DIGITS);
    }
}

static void count_transaction(segsim_monitor *monitor, const segsim_transaction *transaction) {
    const segsim_command_kind kind = segsim_kind_of(monitor->chip, transaction->host[0]);
    const bool controls = kind == SEGSIM_SETS_DISPLAY;
    if (kind == SEGSIM_READS_KEYS) {
        count_read(monitor, transaction);
    } else if (transaction->host_count == 1 && controls) {
        segsim_monitor_count_if(monitor, CONTROL_ALONE, true);
        segsim_monitor_hit(monitor, BINS_CUT_CONTROL, segsim_monitor_clocks_in_byte(monitor));
    } else if (transaction->host_count == 1) {
        segsim_monitor_count_if(monitor, WRITE_ALONE, kind == SEGSIM_WRITES_RAM);
    } else if (transaction->start == monitor->second_byte.opened && controls) {
        segsim_monitor_hit(monitor, BINS_CONTROL, transaction->host[1]);
        count_states(monitor, control_effect(transaction->host[1]), &monitor->second_byte);
    } else if (transaction->start == monitor->second_byte.opened) {
        count_states(monitor,
                     kind == SEGSIM_WRITES_RAM ? SEGSIM_TM1650_EFFECT_WRITE
                                               : SEGSIM_TM1650_EFFECT_UNKNOWN,
                     &monitor->second_byte);
    }
}

/* A frame counts if DIG1's point is set in the RAM: lit with eight segments, dark with seven. */
static void count_frame(const segsim_monitor *monitor, const segsim_frame *frame) {
    const segsim_registers now = segsim_module_registers(monitor->module);
    const unsigned level = frame->pulse_cycles / SEGSIM_TM1650_CYCLES_A_LEVEL;
    const bool point_is_dark = !(frame->lit[0] & SEGSIM_TM1650_POINT);
    if (frame->cycles == SEGSIM_TM1650_FRAME &&
        __builtin_popcount(frame->pulsed_grids) == SEGSIM_TM1650_DIGITS &&
        frame->pulse_cycles % SEGSIM_TM1650_CYCLES_A_LEVEL == 0 && level &&
        (now.ram[0] & SEGSIM_TM1650_POINT) && point_is_dark == has_seven_segments(&now)) {
        segsim_monitor_hit(monitor, BINS_DUTY, 2 * (level - 1) + point_is_dark);
        segsim_monitor_count_if(monitor, KP_HIGH, point_is_dark && kp_is_high(monitor));
    }
}

static void count_long_wait(const segsim_monitor *monitor) {
    const segsim_registers *now = &monitor->registers;
    const segsim_keys held = segsim_module_held_keys(monitor->module);
    const bool sleeps = is_on(now) && in_standby(now);
    segsim_monitor_count_if(monitor, LONG_WAIT_OFF, !is_on(now));
    segsim_monitor_count_if(monitor, LONG_WAIT_OFF_WITH_KEYS, !is_on(now) && held);
    segsim_monitor_count_if(monitor, LONG_WAIT_STANDBY, sleeps && !held);
    segsim_monitor_count_if(monitor, LONG_WAIT_SEVEN_SEGMENTS,
                            now->display_on && has_seven_segments(now));
    if (sleeps && __builtin_popcount(held) == 1 && ki_line_of(held) >= SEGSIM_TM1650_WAKING_LINES) {
        segsim_monitor_hit(monitor, BINS_KEY_LINE, ki_line_of(held));
    }
    /* One more key is held than the code reports, on a lower KI line and not making a pair. */
    const segsim_keys other = held ^ now->keys;
    segsim_monitor_count_if(monitor, FIRST_KEY_PREVAILS,
                            now->display_on && (held & now->keys) &&
                                __builtin_popcount(other) == 1 && ki_line_of(now->keys) > 1 &&
                                ki_line_of(other) < ki_line_of(now->keys));
}

static void count_power_cycle(const segsim_monitor *monitor) {
    segsim_monitor_count_if(monitor, POWER_IN_STANDBY, in_standby(&monitor->registers));
    segsim_monitor_count_if(monitor, POWER_WITH_SEVEN_SEGMENTS,
                            has_seven_segments(&monitor->registers));
    segsim_monitor_count_if(monitor, POWER_WITH_INTERRUPT, has_interrupt(&monitor->registers));
}

const segsim_family_coverage segsim_tm1650_coverage = {
    .effects = {effects, SEGSIM_TM1650_EFFECT_COUNT},
    .states = {states, SEGSIM_TM1650_STATE_COUNT},
    .situations = {situations, SITUATION_COUNT},
    .name_bin = name_bin,
    .most_data_bytes = 1,
    .long_wait_frames = SEGSIM_TM1650_LONG_WAIT_FRAMES,
    .is_scanning = is_on,
    .sample_position = sample_position,
    .follow_registers = follow_registers,
    .count_transaction = count_transaction,
    .count_frame = count_frame,
    .count_long_wait = count_long_wait,
    .count_power_cycle = count_power_cycle,
};
