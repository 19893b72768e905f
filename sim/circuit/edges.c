/* Time and edges on their way to one module. Every bus edge runs through this file. */
#include "sim/circuit/state.h"

#include "sim/base/hints.h"

static void move_time(segsim_module *module, segsim_ns time) {
    segsim_engine *engine = module->engine;
    const uint64_t cycle = segsim_cycles_at(time - module->powered_at, module->oscillator_hz);
    module->now = time;
    if (cycle < engine->next_change && cycle < module->light.frame_end) {
        engine->cycle = cycle;
    } else {
        segsim_module_run_oscillator(module, cycle);
    }
}

static SEGSIM_EVERY_EDGE void deliver_edge(segsim_module *module, unsigned line_bit) {
    segsim_engine *engine = module->engine;
    const segsim_wires *wires = &module->wires;
    const unsigned reply_levels = module->capture.present ? ~wires->host_low : wires->levels;
    const segsim_bus_sides sides = {module->chip_pulls, reply_levels & module->reply_line,
                                    module->drives[SEGSIM_LINE_DATA] & 3U};
    module->chip_inputs ^= line_bit;
    const segsim_decoded decoded =
        segsim_decoder_edge(&module->decoder, module->chip_inputs, sides, module->now);
    if (decoded != SEGSIM_DECODED_NOTHING) {
        segsim_module_take_decoded(module, decoded);
    }

    engine->ops->set_bus(engine, module->chip_inputs);
    if (segsim_module_new_mismatch(module)) {
        segsim_module_note_mismatch(module, module->now);
    }
    if (module->chip_pulls == engine->outputs.dout) {
        module->chip_pulls = !engine->outputs.dout;
        segsim_wires_set_output(&module->wires, module->chip_pulls, module->now);
    }
}

/* Gives the chip what has changed on the wires. */
SEGSIM_RARE static void follow_wires(segsim_module *module, bool by_chip) {
    const segsim_wires *wires = &module->wires;
    /* The chip's own late edge would pass for a START or STOP, so it is held until CLK falls. */
    const bool held =
        by_chip && module->spec->bus == SEGSIM_BUS_TWO_WIRE && (wires->levels & SEGSIM_BUS_CLK);
    unsigned changed = held ? 0 : (wires->levels ^ module->chip_inputs) & SEGSIM_BUS_IDLE;
    for (; changed; changed &= changed - 1) {
        deliver_edge(module, changed & -changed);
    }
    if (module->watched_pins) {
        segsim_module_report_pins(module, module->now);
    }
}

bool segsim_settle_next_change(segsim_module *module) {
    move_time(module, module->wires.due);
    const unsigned pulled = module->wires.chip_low;
    const bool by_chip = segsim_wires_settle(&module->wires);
    const bool moved = module->wires.chip_low != pulled && !module->capture.present;
    if (moved) {
        segsim_check_chip_drive(&module->electrical, module->now);
    }
    follow_wires(module, by_chip);
    return moved;
}

SEGSIM_RARE static void settle_wires_until(segsim_module *module, segsim_ns time) {
    while (module->wires.due <= time) {
        segsim_settle_next_change(module);
    }
    move_time(module, segsim_max(time, module->now));
}

static SEGSIM_EVERY_EDGE void run_alone(segsim_module *module, segsim_ns time) {
    if (module->wires.due <= time) {
        settle_wires_until(module, time);
    } else if (time > module->now) {
        move_time(module, time);
    }
}

void segsim_run_alone(segsim_module *module, segsim_ns time) {
    run_alone(module, time);
}

void segsim_run_until(segsim_module *module, segsim_ns time) {
    if (module->has_neighbours) {
        segsim_circuit_run(module->circuit, time);
    } else {
        run_alone(module, time);
    }
}

void segsim_run_wired_until(segsim_module *module, segsim_ns time) {
    if (module->runs_in_step) {
        segsim_circuit_run(module->circuit, time);
    } else {
        run_alone(module, time);
    }
}

void segsim_set_others_low(segsim_module *module, segsim_line line, bool low) {
    segsim_wires_set_others(&module->wires, line, low, module->now);
    segsim_check_others_drive(&module->electrical, line, module->now);
    follow_wires(module, false);
}

SEGSIM_RARE static void drive_line(segsim_module *module, segsim_line line, segsim_drive drive) {
    segsim_wires *wires = &module->wires;
    module->drives[line] = (uint8_t)drive;
    if (!(module->fitted_lines >> line & 1)) {
        return;
    }
    if (module->capture.present) {
        drive = segsim_recorded_drive(drive);
    } else {
        segsim_check_host_drive(&module->electrical, wires, line, drive, module->now);
    }
    const unsigned before = wires->levels;
    segsim_wires_drive(wires, line, drive, module->now);
    /* The fast path: a single edge with no observer needs none of the rest of follow_wires(). */
    const unsigned changed = wires->levels ^ before;
    const bool in_step = (before & SEGSIM_BUS_IDLE) == module->chip_inputs;
    if ((changed & SEGSIM_BUS_IDLE) && in_step && !wires->rising && !module->watched_pins) {
        deliver_edge(module, changed);
    } else if (changed) {
        follow_wires(module, false);
    }
}

/* Whether a change of drive can take the fast path, as nearly all can. */
static SEGSIM_EVERY_EDGE bool is_simple(const segsim_module *module, segsim_line line) {
    const unsigned held = module->wires.chip_low | module->wires.others_low;
    return ((module->simple_lines & ~held) >> line & 1) &&
           module->now >= module->electrical.rises.record_safe_at &&
           (module->wires.levels & SEGSIM_BUS_IDLE) == module->chip_inputs;
}

static SEGSIM_EVERY_EDGE void drive_simply(segsim_module *module, segsim_line line,
                                           segsim_drive drive) {
    segsim_wires *wires = &module->wires;
    const unsigned bit = 1U << line;
    const bool moves = (drive == SEGSIM_DRIVE_LOW) != (module->drives[line] == SEGSIM_DRIVE_LOW);
    module->drives[line] = (uint8_t)drive;
    wires->host_high = (wires->host_high & ~bit) | (drive == SEGSIM_DRIVE_HIGH ? bit : 0);
    if (moves) {
        wires->host_low ^= bit;
        wires->levels ^= bit;
        if (drive == SEGSIM_DRIVE_RELEASED) {
            segsim_rise_meter_release(&module->electrical.rises, line, false, module->now);
        }
        deliver_edge(module, bit);
    }
}

SEGSIM_RARE static void report_drives(const segsim_module *module) {
    segsim_stimulus stimulus = {.kind = SEGSIM_STIMULUS_DRIVES};
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        stimulus.value |= (uint64_t)module->drives[line] << 2 * line;
    }
    segsim_module_report_stimulus(module, stimulus);
}

static SEGSIM_EVERY_EDGE void drive_own_line(segsim_module *module, segsim_line line,
                                             segsim_drive drive) {
    if (drive == module->drives[line]) {
        return;
    }
    if (is_simple(module, line)) {
        drive_simply(module, line, drive);
    } else {
        drive_line(module, line, drive);
        if (module->stimuli_watched) {
            report_drives(module);
        }
    }
    if (!module->trace.full) {
        segsim_trace_add(&module->trace, &module->wires, false, module->now);
    }
}

void segsim_drive_own_line(segsim_module *module, segsim_line line, segsim_drive drive) {
    drive_own_line(module, line, drive);
}

void segsim_drive_line(segsim_module *module, segsim_line line, segsim_drive drive) {
    if (module->shared_lines >> line & 1) {
        segsim_circuit_drive_shared(module, line, drive);
    } else {
        drive_own_line(module, line, drive);
    }
}

void segsim_drive_clock_at(segsim_module *module, segsim_ns time, bool high) {
    if (module->runs_in_step) {
        segsim_circuit_run(module->circuit, time);
        segsim_drive_line(module, SEGSIM_LINE_CLK, high ? SEGSIM_DRIVE_HIGH : SEGSIM_DRIVE_LOW);
        return;
    }
    run_alone(module, time);
    /* With constants, the compiler makes a short path for each edge. */
    if (high) {
        drive_own_line(module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH);
    } else {
        drive_own_line(module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW);
    }
}

SEGSIM_RARE static void drive_one_simply(segsim_module *module, segsim_line line,
                                         segsim_drive drive) {
    drive_simply(module, line, drive);
}

static inline bool drive_if_new(segsim_module *module, segsim_line line, segsim_drive drive) {
    const bool is_new = drive != module->drives[line];
    if (is_new) {
        (is_simple(module, line) ? drive_one_simply : drive_line)(module, line, drive);
    }
    return is_new;
}

void segsim_drive_own_lines(segsim_module *module, const segsim_drive drives[SEGSIM_LINE_COUNT]) {
    bool changed = false;
    if (drives[SEGSIM_LINE_STB] == SEGSIM_DRIVE_LOW) {
        changed |= drive_if_new(module, SEGSIM_LINE_STB, SEGSIM_DRIVE_LOW);
    }
    if (drives[SEGSIM_LINE_CLK] == SEGSIM_DRIVE_LOW &&
        !(module->capture.merges_starts && module->decoder.bus_is_free)) {
        changed |= drive_if_new(module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_LOW);
    }
    changed |= drive_if_new(module, SEGSIM_LINE_DATA, drives[SEGSIM_LINE_DATA]);
    changed |= drive_if_new(module, SEGSIM_LINE_DOUT, drives[SEGSIM_LINE_DOUT]);
    changed |= drive_if_new(module, SEGSIM_LINE_CLK, drives[SEGSIM_LINE_CLK]);
    changed |= drive_if_new(module, SEGSIM_LINE_STB, drives[SEGSIM_LINE_STB]);
    if (changed && !module->trace.full) {
        segsim_trace_add(&module->trace, &module->wires, false, module->now);
    }
    if (module->stimuli_watched && changed) {
        report_drives(module);
    }
}

void segsim_set_host_pull_ups(segsim_module *module, unsigned lines) {
    const unsigned before = module->wires.levels;
    segsim_wires_set_host_pull_ups(&module->wires, lines, module->now);
    /* If no line has moved, an edge of the chip's own that is being held must stay so. */
    if (module->wires.levels != before) {
        follow_wires(module, false);
    }
    segsim_module_report_stimulus(module, (segsim_stimulus){SEGSIM_STIMULUS_PULL_UPS, lines});
}

bool segsim_read_line(segsim_module *module, segsim_line line) {
    const segsim_line read =
        line == SEGSIM_LINE_DOUT ? (segsim_line)__builtin_ctz(module->wires.output_line) : line;
    segsim_check_host_read(&module->electrical, read, module->chip_pulls, module->now);
    if (module->stimuli_watched) {
        segsim_module_report_stimulus(module, (segsim_stimulus){SEGSIM_STIMULUS_READ, line});
    }
    return module->wires.levels >> read & 1;
}

void segsim_repeat_stimulus(segsim_module *module, segsim_stimulus stimulus) {
    segsim_drive drives[SEGSIM_LINE_COUNT];
    switch (stimulus.kind) {
    case SEGSIM_STIMULUS_DRIVES:
        for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
            drives[line] = stimulus.value >> 2 * line & 3;
        }
        segsim_drive_own_lines(module, drives);
        break;
    case SEGSIM_STIMULUS_PULL_UPS:
        segsim_set_host_pull_ups(module, (unsigned)stimulus.value);
        break;
    case SEGSIM_STIMULUS_READ:
        segsim_read_line(module, (segsim_line)stimulus.value);
        break;
    case SEGSIM_STIMULUS_KEYS:
        segsim_module_hold_keys(module, (segsim_keys)stimulus.value);
        break;
    case SEGSIM_STIMULUS_SAMPLE_PERIOD:
        segsim_module_set_sample_period(module, stimulus.value);
        break;
    case SEGSIM_STIMULUS_POWER:
        segsim_power_cycle(module);
        break;
    }
}
