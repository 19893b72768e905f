/* The two-wire bus of the SM1612, SM1617 and TM1637, a bit at a time. It resembles I2C, but has no
 * addresses, and the chip acknowledges even the bytes that it sends. The chips differ in bit order,
 * so bytes are their drivers' business. */
#ifndef TWO_WIRE_H
#define TWO_WIRE_H

#include <stdbool.h>

void two_wire_idle(void);
void two_wire_start(void);
void two_wire_stop(void);

/* One clock. Returns DIO as it was while CLK was high, so sending 1 is also how to read. */
bool two_wire_clock(bool bit);

/* The ninth clock of a byte. True if the chip answered. */
bool two_wire_acknowledged(void);

#endif
