/* The I/O registers: how their bits behave, and which peripherals hear of a read or a write. */
#ifndef SEGSIM_SIMAVR_REGISTERS_H
#define SEGSIM_SIMAVR_REGISTERS_H

#include "sim/hosts/firmware/cpus/simavr/avr.h"
#include "sim/hosts/firmware/cpus/simavr/parts/layout.h"

enum {
    SEGSIM_AVR_FIRST_IO_REGISTER = 0x20,
    SEGSIM_AVR_REGISTERS = 0x138,
    SEGSIM_AVR_LISTENERS = 256,
};

typedef struct segsim_avr_write {
    uint16_t address;
    uint8_t old;
    uint8_t value; /* as the program wrote it */
} segsim_avr_write;

/* Is called once the register has its new value. */
typedef void segsim_avr_writer(segsim_avr *avr, void *unit, segsim_avr_write write);
/* It must call segsim_avr_disturb_wait() if reading again could give or do something else. */
typedef uint8_t segsim_avr_reader(segsim_avr *avr, void *unit, uint16_t address);

typedef struct segsim_avr_listener {
    segsim_avr_writer *writer;
    void *unit;
    struct segsim_avr_listener *next;
} segsim_avr_listener;

typedef struct segsim_avr_register {
    uint8_t read_only;
    uint8_t flags;        /* cleared by writing a one */
    uint8_t strobes;      /* act when written, and read as zero */
    bool is_only_setting; /* so that writing the same value again does nothing */
    uint64_t vectors;     /* whose flag or enable is here */
    segsim_avr_listener *listeners;
    segsim_avr_reader *reader;
    void *reader_unit;
} segsim_avr_register;

/* Each reset fills this in the same way, so a snapshot needs none of it. */
typedef struct segsim_avr_registers {
    segsim_avr_register at[SEGSIM_AVR_REGISTERS];
    size_t listener_count;
    segsim_avr_listener listeners[SEGSIM_AVR_LISTENERS];
} segsim_avr_registers;

/* Each does nothing for address 0. Several peripherals may share a register's writes. */
segsim_avr_register *segsim_avr_define_register(segsim_avr *avr, unsigned address);
void segsim_avr_on_write(segsim_avr *avr, unsigned address, segsim_avr_writer *writer, void *unit);
void segsim_avr_on_read(segsim_avr *avr, unsigned address, segsim_avr_reader *reader, void *unit);

/* The bits, packed to the right. */
unsigned segsim_avr_get(const segsim_avr *avr, segsim_avr_bits bits);
/* These are a peripheral's own changes. They update the interrupts, and call no writer. */
void segsim_avr_set(segsim_avr *avr, unsigned address, unsigned mask);
void segsim_avr_clear(segsim_avr *avr, unsigned address, unsigned mask);

/* Adds a note if the peripheral is switched off in PRR. */
bool segsim_avr_has_power(segsim_avr *avr, segsim_avr_bits off, const char *name);

#endif
