#include "sim/hosts/firmware/cpus/mcs51/peripherals/spi.h"

#include "sim/hosts/firmware/cpus/mcs51/state.h"

static bool is_master(const segsim_mcs51_spi *spi) {
    return (spi->control & SPI_ENABLE) && (spi->control & SPI_MASTER);
}

void segsim_mcs51_set_up_spi(segsim_mcs51 *mcu, const segsim_mcs51_spi *spi) {
    if (is_master(spi) && !mcu->waveforms[SEGSIM_MCS51_SPI].done) {
        segsim_mcs51_output(mcu, spi->pins.sck, spi->control & SPI_CPOL);
    }
    segsim_mcs51_waveform_take_pins(
        mcu, SEGSIM_MCS51_SPI, is_master(spi) ? spi->pins.sck | spi->pins.mosi | spi->select : 0);
}

void segsim_mcs51_spi_send(segsim_mcs51 *mcu, const segsim_mcs51_spi *spi, uint8_t byte,
                           segsim_mcs51_waveform_done *done) {
    if (!(spi->control & SPI_ENABLE)) {
        return;
    }
    if (!is_master(spi)) {
        segsim_cpu_add_note(&mcu->cpu, "The program uses SPI as a slave, which is not simulated.");
        return;
    }
    if (mcu->waveforms[SEGSIM_MCS51_SPI].done) {
        segsim_mcs51_write_bits(mcu, spi->status, SPI_COLLISION, true);
        return;
    }
    const bool idle = spi->control & SPI_CPOL;
    const bool samples_late = spi->control & SPI_CPHA; /* it samples on a bit's second edge */
    segsim_mcs51_waveform *waveform = segsim_mcs51_begin_waveform(mcu, SEGSIM_MCS51_SPI);
    segsim_mcs51_add_drive(waveform, 0, spi->select, false);
    for (unsigned i = 0; i < 8; i++) {
        const unsigned bit = (spi->control & SPI_LSB_FIRST) ? 1U << i : 0x80U >> i;
        if (samples_late) {
            segsim_mcs51_add_drive(waveform, spi->half_bit, spi->pins.sck, !idle);
        }
        segsim_mcs51_add_drive(waveform, 0, spi->pins.mosi, byte & bit);
        segsim_mcs51_add_sample(waveform, spi->half_bit, spi->pins.miso, bit);
        segsim_mcs51_add_drive(waveform, 0, spi->pins.sck, samples_late ? idle : !idle);
        if (!samples_late) {
            segsim_mcs51_add_drive(waveform, spi->half_bit, spi->pins.sck, idle);
        }
    }
    segsim_mcs51_add_drive(waveform, spi->select ? spi->half_bit : 0, spi->select, true);
    segsim_mcs51_play_waveform(mcu, waveform, done);
}
