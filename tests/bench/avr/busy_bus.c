/* The worst case for `segsim firmware`: an ATmega328P at 16 MHz that does nothing but write to a
 * tm1640, near its limit of 1 MHz. Run it with --chip tm1640 --map CLK=PB0,DIN=PB1. */
#include <avr/io.h>
#include <util/delay.h>

#define CLK _BV(PB0)
#define DIN _BV(PB1)

static inline void set(uint8_t levels) {
    PORTB = levels;
    _delay_us(0.375);
}

static void send(uint8_t byte) {
    for (uint8_t bit = 0; bit < 8; bit++, byte >>= 1) {
        const uint8_t data = byte & 1 ? DIN : 0;
        set(data);
        set(data | CLK);
    }
}

static void transact(uint8_t command, uint8_t first, uint8_t count) {
    set(CLK);
    send(command);
    while (count--) {
        send(first++);
    }
    set(0);
    set(CLK);
    set(CLK | DIN);
}

int main(void) {
    PORTB = CLK | DIN;
    DDRB = CLK | DIN;
    for (uint8_t first = 0;; first++) {
        transact(0x40, 0, 0);
        transact(0xC0, first, 16);
        transact(0x8F, 0, 0);
    }
}
