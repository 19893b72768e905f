/* All that the drivers ask of an MCU. hal_segsim.c supplies it from a simulated chip, for the unit
 * tests, and ../timer/hal_avr.c from an ATmega328P's port. */
#ifndef HAL_H
#define HAL_H

#include <stdbool.h>
#include <stdint.h>

typedef enum hal_pin {
    HAL_CLK,
    HAL_DIO,
    HAL_STB,
} hal_pin;

/* Makes the pin a push-pull output. */
void hal_drive(hal_pin pin, bool high);

/* Makes the pin an input, so that the board's pull-up raises it unless the chip holds it low. */
void hal_release(hal_pin pin);

bool hal_read(hal_pin pin);

/* Waits at least this long. */
void hal_delay_us(uint8_t microseconds);

#endif
