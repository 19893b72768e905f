#include "sim/hosts/firmware/cpus/mcs51/parts/stc8_i2c.h"

#include "sim/hosts/firmware/cpus/mcs51/parts/stc.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/i2c.h"

enum {
    I2CCFG_MASTER = 0xC0, /* enabled, and a master */
    I2CCFG_SPEED = 0x3F,
    I2CMSCR_COMMAND = 0x0F,
    I2CMSST_BUSY = 0x80,
    I2CMSST_ACK_IN = 0x02,
    I2CMSST_ACK_OUT = 0x01,
    I2CMSAUX_AUTOMATIC = 0x01,
};

/* What a command does, in this order. */
enum {
    START = 1 << 0,
    SEND = 1 << 1,
    GET_ACK = 1 << 2,
    RECEIVE = 1 << 3,
    SEND_ACK = 1 << 4,
    SEND_NO_ACK = 1 << 5,
    SEND_CHOSEN_ACK = 1 << 6,
    STOP = 1 << 7,

    SEND_AND_GET_ACK_COMMAND = 10,
};

/* The STC8G and STC8H added those from 9 on. */
static const uint8_t commands[16] = {
    [1] = START,
    [2] = SEND,
    [3] = GET_ACK,
    [4] = RECEIVE,
    [5] = SEND_CHOSEN_ACK,
    [6] = STOP,
    [9] = START | SEND | GET_ACK,
    [SEND_AND_GET_ACK_COMMAND] = SEND | GET_ACK,
    [11] = RECEIVE | SEND_ACK,
    [12] = RECEIVE | SEND_NO_ACK,
};

static bool is_master(const segsim_mcs51 *mcu) {
    return (mcu->sfr[I2CCFG] & I2CCFG_MASTER) == I2CCFG_MASTER;
}

static segsim_mcs51_i2c i2c_of(const segsim_mcs51 *mcu) {
    static const segsim_mcs51_pins pins[4][2] = {
        {PIN(1, 5), PIN(1, 4)},
        {PIN(2, 5), PIN(2, 4)},
        {PIN(7, 7), PIN(7, 6)},
        {PIN(3, 2), PIN(3, 3)},
    };
    const segsim_mcs51_pins *chosen = pins[mcu->sfr[P_SW2] >> 4 & 3];
    return (segsim_mcs51_i2c){chosen[0], chosen[1], (mcu->sfr[I2CCFG] & I2CCFG_SPEED) + 2U};
}

static void finish(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    const unsigned does = commands[mcu->sfr[I2CMSCR] & I2CMSCR_COMMAND];
    if (does & (START | STOP)) {
        segsim_mcs51_write_bits(mcu, I2CMSST, I2CMSST_BUSY, does & START);
    }
    if (does & GET_ACK) {
        segsim_mcs51_write_bits(mcu, I2CMSST, I2CMSST_ACK_IN,
                                waveform->received & I2C_NOT_ACKNOWLEDGED);
    }
    if (does & RECEIVE) {
        mcu->sfr[I2CRXD] = (uint8_t)waveform->received;
    }
    segsim_mcs51_write_bits(mcu, I2CMSST, I2CMSST_MSIF, true);
}

/* Programs change P_SW2 all the time, so its choice of pins counts only as a command starts. */
static void write_command(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const unsigned does = commands[value & I2CMSCR_COMMAND];
    const segsim_mcs51_i2c i2c = i2c_of(mcu);
    mcu->sfr[address] = value;
    if (!does || !is_master(mcu)) {
        return;
    }
    segsim_mcs51_waveform_take_pins(mcu, SEGSIM_MCS51_I2C, i2c.scl | i2c.sda);
    segsim_mcs51_waveform *waveform = segsim_mcs51_begin_waveform(mcu, SEGSIM_MCS51_I2C);
    if (does & START) {
        segsim_mcs51_add_i2c_start(waveform, &i2c);
    }
    if (does & SEND) {
        segsim_mcs51_add_i2c_send(waveform, &i2c, mcu->sfr[I2CTXD]);
    }
    if (does & GET_ACK) {
        segsim_mcs51_add_i2c_receive_ack(waveform, &i2c);
    }
    if (does & RECEIVE) {
        segsim_mcs51_add_i2c_receive(waveform, &i2c);
    }
    if (does & (SEND_ACK | SEND_NO_ACK | SEND_CHOSEN_ACK)) {
        const bool is_chosen = (does & SEND_CHOSEN_ACK) && !(mcu->sfr[I2CMSST] & I2CMSST_ACK_OUT);
        segsim_mcs51_add_i2c_send_ack(waveform, &i2c, is_chosen || (does & SEND_ACK));
    }
    if (does & STOP) {
        segsim_mcs51_add_i2c_stop(waveform, &i2c);
    }
    segsim_mcs51_play_waveform(mcu, waveform, finish);
}

static void write_configuration(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    if (!is_master(mcu)) {
        segsim_mcs51_waveform_take_pins(mcu, SEGSIM_MCS51_I2C, 0);
    }
}

static void write_status(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const unsigned read_only = I2CMSST_BUSY | I2CMSST_ACK_IN;
    mcu->sfr[address] = (uint8_t)((mcu->sfr[address] & read_only) | (value & ~read_only));
}

static void write_data(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    if (mcu->sfr[I2CMSAUX] & I2CMSAUX_AUTOMATIC) {
        write_command(mcu, I2CMSCR, (mcu->sfr[I2CMSCR] & I2CMSCR_EMSI) | SEND_AND_GET_ACK_COMMAND);
    }
}

const segsim_mcs51_register segsim_stc8_i2c_registers[] = {
    {.at = I2CCFG, .write = write_configuration},
    {.at = I2CMSCR, .write = write_command},
    {.at = I2CMSST, .write = write_status},
    {.at = I2CSLCR, .last = I2CSLADR, .unsimulated = "I2C slave"},
    {.at = I2CTXD, .write = write_data},
    {.at = I2CRXD, .last = I2CMSAUX},
    {0},
};
