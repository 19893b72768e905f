/* The N76E003's I2C and SPI, as masters. */
#include "sim/hosts/firmware/cpus/mcs51/parts/n76e003.h"

#include "sim/hosts/firmware/cpus/mcs51/peripherals/i2c.h"
#include "sim/hosts/firmware/cpus/mcs51/peripherals/spi.h"

enum {
    I2CON_I2CEN = 0x40,
    I2CON_STA = 0x20,
    I2CON_STO = 0x10,
    I2CON_AA = 0x04,
    I2CON_I2CPX = 0x01,

    SPCR_SSOE = 0x80,
    SPSR_DISMODF = 0x08,
};

/* I2STAT. Each of the four after a byte is 8 higher if that was not acknowledged. */
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    ADDRESSED_TO_WRITE = 0x18,
    SENT = 0x28,
    ADDRESSED_TO_READ = 0x40,
    RECEIVED = 0x50,
    NOT_ACKNOWLEDGED = 0x08,
    BUS_FREE = 0xF8,
};

static segsim_mcs51_i2c i2c_of(const segsim_mcs51 *mcu) {
    const bool is_moved = mcu->sfr[I2CON] & I2CON_I2CPX;
    return (segsim_mcs51_i2c){is_moved ? PIN(0, 2) : PIN(1, 3), is_moved ? PIN(1, 6) : PIN(1, 4),
                              mcu->sfr[I2CLK] + 1U};
}

static bool has_just_started(const segsim_mcs51 *mcu) {
    return mcu->sfr[I2STAT] == STARTED || mcu->sfr[I2STAT] == RESTARTED;
}

static void report(segsim_mcs51 *mcu, unsigned status) {
    mcu->sfr[I2STAT] = (uint8_t)status;
    segsim_mcs51_write_bits(mcu, I2CON, I2CON_SI, true);
}

static void finish_start(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    (void)waveform;
    report(mcu, mcu->sfr[I2STAT] == BUS_FREE ? STARTED : RESTARTED);
}

static void finish_send(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    const unsigned addressed = (mcu->sfr[I2DAT] & 1) ? ADDRESSED_TO_READ : ADDRESSED_TO_WRITE;
    report(mcu, (has_just_started(mcu) ? addressed : SENT) +
                    ((waveform->received & I2C_NOT_ACKNOWLEDGED) ? NOT_ACKNOWLEDGED : 0));
}

static void finish_receive(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    mcu->sfr[I2DAT] = (uint8_t)waveform->received;
    report(mcu, RECEIVED + ((mcu->sfr[I2CON] & I2CON_AA) ? 0 : NOT_ACKNOWLEDGED));
}

static void continue_i2c(segsim_mcs51 *mcu);

static void finish_stop(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    (void)waveform;
    mcu->sfr[I2STAT] = BUS_FREE;
    segsim_mcs51_write_bits(mcu, I2CON, I2CON_STO, false);
    continue_i2c(mcu);
}

static void begin_i2c_step(segsim_mcs51 *mcu, const segsim_mcs51_waveform *pause) {
    const unsigned control = mcu->sfr[I2CON];
    const unsigned status = mcu->sfr[I2STAT];
    const segsim_mcs51_i2c i2c = i2c_of(mcu);
    segsim_mcs51_waveform *waveform = segsim_mcs51_begin_waveform(mcu, SEGSIM_MCS51_I2C);
    if ((control & I2CON_STO) && status == BUS_FREE) {
        finish_stop(mcu, pause);
    } else if (control & I2CON_STO) {
        segsim_mcs51_add_i2c_stop(waveform, &i2c);
        segsim_mcs51_play_waveform(mcu, waveform, finish_stop);
    } else if ((control & I2CON_STA) && !has_just_started(mcu)) {
        segsim_mcs51_add_i2c_start(waveform, &i2c);
        segsim_mcs51_play_waveform(mcu, waveform, finish_start);
    } else if (status < ADDRESSED_TO_READ) {
        segsim_mcs51_add_i2c_send(waveform, &i2c, mcu->sfr[I2DAT]);
        segsim_mcs51_add_i2c_receive_ack(waveform, &i2c);
        segsim_mcs51_play_waveform(mcu, waveform, finish_send);
    } else if (status == ADDRESSED_TO_READ || status == RECEIVED) {
        segsim_mcs51_add_i2c_receive(waveform, &i2c);
        segsim_mcs51_add_i2c_send_ack(waveform, &i2c, control & I2CON_AA);
        segsim_mcs51_play_waveform(mcu, waveform, finish_receive);
    }
}

/* The I2C goes on when SI is cleared. Assumed: it reads STA and STO half a bit later, because
 * Nuvoton's examples clear SI first and then ask for STOP. */
static void continue_i2c(segsim_mcs51 *mcu) {
    if ((mcu->sfr[I2CON] & (I2CON_I2CEN | I2CON_SI)) == I2CON_I2CEN &&
        !mcu->waveforms[SEGSIM_MCS51_I2C].done) {
        segsim_mcs51_waveform *pause = segsim_mcs51_begin_waveform(mcu, SEGSIM_MCS51_I2C);
        segsim_mcs51_add_drive(pause, 2 * i2c_of(mcu).quarter_bit, 0, true);
        segsim_mcs51_play_waveform(mcu, pause, begin_i2c_step);
    }
}

static void write_i2con(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    const segsim_mcs51_i2c i2c = i2c_of(mcu);
    const bool is_enabled = value & I2CON_I2CEN;
    segsim_mcs51_waveform_take_pins(mcu, SEGSIM_MCS51_I2C, is_enabled ? i2c.scl | i2c.sda : 0);
    mcu->sfr[I2STAT] = is_enabled ? mcu->sfr[I2STAT] : BUS_FREE;
    continue_i2c(mcu);
}

static void ignore_write(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    (void)mcu, (void)address, (void)value;
}

static segsim_mcs51_spi spi_of(const segsim_mcs51 *mcu) {
    const bool selects = (mcu->sfr[SPCR] & SPCR_SSOE) && (mcu->sfr[SPSR] & SPSR_DISMODF);
    return (segsim_mcs51_spi){
        .control = mcu->sfr[SPCR],
        .status = SPSR,
        .half_bit = 1U << (mcu->sfr[SPCR] & SPI_RATE),
        .pins = mcu->part->spi_pins[0],
        .select = selects ? PIN(1, 5) : 0,
    };
}

static void write_spi_setting(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    mcu->sfr[address] = value;
    const segsim_mcs51_spi spi = spi_of(mcu);
    segsim_mcs51_set_up_spi(mcu, &spi);
}

static void finish_spi(segsim_mcs51 *mcu, const segsim_mcs51_waveform *waveform) {
    mcu->sfr[SPDR] = (uint8_t)waveform->received;
    segsim_mcs51_write_bits(mcu, SPSR, SPI_FINISHED, true);
}

static void write_spdr(segsim_mcs51 *mcu, unsigned address, uint8_t value) {
    const segsim_mcs51_spi spi = spi_of(mcu);
    (void)address;
    if (mcu->waveforms[SEGSIM_MCS51_SPI].done) {
        segsim_cpu_add_note(&mcu->cpu, "The program writes SPDR during a transfer. The SPI's write "
                                       "buffer is not simulated, so that byte is lost.");
    }
    segsim_mcs51_spi_send(mcu, &spi, value, finish_spi);
}

const segsim_mcs51_register segsim_n76e003_serial_registers[] = {
    {.at = I2CON, .write = write_i2con},
    {.at = I2DAT},
    {.at = I2STAT, .reset = BUS_FREE, .write = ignore_write},
    {.at = I2CLK, .reset = 9},
    {.at = I2TOC, .unsimulated = "I2C time-out", .unsimulated_bits = 0x04},
    {.at = I2ADDR, .unsimulated = "I2C slave"},
    {.at = SPCR, .last = SPSR, .write = write_spi_setting},
    {.at = SPDR, .write = write_spdr},
    {.at = PAGE_1 + SPCR}, /* sets a gap between bytes; a program takes longer than that */
    {0},
};
