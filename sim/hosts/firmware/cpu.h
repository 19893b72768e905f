/* A CPU is anything that runs a program and has pins. It knows nothing of modules or buses.
 *
 *            run, set_level, wake_at
 *     host  ------------------------>  CPU
 *           <------------------------
 *            segsim_cpu_drove_port, segsim_cpu_reads_port, segsim_cpu_woke
 *
 * To add one, give it a folder in cpus/, fill in segsim_cpu_ops, and open it in cpus/open.c. */
#ifndef SEGSIM_FIRMWARE_CPU_H
#define SEGSIM_FIRMWARE_CPU_H

#include "sim/base/snapshot.h"
#include "sim/hosts/firmware/serial_text.h"
#include "sim/testbench/options.h"

/* Pins come in ports of eight, whose pins can change at one instant. A CPU that has no ports may
 * group its pins as it likes. */
enum {
    SEGSIM_CPU_PORTS = 16,
    SEGSIM_CPU_PINS = 8 * SEGSIM_CPU_PORTS,
    SEGSIM_CPU_MAX_NOTES = 8,
    SEGSIM_CPU_NOTE_SIZE = 256,
};

typedef struct segsim_cpu_pin {
    uint8_t port;
    uint8_t mask; /* one bit, or 0 for no pin */
} segsim_cpu_pin;

typedef struct segsim_cpu_pin_name {
    char text[16];  /* "PD2", which find_pin accepts */
    char alias[16]; /* "Uno pin 2", or empty */
} segsim_cpu_pin_name;

/* What a CPU does to a port, with a bit for each pin. A pin in none of the three floats. */
typedef struct segsim_port_drive {
    uint8_t low;
    uint8_t high;
    uint8_t pulled_up; /* released, with the CPU's own weak pull-up on */
    uint8_t boosted;   /* of those, the ones that a strong pull-up is raising for a clock or two */
} segsim_port_drive;

typedef enum segsim_cpu_event {
    SEGSIM_CPU_PAUSED,
    SEGSIM_CPU_RESET,   /* by its watchdog, which has released its pins and cancelled wake_at */
    SEGSIM_CPU_CRASHED, /* the error says when, where and why */
} segsim_cpu_event;

typedef struct segsim_cpu segsim_cpu;

typedef struct segsim_cpu_ops {
    /* Runs the instructions that begin before `until`, with the same outcome however the time is
     * cut up. It returns sooner after some milliseconds of work. */
    segsim_cpu_event (*run)(segsim_cpu *cpu, segsim_ns until, segsim_error *error);
    /* The time of the instruction that is running, or else of the next. */
    segsim_ns (*now)(const segsim_cpu *cpu);
    /* Restarts the program at `now`, with every pin released and no level set. */
    bool (*power_cycle)(segsim_cpu *cpu, segsim_ns now, segsim_error *error);
    /* The same by its reset pin, so that RAM is kept. NULL if that is no different. */
    bool (*reset)(segsim_cpu *cpu, segsim_ns now, segsim_error *error);

    /* From now on the pin reads as this, even while the CPU drives it. */
    void (*set_level)(segsim_cpu *cpu, segsim_cpu_pin pin, bool high);
    /* Undoes set_level: the pin reads as the CPU's own drive and pull-up make it. */
    void (*clear_level)(segsim_cpu *cpu, segsim_cpu_pin pin);
    /* What the ADC measures on this pin from now on, also after a restart. It fails for a pin that
     * is no analog input. NULL for a CPU with no ADC. */
    bool (*set_voltage)(segsim_cpu *cpu, segsim_cpu_pin pin, uint32_t millivolts,
                        segsim_error *error);
    /* The console has new input. May be NULL. */
    void (*input_arrived)(segsim_cpu *cpu);
    /* Asks for segsim_cpu_woke() before the first instruction at or after `time`, also during
     * sleep. It replaces any earlier request. */
    void (*wake_at)(segsim_cpu *cpu, segsim_ns time);

    bool (*find_pin)(const segsim_cpu *cpu, const char *name, segsim_cpu_pin *pin,
                     segsim_error *error);
    segsim_cpu_pin_name (*name_pin)(const segsim_cpu *cpu, segsim_cpu_pin pin);
    const char *example_pins[3]; /* for CLK, DIO and STB in messages */

    /* If the program can do nothing more, adds how it ended to `text`, as in "it sleeps". */
    void (*describe_end)(const segsim_cpu *cpu, char *text, size_t size);
    /* Saves all that changes as it runs, but for its segsim_cpu, which is large and which the host
     * saves in part. NULL if it cannot. */
    void (*save)(segsim_cpu *cpu, segsim_snapshot *snapshot);
    void (*destroy)(segsim_cpu *cpu);
} segsim_cpu_ops;

/* The first member of each CPU's own struct. */
struct segsim_cpu {
    const segsim_cpu_ops *ops;
    const char *name;         /* "atmega328p" */
    uint32_t high_millivolts; /* of a pin that is high; 0 if that is the chip's supply */
    bool timing_is_estimated; /* its calls cost typical times, and no cycles are counted */
    segsim_cpu_pin i2c_data;  /* the pins of its I2C hardware, if it has any */
    segsim_cpu_pin i2c_clock;
    segsim_serial_text console;
    size_t note_count;
    char notes[SEGSIM_CPU_MAX_NOTES][SEGSIM_CPU_NOTE_SIZE];
    struct segsim_pin_wiring *wiring; /* the host sets this before the first run */
};

/* cpus/open.c: the CPU that can run this file, powered on at time 0. Messages do not name the file.
 */
segsim_cpu *segsim_open_cpu(const char *path, const segsim_options *options, segsim_error *error);

/* cpu.c: tells the user, in a sentence, what was guessed or is not simulated. A repeat is dropped.
 */
void segsim_cpu_add_note(segsim_cpu *cpu, const char *format, ...) SEGSIM_PRINTF(2);

/* cpu.c: adds a note if an analog input is given more than the MCU's supply. */
void segsim_cpu_check_voltage(segsim_cpu *cpu, segsim_cpu_pin pin, uint32_t millivolts,
                              uint32_t supply_mv);

/* cpu.c: saves the whole CPU, if it has ops->save. */
void segsim_cpu_save(segsim_cpu *cpu, segsim_snapshot *snapshot);

/* pin_wiring.c: what a CPU calls while it runs. Each may call set_level and wake_at in turn. */

/* The drive may be the same as before. */
void segsim_cpu_drove_port(const segsim_cpu *cpu, unsigned port, segsim_port_drive drive);
/* The program is about to read these pins. A read of a chip's answer is checked for its timing. */
void segsim_cpu_reads_port(const segsim_cpu *cpu, unsigned port, unsigned pins);
void segsim_cpu_woke(const segsim_cpu *cpu);

/* `number` is less than SEGSIM_CPU_PINS. */
static inline segsim_cpu_pin segsim_cpu_pin_at(unsigned number) {
    return (segsim_cpu_pin){(uint8_t)(number / 8), (uint8_t)(1U << number % 8)};
}

static inline unsigned segsim_cpu_pin_number(segsim_cpu_pin pin) {
    return 8U * pin.port + (unsigned)__builtin_ctz(pin.mask);
}

static inline bool segsim_same_cpu_pin(segsim_cpu_pin a, segsim_cpu_pin b) {
    return a.port == b.port && a.mask == b.mask;
}

#endif
