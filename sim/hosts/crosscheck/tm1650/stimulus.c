#include "sim/hosts/crosscheck/tm1650/stimulus.h"

#include "sim/base/text.h"

static void clock_two_bytes(segsim_tester *tester, unsigned command, unsigned byte) {
    const bool reads = segsim_kind_of(tester->chip, (uint8_t)command) == SEGSIM_READS_KEYS;
    const segsim_phase any = {0};
    const segsim_phase act_at = tester->act_at;
    segsim_tester_open(tester);
    tester->act_at = reads ? act_at : any;
    segsim_tester_clock_byte(tester, (uint8_t)command);
    tester->act_at = reads ? any : act_at;
    segsim_tester_clock_byte(tester, reads ? UINT8_MAX : (uint8_t)byte);
}

void segsim_tm1650_send(segsim_tester *tester, unsigned command, unsigned byte) {
    clock_two_bytes(tester, command, byte);
    segsim_tester_close(tester);
}

static void clock_effect(segsim_tester *tester, segsim_tm1650_effect effect) {
    enum {
        D = SEGSIM_TM1650_ON,
        W = SEGSIM_TM1650_STANDBY,
        S = SEGSIM_TM1650_SEVEN_SEGMENT,
    };
    static const struct {
        segsim_command_kind kind;
        uint8_t set; /* these two are bits of the second byte */
        uint8_t clear;
    } forms[SEGSIM_TM1650_EFFECT_COUNT] = {
        [SEGSIM_TM1650_EFFECT_UNKNOWN] = {SEGSIM_DOES_NOTHING, 0, 0},
        [SEGSIM_TM1650_EFFECT_READ] = {SEGSIM_READS_KEYS, 0, 0},
        [SEGSIM_TM1650_EFFECT_WRITE] = {SEGSIM_WRITES_RAM, 0, 0},
        [SEGSIM_TM1650_EFFECT_DISPLAY_OFF] = {SEGSIM_SETS_DISPLAY, 0, D},
        [SEGSIM_TM1650_EFFECT_STANDBY] = {SEGSIM_SETS_DISPLAY, D | W, 0},
        [SEGSIM_TM1650_EFFECT_SEVEN_SEGMENTS] = {SEGSIM_SETS_DISPLAY, D | S, W},
        [SEGSIM_TM1650_EFFECT_EIGHT_SEGMENTS] = {SEGSIM_SETS_DISPLAY, D, W | S},
    };
    const uint8_t command = segsim_pick_command_of_kind(tester, forms[effect].kind);
    const unsigned byte = segsim_pick_byte(tester) | forms[effect].set;
    clock_two_bytes(tester, command, byte & ~(unsigned)forms[effect].clear);
}

void segsim_tm1650_send_effect(segsim_tester *tester, segsim_tm1650_effect effect) {
    clock_effect(tester, effect);
    segsim_tester_close(tester);
}

/* Adds the edges that are not on a sixteenth of a slot: a pulse's end, and those of the key scan.
 */
static segsim_phase pick_phase(segsim_tester *tester, bool must_be_quick) {
    const segsim_registers now = segsim_tester_registers(tester);
    const unsigned pulse_end = SEGSIM_TM1650_PULSE_START + segsim_tm1650_pulse_cycles(&now);
    const unsigned choice = segsim_pick(tester, 4);
    if (choice == 0) {
        return (segsim_phase){SEGSIM_TM1650_SLOT, pulse_end - segsim_pick(tester, 3)};
    }
    if (choice == 1 && !must_be_quick) {
        const unsigned key_scan = SEGSIM_TM1650_SCAN - SEGSIM_TM1650_KEY_SCAN;
        return (segsim_phase){SEGSIM_TM1650_SCAN,
                              SEGSIM_TM1650_SCAN - 1 - segsim_pick(tester, key_scan + 2)};
    }
    return segsim_pick_phase(tester, must_be_quick);
}

static segsim_tm1650_effect pick_control(segsim_tester *tester) {
    return SEGSIM_TM1650_EFFECT_DISPLAY_OFF +
           segsim_pick(tester, SEGSIM_TM1650_EFFECT_COUNT - SEGSIM_TM1650_EFFECT_DISPLAY_OFF);
}

/* Favours control bytes while the display is dark, since a dark chip hides its faults. */
static void any_effect(segsim_tester *tester, bool must_be_quick) {
    const bool controls = !segsim_tester_registers(tester).display_on && segsim_one_in(tester, 2);
    const segsim_tm1650_effect effect =
        controls ? pick_control(tester) : segsim_pick(tester, SEGSIM_TM1650_EFFECT_COUNT);
    tester->act_at =
        segsim_one_in(tester, 4) ? (segsim_phase){0} : pick_phase(tester, must_be_quick);
    clock_effect(tester, effect);
    segsim_clock_random_bytes(tester, segsim_one_in(tester, 4) ? 1 + segsim_pick(tester, 3) : 0);
    segsim_end_transaction(tester, must_be_quick);
}

/* No whole byte, or a command alone. */
static void short_transaction(segsim_tester *tester, bool must_be_quick) {
    static const segsim_command_kind kinds[] = {SEGSIM_SETS_DISPLAY, SEGSIM_WRITES_RAM,
                                                SEGSIM_READS_KEYS};
    const unsigned choice = segsim_pick(tester, SEGSIM_COUNT(kinds) + 2);
    segsim_tester_open(tester);
    if (choice < SEGSIM_COUNT(kinds)) {
        segsim_tester_clock_byte(tester, segsim_pick_command_of_kind(tester, kinds[choice]));
    }
    segsim_end_transaction(tester, must_be_quick);
}

/* A control byte and then one that lights the display, between two oscillator edges. */
static void burst(segsim_tester *tester, bool must_be_quick) {
    segsim_begin_burst(tester, pick_phase(tester, must_be_quick));
    segsim_tm1650_send_effect(tester, pick_control(tester));
    segsim_tm1650_send_effect(tester, segsim_one_in(tester, 2) ? SEGSIM_TM1650_EFFECT_EIGHT_SEGMENTS
                                                               : pick_control(tester));
}

/* The debounce needs keys that stay for about as long as a few scans. */
static void hold_keys_for_scans(segsim_tester *tester, bool must_be_quick) {
    for (unsigned i = 0; !must_be_quick && i < 2; i++) {
        const segsim_keys held = segsim_module_held_keys(tester->module);
        const segsim_keys key =
            1U << segsim_pick(tester, SEGSIM_TM1650_KI_LINES * SEGSIM_TM1650_DIGITS);
        segsim_tester_hold_keys(tester,
                                segsim_one_in(tester, 2) ? held ^ key : segsim_pick_keys(tester));
        segsim_tester_wait_cycles(tester,
                                  (uint64_t)SEGSIM_TM1650_SCAN * (1 + segsim_pick(tester, 2)));
    }
}

static const segsim_weighted_action actions[] = {
    {any_effect, 36, false},         {short_transaction, 10, false},
    {segsim_read_keys, 8, true},     {burst, 7, false},
    {segsim_change_keys, 6, true},   {segsim_change_key_at_sample, 6, true},
    {hold_keys_for_scans, 6, true},  {segsim_wait_a_while, 14, false},
    {segsim_toggle_lines, 5, false}, {segsim_cycle_power, 2, false},
};

const segsim_family_stimulus segsim_tm1650_stimulus = {
    .random = actions,
    .random_count = SEGSIM_COUNT(actions),
    .directed = segsim_tm1650_directed,
    .directed_count = SEGSIM_TM1650_DIRECTED_COUNT,
};
