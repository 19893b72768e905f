#include "sim/hosts/crosscheck/random_stimulus.h"

#include "sim/base/text.h"

static unsigned scan_cycles(const segsim_tester *tester) {
    return segsim_spec_scan_cycles(tester->chip, segsim_tester_registers(tester).grids);
}

uint8_t segsim_pick_byte(segsim_tester *tester) {
    return (uint8_t)segsim_pick(tester, UINT8_MAX + 1);
}

uint8_t segsim_pick_command_where(segsim_tester *tester, segsim_command_class *class_of,
                                  unsigned wanted) {
    /* An odd stride visits every byte. */
    const unsigned stride = segsim_pick_byte(tester) | 1U;
    uint8_t command = segsim_pick_byte(tester);
    for (unsigned i = 0; i < UINT8_MAX && class_of(tester, command) != wanted; i++) {
        command = (uint8_t)(command + stride);
    }
    return command;
}

static unsigned kind_of(const segsim_tester *tester, uint8_t command) {
    return segsim_kind_of(tester->chip, command);
}

uint8_t segsim_pick_command_of_kind(segsim_tester *tester, segsim_command_kind kind) {
    return segsim_pick_command_where(tester, kind_of, kind);
}

static segsim_keys pick_subset(segsim_tester *tester, segsim_keys all) {
    segsim_keys keys = segsim_one_in(tester, 8) ? 0 : all;
    for (unsigned halvings = segsim_pick(tester, 5); halvings; halvings--) {
        keys &= (segsim_keys)segsim_random_next(&tester->random);
    }
    return keys;
}

segsim_keys segsim_pick_keys(segsim_tester *tester) {
    return pick_subset(tester, segsim_own_keys(tester->chip));
}

segsim_phase segsim_pick_phase(segsim_tester *tester, bool must_be_quick) {
    const unsigned slot = tester->chip->slot_cycles;
    const unsigned period = must_be_quick || segsim_one_in(tester, 2) ? slot : scan_cycles(tester);
    const unsigned grains[] = {1, slot / SEGSIM_SLOT_STEPS, slot / SEGSIM_SLOT_STEPS, slot, period};
    const unsigned grain = grains[segsim_pick(tester, SEGSIM_COUNT(grains))];
    const unsigned edge = segsim_pick(tester, period / grain) * grain;
    const int offsets[] = {-2, -1, -1, -1, 0, 0, 1};
    const int offset = offsets[segsim_pick(tester, SEGSIM_COUNT(offsets))];
    return (segsim_phase){period, (unsigned)((int)(edge + period) + offset) % period};
}

/* The cycle before or after the edge that samples a KS line. */
static segsim_phase pick_sample_phase(segsim_tester *tester, unsigned ks) {
    const unsigned grids = segsim_tester_registers(tester).grids;
    const unsigned edge = tester->monitor.family->sample_position(tester->chip, grids, ks);
    const unsigned scan = scan_cycles(tester);
    return (segsim_phase){scan, (scan + edge - segsim_pick(tester, 2)) % scan};
}

static segsim_ns pick_half_period(segsim_tester *tester) {
    const uint32_t limit = tester->chip->ratings.clock_period / 2U;
    const uint32_t cycle = (uint32_t)(SEGSIM_SECOND / segsim_module_oscillator_hz(tester->module));
    const uint32_t slowest = (uint32_t)segsim_min(SEGSIM_MS / 2, 8 * (uint64_t)cycle + limit);
    switch (segsim_pick(tester, 8)) {
    case 0:
        return limit;
    case 1:
        return segsim_pick_by_octave(tester, 1, limit) - 1;
    default:
        return segsim_pick_by_octave(tester, limit, slowest);
    }
}

static segsim_clocking pick_clocking(segsim_tester *tester) {
    segsim_clocking clocking = {.half_period = pick_half_period(tester)};
    clocking.clock_idles_low = segsim_one_in(tester, 3);
    clocking.open_drain = segsim_one_in(tester, 4);
    clocking.push_pull = segsim_one_in(tester, 4);
    clocking.data_with_clock = segsim_one_in(tester, 4);
    clocking.jitters = segsim_one_in(tester, 6);
    clocking.follows_oscillator = segsim_one_in(tester, 8);
    clocking.glitches = segsim_one_in(tester, 10);
    return clocking;
}

void segsim_clock_random_bytes(segsim_tester *tester, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        segsim_tester_clock_byte(tester, segsim_pick_byte(tester));
    }
}

void segsim_clock_payload(segsim_tester *tester, uint8_t command, unsigned count) {
    if (segsim_kind_of(tester->chip, command) != SEGSIM_READS_KEYS) {
        segsim_clock_random_bytes(tester, count);
        return;
    }
    for (unsigned i = 0; i < count; i++) {
        segsim_tester_clock_byte(tester, UINT8_MAX);
    }
}

void segsim_send_with_payload(segsim_tester *tester, uint8_t command, unsigned count) {
    segsim_tester_open(tester);
    segsim_tester_clock_byte(tester, command);
    segsim_clock_payload(tester, command, count);
    segsim_tester_close(tester);
}

void segsim_toggle_lines(segsim_tester *tester, bool must_be_quick) {
    (void)must_be_quick;
    tester->boundary = SEGSIM_BOUNDARY_TRANSACTION;
    for (unsigned flips = segsim_pick_by_octave(tester, 1, 32); flips; flips--) {
        segsim_tester_flip_a_line(tester);
    }
}

void segsim_end_transaction(segsim_tester *tester, bool must_be_quick) {
    const unsigned way = segsim_pick(tester, 32);
    if (way < 12) {
        const uint8_t byte = segsim_one_in(tester, 3) ? UINT8_MAX : segsim_pick_byte(tester);
        segsim_tester_clock_bits(tester, byte, segsim_pick(tester, SEGSIM_ACK_CLOCK));
    }
    if (way == 0 || way == 12) {
        segsim_tester_power_cycle(tester);
        segsim_clock_random_bytes(tester, segsim_pick(tester, 2));
    }
    if (way == 1 || way == 13) {
        segsim_toggle_lines(tester, must_be_quick);
    }
    if (way % 8 != 2) {
        segsim_tester_close(tester);
    }
}

/* Over-reads go far enough to wrap any counter of key bytes. */
void segsim_read_keys(segsim_tester *tester, bool must_be_quick) {
    const uint8_t command = segsim_pick_command_of_kind(tester, SEGSIM_READS_KEYS);
    const unsigned most = tester->chip->keys.bytes + (segsim_one_in(tester, 8) ? 12U : 2U);
    segsim_tester_open(tester);
    segsim_tester_clock_byte(tester, command);
    if (!must_be_quick && segsim_one_in(tester, 6)) {
        /* The reply must stay as it was copied. */
        segsim_tester_hold_keys(tester, segsim_pick_keys(tester));
        segsim_tester_wait_cycles(tester, segsim_spec_key_delay_cycles(
                                              tester->chip, segsim_tester_registers(tester).grids));
    }
    const unsigned count = segsim_pick(tester, most + 1);
    if (segsim_one_in(tester, 8)) {
        segsim_clock_random_bytes(tester, count); /* the host drives against the reply */
    } else {
        segsim_clock_payload(tester, command, count);
    }
    segsim_end_transaction(tester, must_be_quick);
}

void segsim_begin_burst(segsim_tester *tester, segsim_phase phase) {
    tester->clocking = segsim_tester_fastest_clocking(tester);
    phase.position = (phase.position + phase.period - 1) % phase.period;
    segsim_tester_wait_for(tester, phase);
    segsim_tester_wait_cycles(tester, 1);
    if (segsim_module_oscillator_hz(tester->module) * tester->clocking.half_period >
        SEGSIM_SECOND / 100) {
        tester->clocking = (segsim_clocking){.push_pull = true};
    }
}

/* With diodes, a key on a K line that the chip lacks shows whether both engines ignore that pin. */
void segsim_change_keys(segsim_tester *tester, bool must_be_quick) {
    const bool strays = tester->episode->key_diodes && segsim_one_in(tester, 4);
    if (!must_be_quick && segsim_one_in(tester, 2)) {
        segsim_tester_wait_for(tester, segsim_pick_phase(tester, false));
    }
    segsim_tester_hold_keys(tester, strays ? pick_subset(tester, segsim_all_keys(tester->chip))
                                           : segsim_pick_keys(tester));
}

/* One key changes as it is sampled, perhaps for a single cycle, and is read as it is latched. */
void segsim_change_key_at_sample(segsim_tester *tester, bool must_be_quick) {
    const segsim_key_format *format = &tester->chip->keys;
    if (must_be_quick) {
        return;
    }
    const unsigned ks = segsim_pick(tester, format->ks_lines);
    const segsim_keys held = segsim_module_held_keys(tester->module);
    segsim_tester_wait_for(tester, pick_sample_phase(tester, ks));
    segsim_tester_hold_keys(
        tester, held ^ segsim_spec_key(tester->chip, segsim_pick(tester, format->k_lines), ks));
    if (segsim_one_in(tester, 2)) {
        segsim_tester_wait_cycles(tester, 1);
        segsim_tester_hold_keys(tester, held);
    }
    const unsigned scan = scan_cycles(tester);
    tester->act_at = (segsim_phase){scan, (scan - segsim_pick(tester, 2)) % scan};
    segsim_send_with_payload(tester, segsim_pick_command_of_kind(tester, SEGSIM_READS_KEYS),
                             format->bytes);
}

void segsim_wait_a_while(segsim_tester *tester, bool must_be_quick) {
    const unsigned most = must_be_quick ? tester->chip->slot_cycles : 2 * scan_cycles(tester);
    segsim_tester_wait_cycles(tester, segsim_pick_by_octave(tester, 32, most));
}

void segsim_cycle_power(segsim_tester *tester, bool must_be_quick) {
    if (segsim_one_in(tester, 2)) {
        segsim_toggle_lines(tester, must_be_quick);
    }
    segsim_tester_power_cycle(tester);
    /* Levels at power-on are no START, so this byte must be ignored. */
    segsim_clock_random_bytes(tester, segsim_pick(tester, 2));
}

void segsim_random_action(segsim_tester *tester, bool must_be_quick) {
    const segsim_family_stimulus *family = segsim_stimulus_of(tester->chip);
    unsigned total = 0;
    for (size_t i = 0; i < family->random_count; i++) {
        total += family->random[i].weight;
    }
    const segsim_weighted_action *action = family->random;
    for (unsigned draw = segsim_pick(tester, total); draw >= action->weight; action++) {
        draw -= action->weight;
    }
    tester->clocking = pick_clocking(tester);
    if (!action->needs_keys || segsim_spec_has_keys(tester->chip)) {
        action->run(tester, must_be_quick);
    }
}
