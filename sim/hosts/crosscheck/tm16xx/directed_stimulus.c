/* Actions for the bins that random traffic seldom hits. */
#include "sim/hosts/crosscheck/tm16xx/stimulus.h"

enum {
    STATES_A_TURN = 4
};

static void send(segsim_tester *tester, segsim_effect effect) {
    segsim_tester_command(tester, segsim_pick_command(tester, effect));
}

static unsigned grids_of(const segsim_tester *tester) {
    return segsim_tester_registers(tester).grids;
}

/* The cycle of a scan at which a state holds. */
static unsigned position_of(segsim_tester *tester, segsim_state state, unsigned scan) {
    const unsigned slot = tester->chip->slot_cycles;
    const unsigned sixteenth = slot / SEGSIM_SLOT_STEPS;
    const unsigned grids = grids_of(tester);
    const unsigned start = segsim_pick(tester, grids) * slot;
    const unsigned within =
        segsim_one_in(tester, 2) ? sixteenth - 1 : segsim_pick(tester, sixteenth);
    const unsigned positions[SEGSIM_STATE_COUNT] = {
        [SEGSIM_STATE_SLOT_START] = start,
        [SEGSIM_STATE_BEFORE_PULSE] = start + within,
        [SEGSIM_STATE_IN_PULSE] = start + sixteenth + within,
        [SEGSIM_STATE_AFTER_PULSE] = start + slot - sixteenth + within,
        [SEGSIM_STATE_SLOT_END] = start + slot - 1,
        [SEGSIM_STATE_KEY_SLOT] = grids * slot + segsim_pick(tester, slot),
        [SEGSIM_STATE_SCAN_END] = scan - 1,
    };
    return positions[state];
}

static void turn_on(segsim_tester *tester) {
    if (!segsim_tester_registers(tester).display_on) {
        send(tester, SEGSIM_EFFECT_DISPLAY_ON);
        segsim_tester_wait_cycles(tester, 1);
    }
}

static void enter_state(segsim_tester *tester, segsim_state state) {
    const segsim_spec *chip = tester->chip;
    switch (state) {
    case SEGSIM_STATE_DARK:
        turn_on(tester);
        send(tester, SEGSIM_EFFECT_DISPLAY_OFF);
        break;
    case SEGSIM_STATE_STOPPED:
        send(tester, SEGSIM_EFFECT_NEW_MODE);
        break;
    case SEGSIM_STATE_FIXED:
        send(tester, SEGSIM_EFFECT_WRITE_FIXED);
        break;
    case SEGSIM_STATE_PAST_RAM:
        send(tester, SEGSIM_EFFECT_WRITE_AUTO);
        segsim_send_with_payload(
            tester, (uint8_t)(SEGSIM_COMMAND_ADDRESS | (segsim_spec_ram_size(chip) - 1)), 2);
        break;
    case SEGSIM_STATE_BEEPING:
        segsim_tester_command(tester, SEGSIM_COMMAND_DATA | SEGSIM_BUZZER_OFF);
        segsim_tester_wait_cycles(tester, 1);
        segsim_tester_command(tester, SEGSIM_COMMAND_DATA | SEGSIM_BUZZER_SHORT);
        break;
    default:
        turn_on(tester);
        tester->act_at.period = state < SEGSIM_STATE_SCAN_END
                                    ? segsim_spec_frame_cycles(chip, grids_of(tester))
                                    : segsim_spec_scan_cycles(chip, grids_of(tester));
        tester->act_at.position = position_of(tester, state, tester->act_at.period);
        break;
    }
}

static void cross_commands_with_states(segsim_tester *tester, uint64_t turn) {
    for (unsigned i = 0; i < STATES_A_TURN; i++) {
        const uint64_t target = turn * STATES_A_TURN + i;
        const segsim_state state = (segsim_state)(target % SEGSIM_STATE_COUNT);
        const segsim_effect effect =
            (segsim_effect)(target / SEGSIM_STATE_COUNT % SEGSIM_EFFECT_COUNT);
        if (segsim_chip_has_state(tester->chip, state) &&
            segsim_chip_has_effect(tester->chip, effect)) {
            enter_state(tester, state);
            segsim_send_with_payload(tester, segsim_pick_command(tester, effect), 1);
        }
    }
}

/* Writes all of the RAM while the display is on. */
static void sweep_data(segsim_tester *tester, uint64_t turn) {
    const unsigned size = segsim_spec_ram_size(tester->chip);
    turn_on(tester);
    send(tester, SEGSIM_EFFECT_WRITE_AUTO);
    segsim_tester_open(tester);
    segsim_tester_clock_byte(tester, SEGSIM_COMMAND_ADDRESS);
    for (unsigned i = 0; i < size; i++) {
        segsim_tester_clock_byte(tester, segsim_nth_byte(turn * size + i));
    }
    segsim_tester_close(tester);
    segsim_tester_wait_cycles(tester, segsim_spec_frame_cycles(tester->chip, grids_of(tester)));
}

static void show_a_duty(segsim_tester *tester, uint64_t turn) {
    segsim_tester_command(tester, turn / SEGSIM_BRIGHTNESS_LEVELS & SEGSIM_MODE_GRIDS);
    segsim_tester_command(tester, SEGSIM_COMMAND_DISPLAY | SEGSIM_DISPLAY_ON |
                                      turn % SEGSIM_BRIGHTNESS_LEVELS);
    segsim_tester_wait_cycles(tester,
                              2 * segsim_spec_frame_cycles(tester->chip, grids_of(tester)) + 1);
}

static void change_mode_in_a_slot(segsim_tester *tester, uint64_t turn) {
    const segsim_spec *chip = tester->chip;
    if (!segsim_spec_has_modes(chip)) {
        return;
    }
    segsim_tester_command(tester,
                          SEGSIM_COMMAND_MODE | (chip->max_grids - SEGSIM_FEWEST_MODE_GRIDS));
    turn_on(tester);
    tester->act_at.period = segsim_spec_frame_cycles(chip, chip->max_grids);
    tester->act_at.position = (unsigned)(turn * chip->slot_cycles % tester->act_at.period) +
                              segsim_pick(tester, chip->slot_cycles);
    send(tester, SEGSIM_EFFECT_NEW_MODE);
    segsim_tester_wait_cycles(tester, segsim_pick_by_octave(tester, 1, 2 * tester->act_at.period));
    turn_on(tester);
}

/* Reads each key alone, then none, then several. The keys change as the scan latches them. */
static void read_a_key(segsim_tester *tester, uint64_t turn) {
    const segsim_key_format *format = &tester->chip->keys;
    if (!segsim_spec_has_keys(tester->chip)) {
        return;
    }
    const unsigned k_lines = format->k_lines - format->first_k;
    const unsigned count = k_lines * format->ks_lines;
    const unsigned key = (unsigned)(turn % (count + 2));
    segsim_keys keys =
        key < count ? segsim_key_at(format->first_k + key % k_lines, key / k_lines) : 0;
    if (key > count) {
        const unsigned ks = segsim_pick(tester, format->ks_lines);
        keys = k_lines > 1 ? segsim_key_at(0, ks) | segsim_key_at(1, ks)
                           : segsim_own_keys(tester->chip);
    }
    turn_on(tester);
    const unsigned scan = segsim_spec_scan_cycles(tester->chip, grids_of(tester));
    segsim_tester_wait_for(tester, (segsim_phase){scan, (scan - (unsigned)(turn % 2)) % scan});
    segsim_tester_hold_keys(tester, keys);
    segsim_tester_wait_cycles(tester, scan + 1);
    segsim_send_with_payload(tester, segsim_pick_command(tester, SEGSIM_EFFECT_READ),
                             format->bytes);
}

/* Waits long enough for the model to skip scans, and to be compared again afterwards. */
static void wait_long(segsim_tester *tester, uint64_t turn) {
    static const segsim_state states[] = {SEGSIM_STATE_STOPPED, SEGSIM_STATE_DARK};
    segsim_tester_command(tester, SEGSIM_COMMAND_DATA | SEGSIM_BUZZER_OFF);
    turn_on(tester);
    if (turn % 5 < 2 && segsim_chip_has_state(tester->chip, states[turn % 5])) {
        enter_state(tester, states[turn % 5]);
    }
    segsim_tester_hold_keys(tester, segsim_pick_keys(tester));
    const unsigned frame = segsim_spec_frame_cycles(tester->chip, grids_of(tester));
    segsim_tester_wait_cycles(tester, (SEGSIM_LONG_WAIT_FRAMES + 1) * frame +
                                          segsim_pick_by_octave(tester, 1, 8 * frame));
}

segsim_directed_action *const segsim_tm16xx_directed[SEGSIM_TM16XX_DIRECTED_COUNT] = {
    show_a_duty,
    read_a_key,
    cross_commands_with_states,
    change_mode_in_a_slot,
    segsim_sweep_commands,
    wait_long,
    sweep_data,
    segsim_clock_slowly,
};
