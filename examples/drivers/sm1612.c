#include "sm1612.h"

#include "two_wire.h"

enum {
    MODE_7_GRIDS = 0x03,
    DATA_WRITE = 0x40,
    DATA_READ = 0x42,
    DISPLAY_ON = 0x88,
    ADDRESS_0 = 0xC0,

    /* Every data command also sets the buzzer, and a plain one silences it. */
    BUZZER_CLEAR = 0x00,
    BUZZER_SHORT = 0x10,
    BUZZER_KEEP = 0x20,
    BUZZER_LONG = 0x30,

    KEY_BYTES = 5,
};

static uint8_t exchange(uint8_t sent, bool *answered) {
    uint8_t received = 0;
    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        received |= two_wire_clock(sent & bit) ? bit : 0;
    }
    *answered &= two_wire_acknowledged();
    return received;
}

static bool command(uint8_t byte) {
    bool answered = true;
    two_wire_start();
    exchange(byte, &answered);
    two_wire_stop();
    return answered;
}

bool sm1612_begin(uint8_t brightness) {
    two_wire_idle();
    /* RAM is arbitrary at power-on, so it is cleared before it can be seen. */
    return command(MODE_7_GRIDS) && sm1612_show(0, 0) && command(DISPLAY_ON | (brightness & 7));
}

bool sm1612_show(const uint8_t *patterns, uint8_t count) {
    bool answered = command(DATA_WRITE | BUZZER_KEEP);
    two_wire_start();
    exchange(ADDRESS_0, &answered);
    for (uint8_t grid = 0; grid < (uint8_t)SM1612_GRIDS; grid++) {
        exchange(grid < count ? patterns[grid] : 0, &answered);
        exchange(0, &answered); /* SEG9 and up */
    }
    two_wire_stop();
    return answered;
}

bool sm1612_read_keys(uint32_t *keys) {
    /* A key byte holds K1 and K2 of one KS line, and then of the next. */
    static const uint8_t key_bits[] = {0x80, 0x40, 0x10, 0x08};
    bool answered = true;
    uint32_t key = 1;
    *keys = 0;
    two_wire_start();
    exchange(DATA_READ | BUZZER_KEEP, &answered);
    /* All five are read, because until then the chip may hold DIO low and so block the STOP. */
    for (int i = 0; i < KEY_BYTES; i++) {
        const uint8_t byte = exchange(0xFF, &answered);
        for (unsigned bit = 0; bit < sizeof key_bits; bit++, key <<= 1) {
            *keys |= answered && (byte & key_bits[bit]) ? key : 0;
        }
    }
    two_wire_stop();
    return answered;
}

bool sm1612_beep(bool long_beep) {
    /* The beep's length is only right on a timer that has been cleared. */
    return command(DATA_WRITE | BUZZER_CLEAR) &&
           command(DATA_WRITE | (long_beep ? BUZZER_LONG : BUZZER_SHORT));
}
