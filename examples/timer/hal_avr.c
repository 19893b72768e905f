/* The drivers' pins on an ATmega328P: CLK on PD2, DIO on PD3 and STB on PD4. */
#include "hal.h"

#include <avr/io.h>
#include <util/delay.h>

static uint8_t mask_of(hal_pin pin) {
    return (uint8_t)(_BV(PD2) << pin);
}

void hal_drive(hal_pin pin, bool high) {
    /* The level comes before the direction, so that the pin never shows the old one. */
    if (high) {
        PORTD |= mask_of(pin);
    } else {
        PORTD &= (uint8_t)~mask_of(pin);
    }
    DDRD |= mask_of(pin);
}

void hal_release(hal_pin pin) {
    DDRD &= (uint8_t)~mask_of(pin);
}

bool hal_read(hal_pin pin) {
    return PIND & mask_of(pin);
}

void hal_delay_us(uint8_t microseconds) {
    while (microseconds--) {
        _delay_us(1);
    }
}
