/* A circuit: time, and the wires between a host and its modules.
 *
 *     host --+-- CLK --+-----------+
 *            +-- DIO --|-+---------|-+
 *            +-- STB1 -|-|-+       | |
 *            +-- STB2 -|-|-|-------|-|-+
 *                     module 1    module 2
 *
 * A host acts through the module that it addresses, and the circuit carries that to every module on
 * the same wire. Each module keeps the levels at its own pins, since chips differ in their
 * thresholds. Circuits share nothing, so each may have its own thread. */
#ifndef SEGSIM_CIRCUIT_H
#define SEGSIM_CIRCUIT_H

#include "sim/module/module.h"

enum {
    SEGSIM_MAX_MODULES = 8
};

typedef struct segsim_circuit segsim_circuit;

/* `count` is from 1 to SEGSIM_MAX_MODULES. Pull-ups on one wire are in parallel, and capacitances
 * add. */
segsim_circuit *segsim_circuit_create(const segsim_module_config *configs, size_t count,
                                      segsim_error *error);
void segsim_circuit_destroy(segsim_circuit *circuit);

size_t segsim_circuit_size(const segsim_circuit *circuit);
segsim_module *segsim_circuit_module(const segsim_circuit *circuit, size_t index);

/* The first module with a buzzer, or else the first. */
segsim_module *segsim_circuit_buzzer_module(const segsim_circuit *circuit);

/* NULL for a module that stands alone. */
segsim_circuit *segsim_circuit_of(const segsim_module *module);

/* From now on, observers of different modules hear of pin changes in the order of their times. */
void segsim_circuit_keep_order(segsim_circuit *circuit);

/* Moves the time of the module's whole circuit on. `time` is at most SEGSIM_MAX_TIME, and one in
 * the past does nothing. All the functions below act at the present time. */
void segsim_run_until(segsim_module *module, segsim_ns time);

/* The same, but it may leave behind the modules that share no wire. That saves work between the
 * edges of a transaction. Call segsim_run_until() before anything looks at another module. */
void segsim_run_wired_until(segsim_module *module, segsim_ns time);

/* A line that the chip lacks is ignored. */
void segsim_drive_line(segsim_module *module, segsim_line line, segsim_drive drive);

/* segsim_run_wired_until() and then a push-pull edge of CLK, which most edges are. */
void segsim_drive_clock_at(segsim_module *module, segsim_ns time, bool high);

/* Changes that coincide go in the order STB falling, CLK falling, data, CLK rising, STB rising. */
void segsim_drive_lines(segsim_module *module, const segsim_drive drives[SEGSIM_LINE_COUNT]);

/* The same for this module only. It is for a host that knows every module's wires, such as an MCU's
 * ports, and tells each module itself. */
void segsim_drive_own_lines(segsim_module *module, const segsim_drive drives[SEGSIM_LINE_COUNT]);
void segsim_drive_own_line(segsim_module *module, segsim_line line, segsim_drive drive);

/* An MCU's own weak pull-ups are on for these lines of this module, with a bit for each
 * segsim_line. */
void segsim_set_host_pull_ups(segsim_module *module, unsigned lines);

/* Reads a line as a host does, which may be a `slow-edge` or an `early-read`. On any chip, DOUT
 * stands for the line that it answers on. */
bool segsim_read_line(segsim_module *module, segsim_line line);

/* Turns this one module off and on. */
void segsim_power_cycle(segsim_module *module);

/* Does to this one module what an observer was told of. */
void segsim_repeat_stimulus(segsim_module *module, segsim_stimulus stimulus);

#endif
