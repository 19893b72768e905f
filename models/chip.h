/* One LED driver of the SM16xx and TM16xx family, at its pins.
 *
 *                   +---------------------------------+
 *     CLK  -------->| serial --> control --> scan     |--> SEG1..14 (also KS1..10)
 *     DIO, DIN ---->|    ^        |  RAM      |       |--> GRID1..16
 *     STB  -------->|    +--------|--- keys --+       |<-- K1..3
 *     DIO, DOUT <---|             +--------> buzzer   |--> BUZZ
 *                   +---------------------------------+
 *                      bus clock   |   oscillator
 *
 * A chip is a plain struct that its caller owns and may copy. Its only clock is a count of
 * oscillator edges. To run it:
 *
 *     while (chip.next_change <= until) {
 *         segsim_chip_run(&chip, chip.next_change);
 *         ... read chip.outputs, and feed the key matrix back with segsim_chip_set_k() ...
 *     }
 *     segsim_chip_run(&chip, until);
 *     segsim_chip_set_bus(&chip, levels);
 *
 * Left out: voltages, currents, pad delays (the wires add them), the oscillator's drift and the
 * vendors' test modes. docs/chips.md is the specification, and marks what is assumed.
 */
#ifndef SEGSIM_MODELS_CHIP_H
#define SEGSIM_MODELS_CHIP_H

#include "models/buzzer.h"
#include "models/scan.h"
#include "models/serial.h"

/* Electrical levels. A driver that the chip lacks, or is not using, shows its inactive level. */
typedef struct segsim_outputs {
    uint16_t seg;      /* bit n is SEG(n+1)'s driver; bits 14 and 15 are 0 */
    uint16_t grid;     /* bit n is GRID(n+1)'s driver */
    uint8_t pad_grids; /* the mode that decides which of its two drivers a shared pad shows */
    bool buzz;
    bool dout; /* false while the chip pulls its data line low */
} segsim_outputs;

/* What a debugger would show. */
typedef struct segsim_registers {
    uint8_t ram[SEGSIM_MAX_RAM];
    uint8_t grids;
    uint8_t brightness;
    uint8_t address;
    bool fixed_address;
    bool display_on;
    bool scan_stopped;
    segsim_keys keys;
    uint32_t buzzer_limit;
    uint32_t buzzer_timer;
} segsim_registers;

typedef struct segsim_chip {
    const segsim_spec *spec;
    uint64_t cycle;       /* oscillator edges since power-on */
    uint64_t next_change; /* without a bus edge, no output changes before this cycle */
    segsim_outputs outputs;

    unsigned active_k;
    bool command_waiting; /* the oscillator's side has yet to see a command */
    segsim_serial serial;
    segsim_control control;
    segsim_scan scan;
    segsim_buzzer buzzer;
} segsim_chip;

/* XOR with these turns levels into masks of active lines, and back. */
static inline uint16_t segsim_inactive_segs(const segsim_spec *spec) {
    return spec->common_anode ? (1U << SEGSIM_MAX_SEGS) - 1 : 0;
}

static inline uint16_t segsim_inactive_grids(const segsim_spec *spec) {
    return spec->common_anode ? 0 : UINT16_MAX;
}

static inline unsigned segsim_inactive_k(const segsim_spec *spec) {
    return spec->common_anode ? (1U << SEGSIM_MAX_K) - 1 : 0;
}

/* `ram` is what the RAM happens to hold, and `bus_levels` a mask of SEGSIM_BUS_CLK and so on. The K
 * pins start inactive. */
void segsim_chip_power_on(segsim_chip *chip, const segsim_spec *spec, const uint8_t *ram,
                          unsigned bus_levels);

/* At most one level may differ from the last call's. The edge follows oscillator edge chip->cycle.
 */
void segsim_chip_set_bus(segsim_chip *chip, unsigned levels);

/* Bit n is the level of K(n+1). */
void segsim_chip_set_k(segsim_chip *chip, unsigned levels);

/* Jumps to just after oscillator edge `cycle`, which is at most chip->next_change. */
void segsim_chip_run(segsim_chip *chip, uint64_t cycle);

/* Leaps over whole key scans in one go. That equals running through them if the buzzer is silent,
 * and commands and keys have not changed for two scans. */
void segsim_chip_skip(segsim_chip *chip, uint64_t cycles);

segsim_registers segsim_chip_registers(const segsim_chip *chip);

#endif
