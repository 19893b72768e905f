#include "sim/hosts/crosscheck/pin_driver.h"

enum {
    /* The chip holds its line low for no longer than a whole reply. */
    MOST_BLOCKED_CLOCKS = (SEGSIM_MAX_KEY_BYTES + 1) * SEGSIM_ACK_CLOCK,
};

uint32_t segsim_pick_by_octave(segsim_tester *tester, uint32_t low, uint32_t high) {
    unsigned octaves = 1;
    while ((uint64_t)low << octaves < high) {
        octaves++;
    }
    const uint32_t bottom = low << segsim_pick(tester, octaves);
    return bottom + segsim_pick(tester, (unsigned)segsim_min(bottom, high - bottom) + 1);
}

static void emit(segsim_tester *tester, segsim_event event) {
    if (tester->halted) {
        return;
    }
    event.boundary = tester->boundary;
    tester->boundary = SEGSIM_BOUNDARY_EVENT;
    tester->out_of_memory = !segsim_episode_add(tester->episode, event);
    segsim_monitor_event(&tester->monitor, &event);
    segsim_event_apply(&event, tester->module);
    tester->halted = tester->out_of_memory || segsim_module_mismatch(tester->module, NULL) ||
                     (event.kind == SEGSIM_EVENT_DRIVE && --tester->changes_left == 0);
}

static void wait(segsim_tester *tester, segsim_ns duration) {
    if (duration) {
        emit(tester, (segsim_event){.kind = SEGSIM_EVENT_WAIT, .wait = duration});
    }
}

static segsim_ns time_to_edge(const segsim_tester *tester, uint64_t n) {
    return segsim_module_time_of_edge(tester->module, n) - segsim_now(tester->module);
}

/* To the very start of the nth cycle from now, its very end, or somewhere in it. */
static void wait_into_cycle(segsim_tester *tester, uint64_t n) {
    if (n) {
        const segsim_ns start = time_to_edge(tester, n);
        const unsigned length = (unsigned)(time_to_edge(tester, n + 1) - start);
        const unsigned offsets[] = {0, length - 1, segsim_pick(tester, length)};
        wait(tester, start + offsets[segsim_pick(tester, 3)]);
    }
}

static uint64_t cycles_to(const segsim_tester *tester, segsim_phase phase) {
    const unsigned position = segsim_monitor_position(&tester->monitor);
    return phase.period ? (phase.position + phase.period - position % phase.period) % phase.period
                        : 0;
}

static void emit_alone(segsim_tester *tester, segsim_event event) {
    tester->boundary = SEGSIM_BOUNDARY_TRANSACTION;
    emit(tester, event);
}

void segsim_tester_wait_cycles(segsim_tester *tester, uint64_t cycles) {
    if (cycles) {
        emit_alone(tester,
                   (segsim_event){.kind = SEGSIM_EVENT_WAIT, .wait = time_to_edge(tester, cycles)});
    }
}

void segsim_tester_wait_for(segsim_tester *tester, segsim_phase phase) {
    tester->boundary = SEGSIM_BOUNDARY_TRANSACTION;
    wait_into_cycle(tester, cycles_to(tester, phase));
}

void segsim_tester_hold_keys(segsim_tester *tester, segsim_keys keys) {
    if (keys != segsim_module_held_keys(tester->module)) {
        emit_alone(tester, (segsim_event){.kind = SEGSIM_EVENT_KEYS, .keys = keys});
    }
}

void segsim_tester_power_cycle(segsim_tester *tester) {
    emit_alone(tester, (segsim_event){.kind = SEGSIM_EVENT_POWER_CYCLE});
}

static segsim_drive drive_of(const segsim_tester *tester, segsim_line line) {
    return segsim_wires_host_drive(segsim_module_wires(tester->module), line);
}

static void set(segsim_tester *tester, segsim_line line, bool high) {
    const segsim_clocking *clocking = &tester->clocking;
    const bool pushes = line == SEGSIM_LINE_DATA ? clocking->push_pull : !clocking->open_drain;
    const segsim_drive up = pushes ? SEGSIM_DRIVE_HIGH : SEGSIM_DRIVE_RELEASED;
    const segsim_drive drive = high ? up : SEGSIM_DRIVE_LOW;
    if (drive != drive_of(tester, line)) {
        emit(tester, (segsim_event){.kind = SEGSIM_EVENT_DRIVE, .line = line, .drive = drive});
    }
}

static void flip(segsim_tester *tester, segsim_line line) {
    set(tester, line, drive_of(tester, line) == SEGSIM_DRIVE_LOW);
}

static bool has_strobe(const segsim_tester *tester) {
    return tester->chip->bus == SEGSIM_BUS_STROBE;
}

static segsim_line pick_line(segsim_tester *tester) {
    return (segsim_line)segsim_pick(tester, has_strobe(tester) ? 3 : 2);
}

/* Waits, with any jitter or glitches that the clocking asks for. */
static void pause_for(segsim_tester *tester, segsim_ns duration) {
    const segsim_clocking *clocking = &tester->clocking;
    if (clocking->glitches && segsim_one_in(tester, 16)) {
        const segsim_line line = pick_line(tester);
        flip(tester, line);
        wait(tester, segsim_pick(tester, SEGSIM_GLITCH_NS));
        flip(tester, line);
    }
    if (clocking->follows_oscillator) {
        duration = time_to_edge(tester, 1 + segsim_pick(tester, 2));
        duration -= segsim_one_in(tester, 4);
    } else if (clocking->jitters) {
        duration = segsim_pick(tester, 2 * (unsigned)duration + 1);
    }
    wait(tester, duration);
}

static void step(segsim_tester *tester, segsim_line line, bool high) {
    set(tester, line, high);
    pause_for(tester, tester->clocking.half_period);
}

void segsim_tester_flip_a_line(segsim_tester *tester) {
    pause_for(tester, tester->clocking.half_period);
    flip(tester, pick_line(tester));
}

segsim_clocking segsim_tester_fastest_clocking(const segsim_tester *tester) {
    const segsim_ns rise =
        segsim_module_wires(tester->module)->rise_time[SEGSIM_LINE_DOUT]; /* the slowest */
    return (segsim_clocking){.half_period = tester->chip->ratings.clock_period / 2U + 2 * rise};
}

static void stall_until_phase(segsim_tester *tester) {
    wait_into_cycle(tester, cycles_to(tester, tester->act_at));
    tester->act_at = (segsim_phase){0};
}

/* CLK falls, data moves, and the rest of the low time passes. */
static void present_bit(segsim_tester *tester, bool bit) {
    const segsim_ns half = tester->clocking.half_period;
    const segsim_ns hold = tester->clocking.data_with_clock ? 0 : half / 4;
    set(tester, SEGSIM_LINE_CLK, false);
    if (hold) {
        pause_for(tester, hold);
    }
    set(tester, SEGSIM_LINE_DATA, bit);
    pause_for(tester, half - hold);
}

static void clock_bit(segsim_tester *tester, bool bit) {
    present_bit(tester, bit);
    step(tester, SEGSIM_LINE_CLK, true);
}

static bool data_is_high(const segsim_tester *tester) {
    return segsim_module_wires(tester->module)->levels & SEGSIM_BUS_DATA;
}

void segsim_tester_open(segsim_tester *tester) {
    tester->boundary = SEGSIM_BOUNDARY_TRANSACTION;
    if (has_strobe(tester)) {
        if (drive_of(tester, SEGSIM_LINE_STB) == SEGSIM_DRIVE_LOW) {
            step(tester, SEGSIM_LINE_STB, true);
        }
        step(tester, SEGSIM_LINE_CLK, !tester->clocking.clock_idles_low);
        step(tester, SEGSIM_LINE_STB, false);
        return;
    }
    for (unsigned i = 0; i < MOST_BLOCKED_CLOCKS; i++) {
        if (data_is_high(tester) && drive_of(tester, SEGSIM_LINE_CLK) != SEGSIM_DRIVE_LOW) {
            break;
        }
        clock_bit(tester, true);
    }
    step(tester, SEGSIM_LINE_DATA, false);
}

void segsim_tester_clock_bits(segsim_tester *tester, uint8_t byte, unsigned clocks) {
    tester->boundary = SEGSIM_BOUNDARY_BYTE;
    for (unsigned n = 0; n < clocks; n++) {
        if (n == SEGSIM_BYTE_CLOCKS) {
            stall_until_phase(tester);
        }
        present_bit(tester, n == SEGSIM_BYTE_CLOCKS || segsim_bit_in_clock(tester->chip, byte, n));
        if (n + 1 == SEGSIM_BYTE_CLOCKS && !tester->chip->acks) {
            stall_until_phase(tester);
        }
        step(tester, SEGSIM_LINE_CLK, true);
    }
}

void segsim_tester_clock_byte(segsim_tester *tester, uint8_t byte) {
    segsim_tester_clock_bits(tester, byte, segsim_clocks_per_byte(tester->chip));
}

void segsim_tester_close(segsim_tester *tester) {
    tester->boundary = SEGSIM_BOUNDARY_BYTE;
    if (has_strobe(tester)) {
        step(tester, SEGSIM_LINE_CLK, !tester->clocking.clock_idles_low);
        step(tester, SEGSIM_LINE_STB, true);
        return;
    }
    for (unsigned i = 0; i < MOST_BLOCKED_CLOCKS; i++) {
        clock_bit(tester, false);
        step(tester, SEGSIM_LINE_DATA, true);
        if (data_is_high(tester) || !segsim_module_wires(tester->module)->chip_low) {
            break;
        }
    }
}

void segsim_tester_command(segsim_tester *tester, unsigned command) {
    segsim_tester_open(tester);
    segsim_tester_clock_byte(tester, (uint8_t)command);
    segsim_tester_close(tester);
}
