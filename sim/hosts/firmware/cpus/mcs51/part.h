/* Describes one member of the 8051 family. The descriptions are in parts/. */
#ifndef SEGSIM_MCS51_PART_H
#define SEGSIM_MCS51_PART_H

#include <stdbool.h>
#include <stddef.h>

#include "sim/hosts/firmware/cpus/mcs51/sfr.h"

typedef struct segsim_mcs51 segsim_mcs51;

enum {
    SEGSIM_MCS51_PORTS = 8,
    SEGSIM_MCS51_TIMERS = 6,
    SEGSIM_MCS51_UARTS = 4,
    SEGSIM_MCS51_ANALOG_INPUTS = 16,
    SEGSIM_MCS51_MAX_INTERRUPTS = 32,
};

/* Instruction times in machine cycles. The table is laid out as the opcode map: a row for each
 * upper digit, and columns for the lower digits 0, 1, 2, 3, 4, 5, 6-7 (@Ri) and 8-F (Rn). */
typedef struct segsim_mcs51_timing {
    uint8_t clocks_per_cycle;
    uint8_t interrupt_entry;
    uint8_t taken_branch; /* of a conditional jump that is taken; 0 if it is as in the table */
    uint8_t cycles[16][8];
} segsim_mcs51_timing;

/* What a register has to do with, beside its own read and write functions. */
enum {
    SFR_IS_PORT = 1 << 0,         /* the latch of port `unit` */
    SFR_SETS_PINS = 1 << 1,       /* a mode or the pull-ups of port `unit` */
    SFR_IS_COUNT = 1 << 2,        /* it changes as a timer counts */
    SFR_SETS_TIMING = 1 << 3,     /* timers or UARTs depend on it */
    SFR_SETS_INTERRUPTS = 1 << 4, /* one more instruction runs after a write */
    SFR_IS_PROTECTED = 1 << 5,    /* a write needs timed access */
};

typedef struct segsim_mcs51_register {
    uint16_t at;
    uint16_t last; /* for a run of registers that are alike */
    uint8_t traits;
    uint8_t unit; /* which port, timer or UART */
    uint8_t reset;
    uint8_t absent_bits; /* a program that sets one of these is for another part */
    uint8_t (*read)(segsim_mcs51 *mcu, unsigned address);
    void (*write)(segsim_mcs51 *mcu, unsigned address, uint8_t value); /* stores it too */
    const char *unsimulated;                                           /* what, as in "PWM" */
    uint8_t unsimulated_bits; /* if the rest of the register is simulated */
} segsim_mcs51_register;

/* Its registers. `mode1` and `mode0` hold a bit for each pin:
 *
 *     mode1 mode0
 *       0     0     quasi-bidirectional: it pulls low strongly, and high weakly
 *       0     1     push-pull
 *       1     0     input
 *       1     1     open drain */
typedef struct segsim_mcs51_port {
    uint8_t pins; /* those that exist */
    uint16_t latch;
    uint16_t mode1;
    uint16_t mode0;
    uint16_t pull_ups;
} segsim_mcs51_port;

typedef struct segsim_mcs51_interrupt {
    uint8_t number;   /* as in C; the vector is at 8 * number + 3 */
    bool clears_flag; /* on entry */
    segsim_mcs51_bits flags;
    segsim_mcs51_bits enable;
    segsim_mcs51_bits priority_low;
    segsim_mcs51_bits priority_high;
} segsim_mcs51_interrupt;

/* How the registers have a timer set up. The count steps to `last`, and then overflows to
 * `restart`. */
typedef struct segsim_mcs51_timer_setup {
    uint16_t low; /* the registers that hold the count */
    uint16_t high;
    uint8_t low_bits;
    uint8_t bits;
    uint16_t last;
    uint16_t restart;
    bool counts_down;
    uint16_t prescale;           /* clocks in a step; 0 if it does not count clocks */
    segsim_mcs51_pins count_pin; /* or else it steps as this falls */
    segsim_mcs51_pins watched;   /* other pins on which the setup depends */
    segsim_mcs51_bits sets;      /* these three are what an overflow does */
    segsim_mcs51_bits toggles;
    segsim_mcs51_pins toggles_pin;
} segsim_mcs51_timer_setup;

/* Timer 0 in mode 3 is two timers. */
typedef enum segsim_mcs51_timer_id {
    SEGSIM_MCS51_T0,
    SEGSIM_MCS51_T1,
    SEGSIM_MCS51_T2,
    SEGSIM_MCS51_T3,
    SEGSIM_MCS51_T4,
    SEGSIM_MCS51_T0_HIGH,
    SEGSIM_MCS51_NO_TIMER,
} segsim_mcs51_timer_id;

/* A bit lasts this many overflows of a timer, or with no timer this many clocks. */
typedef struct segsim_mcs51_baud {
    segsim_mcs51_timer_id timer;
    unsigned ticks;
} segsim_mcs51_baud;

typedef struct segsim_mcs51_uart_setup {
    unsigned data_bits; /* 8 or 9; 0 in mode 0, where it is a shift register */
    segsim_mcs51_baud send;
    segsim_mcs51_baud receive;
    segsim_mcs51_pins rxd; /* for mode 0 */
    segsim_mcs51_pins txd;
} segsim_mcs51_uart_setup;

typedef struct segsim_mcs51_uart_registers {
    uint16_t control;
    uint16_t buffer;
} segsim_mcs51_uart_registers;

typedef struct segsim_mcs51_spi_pins {
    segsim_mcs51_pins sck;
    segsim_mcs51_pins mosi;
    segsim_mcs51_pins miso;
} segsim_mcs51_spi_pins;

typedef enum segsim_mcs51_reset_cause {
    SEGSIM_MCS51_POWER_ON,
    SEGSIM_MCS51_RESET_PIN,
    SEGSIM_MCS51_WATCHDOG,
    SEGSIM_MCS51_SOFTWARE,
} segsim_mcs51_reset_cause;

typedef struct segsim_mcs51_part {
    const char *name;
    const char *aliases[6];
    uint32_t usual_hz;
    bool has_fixed_clock; /* `usual_hz` is its own oscillator's, and not a guess */
    const segsim_mcs51_timing *timing;

    uint32_t flash_size;
    uint32_t ram_size;
    uint32_t xram_size;
    uint16_t xram_page;                /* the register with the upper byte for MOVX @Ri */
    segsim_mcs51_bits extended_enable; /* puts registers above the external data memory */
    bool writes_flash;

    /* Lists that each end with {0}. A later entry replaces an earlier one. */
    const segsim_mcs51_register *registers[6];
    const segsim_mcs51_port *ports;           /* SEGSIM_MCS51_PORTS of them */
    const segsim_mcs51_interrupt *interrupts; /* in the order that settles a tie */
    size_t interrupt_count;
    segsim_mcs51_pins interrupt_pins[2]; /* INT0 and INT1 */
    bool interrupts_on_both_edges;       /* where the original does so on a low level */
    segsim_mcs51_pins timer_pins[2];     /* T0 and T1 */
    bool reloads_in_mode_0;
    segsim_mcs51_uart_registers uarts[SEGSIM_MCS51_UARTS];
    segsim_mcs51_pins analog_inputs[SEGSIM_MCS51_ANALOG_INPUTS];
    segsim_mcs51_spi_pins spi_pins[4]; /* that a program can choose from */
    segsim_mcs51_pins i2c_clock;       /* after a reset */
    segsim_mcs51_pins i2c_data;

    segsim_mcs51_timer_setup (*timer_setup)(const segsim_mcs51 *mcu, segsim_mcs51_timer_id id);
    segsim_mcs51_uart_setup (*uart_setup)(const segsim_mcs51 *mcu, unsigned unit);
    /* The levels of these pins have just changed. */
    void (*see_edges)(segsim_mcs51 *mcu, segsim_mcs51_pins changed);
    /* May be NULL. It finishes a reset, given the registers as they were before it. */
    void (*after_reset)(segsim_mcs51 *mcu, segsim_mcs51_reset_cause cause, const uint8_t *before);
} segsim_mcs51_part;

/* NULL if the part has none at that address. */
const segsim_mcs51_register *segsim_mcs51_find_register(const segsim_mcs51_part *part,
                                                        unsigned address);

#endif
