/* The pins and serial input of a child process, as the host keeps them. */
#include "sim/hosts/firmware/cpus/process/state.h"

#include <string.h>

_Static_assert((int)SEGSIM_CHILD_PINS == (int)SEGSIM_CPU_PINS, "both sides have the same pins");

static uint8_t with_bits(uint8_t byte, uint8_t mask, bool on) {
    return on ? byte | mask : byte & (uint8_t)~mask;
}

static unsigned levels_of(const segsim_process_port *port) {
    const unsigned own = port->drive.high | port->drive.pulled_up;
    return (port->set_high & port->is_set) | (own & ~(unsigned)port->is_set);
}

static void find_edges(segsim_process *process, segsim_process_port *port, unsigned before) {
    const unsigned after = levels_of(port);
    const unsigned edges =
        (after & ~before & port->rise_watched) | (before & ~after & port->fall_watched);
    port->has_edge |= (uint8_t)edges;
    process->interrupted |= edges != 0;
}

static void set_from_outside(segsim_cpu *cpu, segsim_cpu_pin pin, bool is_set, bool high) {
    segsim_process *process = (segsim_process *)cpu;
    segsim_process_port *port = &process->ports[pin.port];
    const unsigned before = levels_of(port);
    port->is_set = with_bits(port->is_set, pin.mask, is_set);
    port->set_high = with_bits(port->set_high, pin.mask, high);
    find_edges(process, port, before);
}

void segsim_process_set_level(segsim_cpu *cpu, segsim_cpu_pin pin, bool high) {
    set_from_outside(cpu, pin, true, high);
}

void segsim_process_clear_level(segsim_cpu *cpu, segsim_cpu_pin pin) {
    set_from_outside(cpu, pin, false, false);
}

bool segsim_process_set_voltage(segsim_cpu *cpu, segsim_cpu_pin pin, uint32_t millivolts,
                                segsim_error *error) {
    segsim_process *process = (segsim_process *)cpu;
    const unsigned number = segsim_cpu_pin_number(pin);
    if (number >= 64 || !(process->board->analog_pins >> number & 1)) {
        return SEGSIM_FAIL(error, "%s is no analog input of the %s",
                           segsim_native_board_name_pin(process->board, pin).text, cpu->name);
    }
    segsim_cpu_check_voltage(cpu, pin, millivolts, cpu->high_millivolts);
    process->millivolts[number] = millivolts;
    process->voltages_changed = true;
    return true;
}

void segsim_process_input_arrived(segsim_cpu *cpu) {
    ((segsim_process *)cpu)->interrupted = true;
}

static void drive_pin(segsim_process *process, segsim_cpu_pin pin, segsim_child_drive drive) {
    segsim_process_port *port = &process->ports[pin.port];
    const unsigned before = levels_of(port);
    port->drive = (segsim_port_drive){
        .low = with_bits(port->drive.low, pin.mask, drive == SEGSIM_CHILD_LOW),
        .high = with_bits(port->drive.high, pin.mask, drive == SEGSIM_CHILD_HIGH),
        .pulled_up = with_bits(port->drive.pulled_up, pin.mask, drive == SEGSIM_CHILD_PULL_UP),
    };
    find_edges(process, port, before);
    segsim_cpu_drove_port(&process->cpu, pin.port, port->drive);
}

void segsim_process_play_entry(segsim_process *process, const segsim_child_entry *entry) {
    const segsim_cpu_pin pin = segsim_cpu_pin_at(entry->pin % SEGSIM_CPU_PINS);
    segsim_process_port *port = &process->ports[pin.port];
    if (entry->action == SEGSIM_CHILD_DRIVE) {
        drive_pin(process, pin, entry->value);
    } else if (entry->action == SEGSIM_CHILD_READ) {
        segsim_cpu_reads_port(&process->cpu, pin.port, pin.mask);
    } else {
        port->rise_watched =
            with_bits(port->rise_watched, pin.mask, entry->value & SEGSIM_CHILD_RISE);
        port->fall_watched =
            with_bits(port->fall_watched, pin.mask, entry->value & SEGSIM_CHILD_FALL);
    }
}

void segsim_process_release_pins(segsim_process *process) {
    for (unsigned i = 0; i < SEGSIM_CPU_PORTS; i++) {
        segsim_process_port *port = &process->ports[i];
        *port = (segsim_process_port){.is_set = port->is_set, .set_high = port->set_high};
        segsim_cpu_drove_port(&process->cpu, i, port->drive);
    }
}

static void publish_serial_input(segsim_process *process, segsim_child_memory *memory) {
    uint8_t byte = 0;
    while (process->input_sent - memory->input_taken < SEGSIM_CHILD_INPUT_SIZE &&
           segsim_serial_text_take(&process->cpu.console, &byte)) {
        memory->input[process->input_sent++ % SEGSIM_CHILD_INPUT_SIZE] = byte;
    }
    memory->input_sent = process->input_sent;
}

static void publish_port(segsim_process_port *port, segsim_child_memory *memory, unsigned first) {
    const unsigned levels = levels_of(port);
    for (unsigned changed = levels ^ port->published_levels; changed; changed &= changed - 1) {
        const unsigned bit = (unsigned)__builtin_ctz(changed);
        memory->levels[first + bit] = levels >> bit & 1;
    }
    for (unsigned edges = port->has_edge; edges; edges &= edges - 1) {
        memory->edges[first + (unsigned)__builtin_ctz(edges)] = true;
        memory->has_edges = true;
    }
    port->published_levels = (uint8_t)levels;
    port->has_edge = 0;
}

/* This can run for every bit on a bus, so it writes only what has changed. */
void segsim_process_publish_inputs(segsim_process *process) {
    segsim_child_memory *memory = process->child.memory;
    unsigned wired_and_watched = 0;
    for (unsigned first = 0; first < process->board->pin_count; first += 8) {
        segsim_process_port *port = &process->ports[first / 8];
        publish_port(port, memory, first);
        wired_and_watched |= (port->rise_watched | port->fall_watched) & port->is_set;
    }
    memory->drives_interrupt = wired_and_watched != 0;
    if (process->voltages_changed) {
        memcpy(memory->millivolts, process->millivolts, sizeof memory->millivolts);
    }
    publish_serial_input(process, memory);
    process->interrupted = process->voltages_changed = false;
}
