#include "sm1617.h"

#include "two_wire.h"

enum {
    DATA_WRITE = 0x40,
    DATA_READ = 0x42,
    DISPLAY_ON = 0x88,
    ADDRESS_0 = 0xC0,
};

static uint8_t exchange(uint8_t sent, bool *answered) {
    uint8_t received = 0;
    for (uint8_t bit = 0x01; bit; bit = (uint8_t)(bit << 1)) {
        received |= two_wire_clock(sent & bit) ? bit : 0;
    }
    *answered &= two_wire_acknowledged();
    return received;
}

/* Sends a command, and then the bytes of `data`, each replaced by what DIO showed meanwhile. */
static bool transact(uint8_t command, uint8_t *data, uint8_t count) {
    bool answered = true;
    two_wire_start();
    exchange(command, &answered);
    for (uint8_t i = 0; i < count; i++) {
        data[i] = exchange(data[i], &answered);
    }
    two_wire_stop();
    return answered;
}

bool sm1617_begin(uint8_t brightness) {
    two_wire_idle();
    return sm1617_show(0, 0) && transact(DISPLAY_ON | (brightness & 7), 0, 0);
}

bool sm1617_show(const uint8_t *patterns, uint8_t count) {
    /* The SM1617's datasheet asks for all six bytes every time. */
    uint8_t ram[SM1617_GRIDS] = {0};
    for (uint8_t grid = 0; grid < count && grid < sizeof ram; grid++) {
        ram[grid] = patterns[grid];
    }
    return transact(DATA_WRITE, 0, 0) && transact(ADDRESS_0, ram, sizeof ram);
}

bool sm1617_read_key(uint8_t *code) {
    *code = 0xFF; /* leaves DIO to the chip */
    return transact(DATA_READ, code, 1);
}
