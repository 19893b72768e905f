#include "sim/hosts/firmware/cpus/mcs51/parts/common.h"

static const uint8_t edge_choices[2] = {TCON_IT0, TCON_IT1};
static const uint8_t edge_flags[2] = {TCON_IE0, TCON_IE1};

static void clock_timer(segsim_mcs51_timer_setup *setup, const segsim_mcs51 *mcu,
                        segsim_mcs51_timer_id id, bool is_on, unsigned prescale) {
    const unsigned control = segsim_mcs51_tmod_of(mcu, id);
    setup->watched = (control & TMOD_GATE) ? mcu->part->interrupt_pins[id] : 0;
    const bool runs = is_on && !(setup->watched & ~mcu->ports.levels);
    setup->count_pin = runs && (control & TMOD_COUNTER) ? mcu->part->timer_pins[id] : 0;
    setup->prescale = (uint16_t)(runs && !setup->count_pin ? prescale : 0);
}

segsim_mcs51_timer_setup segsim_mcs51_timer_in_mode(const segsim_mcs51 *mcu,
                                                    segsim_mcs51_timer_id id, unsigned mode,
                                                    unsigned prescale) {
    const bool is_first = id == SEGSIM_MCS51_T0;
    segsim_mcs51_timer_setup setup = segsim_mcs51_16_bit_timer(SFR_TH0 + id, SFR_TL0 + id);
    if (mode == 0) {
        setup.low_bits = 5;
        setup.bits = 13;
    } else if (mode == 2) {
        setup.bits = 8;
        setup.restart = mcu->sfr[setup.high];
    }
    setup.sets = (segsim_mcs51_bits){SFR_TCON, is_first ? TCON_TF0 : TCON_TF1};
    clock_timer(&setup, mcu, id, mcu->sfr[SFR_TCON] & (is_first ? TCON_TR0 : TCON_TR1), prescale);
    return setup;
}

/* In mode 3, TH0 is a timer of its own that takes TR1 and TF1. Timer 1 then always runs. */
segsim_mcs51_timer_setup segsim_mcs51_common_timer(const segsim_mcs51 *mcu,
                                                   segsim_mcs51_timer_id id, unsigned prescale) {
    const bool is_split = (mcu->sfr[SFR_TMOD] & TMOD_MODE) == 3;
    const unsigned mode = segsim_mcs51_tmod_of(mcu, id) & TMOD_MODE;
    segsim_mcs51_timer_setup setup = {0};
    if (id == SEGSIM_MCS51_T0) {
        setup = segsim_mcs51_timer_in_mode(mcu, id, is_split ? 1 : mode, prescale);
        setup.bits = is_split ? 8 : setup.bits;
    } else if (id == SEGSIM_MCS51_T1 && mode != 3) {
        setup = segsim_mcs51_timer_in_mode(mcu, id, mode, prescale);
        if (is_split) {
            setup.sets.mask = 0;
            clock_timer(&setup, mcu, id, true, prescale);
        }
    } else if (id == SEGSIM_MCS51_T0_HIGH && is_split && (mcu->sfr[SFR_TCON] & TCON_TR1)) {
        setup = segsim_mcs51_16_bit_timer(SFR_ZEROS, SFR_TH0);
        setup.bits = 8;
        setup.prescale = (uint16_t)prescale;
        setup.sets = (segsim_mcs51_bits){SFR_TCON, TCON_TF1};
    }
    return setup;
}

segsim_mcs51_uart_setup segsim_mcs51_common_uart(unsigned control, bool doubles_rate) {
    segsim_mcs51_uart_setup setup = {.rxd = PIN(3, 0), .txd = PIN(3, 1)};
    if (control & SCON_SM1) {
        setup.data_bits = (control & SCON_SM0) ? 9 : 8;
        setup.send = (segsim_mcs51_baud){SEGSIM_MCS51_T1, doubles_rate ? 16 : 32};
    } else if (control & SCON_SM0) {
        setup.data_bits = 9;
        setup.send = (segsim_mcs51_baud){SEGSIM_MCS51_NO_TIMER, doubles_rate ? 32 : 64};
    } else {
        setup.send = (segsim_mcs51_baud){SEGSIM_MCS51_NO_TIMER, 12};
    }
    setup.receive = setup.send;
    return setup;
}

/* Unless it waits for edges, an external interrupt's flag is just its pin inverted. */
static void update_external_flags(segsim_mcs51 *mcu, segsim_mcs51_pins changed) {
    for (unsigned i = 0; i < 2; i++) {
        const segsim_mcs51_pins pin = mcu->part->interrupt_pins[i];
        const bool is_low = !(mcu->ports.levels & pin);
        const bool needs_fall = mcu->sfr[SFR_TCON] & edge_choices[i];
        if (!needs_fall && !mcu->part->interrupts_on_both_edges) {
            segsim_mcs51_write_bits(mcu, SFR_TCON, edge_flags[i], is_low);
        } else if ((changed & pin) && (is_low || !needs_fall)) {
            segsim_mcs51_write_bits(mcu, SFR_TCON, edge_flags[i], true);
        }
    }
}

/* Assumed: a pulse counts however short it is. The original looks once in a machine cycle. */
void segsim_mcs51_common_edges(segsim_mcs51 *mcu, segsim_mcs51_pins changed) {
    if (segsim_mcs51_timers_see_edges(mcu, changed)) {
        segsim_mcs51_set_up_uarts(mcu);
    }
    if (changed & (mcu->part->interrupt_pins[0] | mcu->part->interrupt_pins[1])) {
        update_external_flags(mcu, changed);
    }
}

static void write_tcon(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    update_external_flags(mcu, 0);
}

void segsim_mcs51_write_dptr_choice(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    if ((mcu->sfr[address] ^ value) & 1) {
        for (unsigned i = 0; i < 2; i++) {
            const uint8_t other = mcu->sfr[SFR_OTHER_DPL + i];
            mcu->sfr[SFR_OTHER_DPL + i] = mcu->sfr[SFR_DPL + i];
            mcu->sfr[SFR_DPL + i] = other;
        }
    }
    mcu->sfr[address] = value & 0xFD; /* bit 1 stays 0, so that INC toggles bit 0 */
}

const segsim_mcs51_register segsim_mcs51_common_registers[] = {
    {.at = SFR_ONES, .reset = 0xFF},
    {.at = SFR_ACC},
    {.at = SFR_B},
    {.at = SFR_PSW},
    {.at = SFR_SP, .reset = 0x07},
    {.at = SFR_DPL, .last = SFR_DPH},
    {.at = SFR_P0, .traits = SFR_IS_PORT, .unit = 0, .reset = 0xFF},
    {.at = SFR_P1, .traits = SFR_IS_PORT, .unit = 1, .reset = 0xFF},
    {.at = SFR_P2, .traits = SFR_IS_PORT, .unit = 2, .reset = 0xFF},
    {.at = SFR_P3, .traits = SFR_IS_PORT, .unit = 3, .reset = 0xFF},
    {.at = SFR_PCON,
     .traits = SFR_SETS_TIMING,
     .reset = PCON_POF,
     .write = segsim_mcs51_write_pcon},
    {.at = SFR_TCON, .traits = SFR_SETS_TIMING, .write = write_tcon},
    {.at = SFR_TMOD, .traits = SFR_SETS_TIMING},
    {.at = SFR_TL0, .last = SFR_TH1, .traits = SFR_IS_COUNT},
    {.at = SFR_SCON, .traits = SFR_SETS_TIMING},
    {.at = SFR_SBUF, .traits = SFR_SETS_TIMING, .write = segsim_mcs51_write_uart},
    {.at = SFR_IE, .traits = SFR_SETS_INTERRUPTS},
    {.at = SFR_IP, .traits = SFR_SETS_INTERRUPTS},
    {0},
};
