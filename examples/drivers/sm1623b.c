#include "sm1623b.h"

#include "hal.h"

enum {
    MODE_7_GRIDS = 0x03,
    DATA_WRITE = 0x40,
    DATA_READ = 0x42,
    DISPLAY_ON = 0x88,
    ADDRESS_0 = 0xC0,

    KEY_BYTES = 5,
    KEYS_IN_A_BYTE = 6,

    /* Half a clock. It also covers the wait before a read, and both of STB's limits. */
    STEP_US = 2,
};

static void set(hal_pin pin, bool high) {
    hal_drive(pin, high);
    hal_delay_us(STEP_US);
}

static void write_byte(uint8_t byte) {
    for (unsigned bit = 0; bit < 8; bit++) {
        hal_drive(HAL_CLK, false);
        set(HAL_DIO, byte >> bit & 1);
        set(HAL_CLK, true);
    }
}

static uint8_t read_byte(void) {
    unsigned byte = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        set(HAL_CLK, false);
        set(HAL_CLK, true);
        byte |= (unsigned)hal_read(HAL_DIO) << bit;
    }
    return (uint8_t)byte;
}

static void open_with(uint8_t command) {
    set(HAL_STB, false);
    write_byte(command);
}

static void send(uint8_t command) {
    open_with(command);
    set(HAL_STB, true);
}

void sm1623b_begin(uint8_t brightness) {
    set(HAL_STB, true);
    set(HAL_CLK, true);
    send(MODE_7_GRIDS);
    sm1623b_show(0, 0); /* RAM is arbitrary at power-on */
    send(DISPLAY_ON | (brightness & 7));
}

void sm1623b_show(const uint8_t *patterns, uint8_t count) {
    send(DATA_WRITE);
    open_with(ADDRESS_0);
    for (uint8_t grid = 0; grid < (uint8_t)SM1623B_GRIDS; grid++) {
        write_byte(grid < count ? patterns[grid] : 0);
        write_byte(0); /* SEG9 and up */
    }
    set(HAL_STB, true);
}

uint32_t sm1623b_read_keys(void) {
    uint32_t keys = 0;
    open_with(DATA_READ);
    hal_release(HAL_DIO);
    for (unsigned i = 0; i < KEY_BYTES; i++) {
        keys |= (uint32_t)(read_byte() & ((1 << KEYS_IN_A_BYTE) - 1)) << KEYS_IN_A_BYTE * i;
    }
    set(HAL_STB, true);
    return keys;
}
