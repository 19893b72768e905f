/* Actions for the bins that random traffic seldom hits. */
#include "sim/hosts/crosscheck/tm1650/stimulus.h"

#include "sim/base/text.h"

enum {
    STATES_A_TURN = 3,
    KEY_COUNT = SEGSIM_TM1650_KI_LINES * SEGSIM_TM1650_DIGITS,
    CONFIRMING_SCANS = 3, /* two must agree, and a key may just miss the first */
};

static void wait_scans(segsim_tester *tester, uint64_t scans) {
    segsim_tester_wait_cycles(tester, scans * SEGSIM_TM1650_SCAN);
}

/* Waits long enough for the model to skip scans, and to be compared again afterwards. */
static void wait_long(segsim_tester *tester) {
    segsim_tester_wait_cycles(tester, (SEGSIM_TM1650_LONG_WAIT_FRAMES + 1) * SEGSIM_TM1650_FRAME +
                                          segsim_pick(tester, SEGSIM_TM1650_SCAN));
}

static void turn_on(segsim_tester *tester) {
    if (!segsim_tester_registers(tester).display_on) {
        segsim_tm1650_send_effect(tester, segsim_one_in(tester, 2)
                                              ? SEGSIM_TM1650_EFFECT_SEVEN_SEGMENTS
                                              : SEGSIM_TM1650_EFFECT_EIGHT_SEGMENTS);
    }
    segsim_tester_wait_cycles(tester, 1);
}

static void confirm_keys(segsim_tester *tester, segsim_keys keys) {
    segsim_tester_hold_keys(tester, keys);
    wait_scans(tester, CONFIRMING_SCANS);
}

/* On any DIG. `line` counts from 0. */
static segsim_keys pick_key_on(segsim_tester *tester, unsigned line) {
    return segsim_spec_key(tester->chip, line, segsim_pick(tester, SEGSIM_TM1650_DIGITS));
}

static segsim_keys pair_on(const segsim_tester *tester, unsigned digit) {
    return segsim_spec_key(tester->chip, 0, digit) | segsim_spec_key(tester->chip, 1, digit);
}

/* One that the key code does not report now. */
static segsim_keys pick_new_key(segsim_tester *tester) {
    const unsigned n = segsim_pick(tester, KEY_COUNT);
    return segsim_tester_registers(tester).keys == 1U << n ? 1U << (n + 1) % KEY_COUNT : 1U << n;
}

/* Holds the keys for exactly one key scan, from the start of a scan. */
static void scan_keys_once(segsim_tester *tester, segsim_keys keys) {
    segsim_tester_wait_for(tester, (segsim_phase){SEGSIM_TM1650_SCAN, 0});
    segsim_tester_hold_keys(tester, keys);
    wait_scans(tester, 1);
}

static segsim_phase phase_of(segsim_tester *tester, segsim_tm1650_state state) {
    const segsim_registers now = segsim_tester_registers(tester);
    const unsigned pulse = segsim_tm1650_pulse_cycles(&now);
    const unsigned pulse_end = SEGSIM_TM1650_PULSE_START + pulse;
    const struct {
        unsigned first;
        unsigned count;
    } spans[SEGSIM_TM1650_STATE_COUNT] = {
        [SEGSIM_TM1650_STATE_SLOT_START] = {0, 1},
        [SEGSIM_TM1650_STATE_BEFORE_PULSE] = {0, SEGSIM_TM1650_PULSE_START},
        [SEGSIM_TM1650_STATE_IN_PULSE] = {SEGSIM_TM1650_PULSE_START, pulse},
        [SEGSIM_TM1650_STATE_AFTER_PULSE] = {pulse_end, SEGSIM_TM1650_SLOT - pulse_end},
        [SEGSIM_TM1650_STATE_SLOT_END] = {SEGSIM_TM1650_SLOT - 1, 1},
        [SEGSIM_TM1650_STATE_BEFORE_KEY_SCAN] = {SEGSIM_TM1650_KEY_SCAN - 1, 1},
        [SEGSIM_TM1650_STATE_KEY_SCAN] = {SEGSIM_TM1650_KEY_SCAN,
                                          SEGSIM_TM1650_SCAN - SEGSIM_TM1650_KEY_SCAN},
        [SEGSIM_TM1650_STATE_SCAN_END] = {SEGSIM_TM1650_SCAN - 1, 1},
        [SEGSIM_TM1650_STATE_SCAN_START] = {0, 1},
    };
    const unsigned count = spans[state].count;
    const unsigned position =
        spans[state].first + (segsim_one_in(tester, 2) ? count - 1 : segsim_pick(tester, count));
    /* The scan's last slot is left out, because the key scan takes its end. */
    const unsigned slots = SEGSIM_TM1650_SCAN / SEGSIM_TM1650_SLOT - 1;
    const unsigned slot = state <= SEGSIM_TM1650_STATE_SLOT_END ? segsim_pick(tester, slots) : 0;
    return (segsim_phase){SEGSIM_TM1650_SCAN, slot * SEGSIM_TM1650_SLOT + position};
}

static void enter_state(segsim_tester *tester, segsim_tm1650_state state) {
    switch (state) {
    case SEGSIM_TM1650_STATE_OFF:
        segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_DISPLAY_OFF);
        break;
    case SEGSIM_TM1650_STATE_STANDBY:
        segsim_tester_hold_keys(tester, 0);
        segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_STANDBY);
        segsim_tester_wait_cycles(tester, 1);
        break;
    case SEGSIM_TM1650_STATE_SEVEN_SEGMENTS:
        segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_SEVEN_SEGMENTS);
        segsim_tester_wait_cycles(tester, 1);
        break;
    case SEGSIM_TM1650_STATE_KEY_UNCONFIRMED:
        turn_on(tester);
        scan_keys_once(tester, 0);
        scan_keys_once(tester, pick_new_key(tester));
        break;
    case SEGSIM_TM1650_STATE_KEY_INTERRUPT:
    case SEGSIM_TM1650_STATE_KEY_READ:
        turn_on(tester);
        confirm_keys(tester, pick_new_key(tester));
        if (state == SEGSIM_TM1650_STATE_KEY_READ) {
            segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_READ);
        }
        break;
    default:
        turn_on(tester);
        tester->act_at = phase_of(tester, state);
        break;
    }
}

static void cross_effects_with_states(segsim_tester *tester, uint64_t turn) {
    for (unsigned i = 0; i < STATES_A_TURN; i++) {
        const uint64_t target = turn * STATES_A_TURN + i;
        enter_state(tester, target % SEGSIM_TM1650_STATE_COUNT);
        segsim_tm1650_send_effect(tester,
                                  target / SEGSIM_TM1650_STATE_COUNT % SEGSIM_TM1650_EFFECT_COUNT);
        segsim_tester_wait_cycles(tester, SEGSIM_TM1650_SLOT);
    }
}

static void sweep_control_bytes(segsim_tester *tester, uint64_t turn) {
    for (unsigned i = 0; i < SEGSIM_BYTES_A_TURN; i++) {
        segsim_tm1650_send(tester, SEGSIM_TM1650_CONTROL,
                           segsim_nth_byte(turn * SEGSIM_BYTES_A_TURN + i));
        segsim_tester_wait_cycles(tester, segsim_pick(tester, 2 * SEGSIM_TM1650_SLOT));
    }
}

static void sweep_data(segsim_tester *tester, uint64_t turn) {
    segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_EIGHT_SEGMENTS);
    for (unsigned i = 0; i < SEGSIM_BYTES_A_TURN; i++) {
        const uint8_t command = segsim_pick_command_of_kind(tester, SEGSIM_WRITES_RAM);
        segsim_tm1650_send(tester, command, segsim_nth_byte(turn * SEGSIM_BYTES_A_TURN + i));
        segsim_tester_wait_cycles(tester, SEGSIM_TM1650_FRAME);
    }
}

static void show_a_duty(segsim_tester *tester, uint64_t turn) {
    const unsigned level = (unsigned)(turn % SEGSIM_TM1650_LEVELS) << SEGSIM_TM1650_LEVEL_SHIFT;
    const unsigned segments = turn / SEGSIM_TM1650_LEVELS % 2 ? SEGSIM_TM1650_SEVEN_SEGMENT : 0;
    segsim_tm1650_send(tester, SEGSIM_TM1650_WRITE, SEGSIM_TM1650_POINT | segsim_pick_byte(tester));
    segsim_tm1650_send(tester, SEGSIM_TM1650_CONTROL, level | segments | SEGSIM_TM1650_ON);
    segsim_tester_wait_cycles(tester, (uint64_t)3 * SEGSIM_TM1650_FRAME);
}

/* The STOP adds a clock of its own. */
static void cut_a_second_byte(segsim_tester *tester, uint64_t turn) {
    segsim_tester_open(tester);
    segsim_tester_clock_byte(tester, turn / SEGSIM_BYTE_CLOCKS % 2 ? SEGSIM_TM1650_CONTROL
                                                                   : SEGSIM_TM1650_WRITE);
    segsim_tester_clock_bits(tester, segsim_pick_byte(tester), turn % SEGSIM_BYTE_CLOCKS);
    segsim_tester_close(tester);
}

/* Reads each key alone, then each pair, then none. The keys change as a scan ends. */
static void read_a_key(segsim_tester *tester, uint64_t turn) {
    const unsigned n = (unsigned)(turn % (KEY_COUNT + SEGSIM_TM1650_DIGITS + 1));
    segsim_keys keys = n < KEY_COUNT ? 1U << n : 0;
    if (n > KEY_COUNT) {
        keys = pair_on(tester, n - KEY_COUNT - 1);
    }
    turn_on(tester);
    segsim_tester_wait_for(
        tester, (segsim_phase){SEGSIM_TM1650_SCAN, turn % 2 ? SEGSIM_TM1650_SCAN - 1 : 0});
    confirm_keys(tester, keys);
    segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_READ);
}

/* Takes the key code through the debounce and the rules of priority. */
static void follow_keys(segsim_tester *tester, uint64_t turn) {
    const unsigned digit = segsim_pick(tester, SEGSIM_TM1650_DIGITS);
    const unsigned line = 2 + segsim_pick(tester, SEGSIM_TM1650_KI_LINES - 2);
    const segsim_keys first = pick_key_on(tester, line);
    const segsim_keys lower = pick_key_on(tester, segsim_pick(tester, line));
    const segsim_keys pair = pair_on(tester, digit);
    const segsim_keys other_pair = pair_on(tester, (digit + 1) % SEGSIM_TM1650_DIGITS);
    /* Each set of keys is held for one scan. */
    const segsim_keys scripts[][8] = {
        {0, 0, first, 0, first, first, 0, first},
        {first, first, 0, 0, first, first, lower, lower},
        {first, first, first | pair, first | pair, first, first, first, first | lower},
        {0, 0, first | lower, first | lower, first, first, first, first | lower},
        {other_pair, other_pair, pair | other_pair, pair | other_pair, pair, pair, 0, 0},
    };
    turn_on(tester);
    for (size_t i = 0; i < SEGSIM_COUNT(*scripts); i++) {
        scan_keys_once(tester, scripts[turn % SEGSIM_COUNT(scripts)][i]);
    }
    wait_long(tester);
}

/* Presses a key of each KI line in standby, then a pair, then one that was already held. */
static void wake_up(segsim_tester *tester, uint64_t turn) {
    const unsigned n = (unsigned)(turn % (SEGSIM_TM1650_KI_LINES + 2));
    const segsim_keys keys = n == SEGSIM_TM1650_KI_LINES
                                 ? pair_on(tester, segsim_pick(tester, SEGSIM_TM1650_DIGITS))
                                 : pick_key_on(tester, n % SEGSIM_TM1650_KI_LINES);
    turn_on(tester);
    confirm_keys(tester, n > SEGSIM_TM1650_KI_LINES ? keys : 0);
    segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_STANDBY);
    segsim_tester_hold_keys(tester, keys);
    wait_long(tester);
}

/* Waits long in each kind of control state, and sometimes then cycles the power. */
static void idle_in_a_state(segsim_tester *tester, uint64_t turn) {
    const unsigned controls = SEGSIM_TM1650_EFFECT_COUNT - SEGSIM_TM1650_EFFECT_DISPLAY_OFF;
    segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_DISPLAY_OFF + turn % controls);
    segsim_tester_hold_keys(tester, turn / controls % 2 ? pick_new_key(tester) : 0);
    wait_long(tester);
    if (turn % 3 == 0) {
        segsim_tester_power_cycle(tester);
        segsim_tm1650_send_effect(tester, SEGSIM_TM1650_EFFECT_READ);
    }
}

segsim_directed_action *const segsim_tm1650_directed[SEGSIM_TM1650_DIRECTED_COUNT] = {
    show_a_duty,
    read_a_key,
    cross_effects_with_states,
    sweep_control_bytes,
    follow_keys,
    segsim_sweep_commands,
    wake_up,
    sweep_data,
    cut_a_second_byte,
    idle_in_a_state,
    segsim_clock_slowly,
};
