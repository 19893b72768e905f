/* Works out how each pin is driven, and tells the host.
 *
 * An instruction's access is timed by the end of its cycle. A port changes in the last cycle of the
 * instruction that writes it, so SBI, CBI and the stores act one cycle later than OUT. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

#include <string.h>

#include "sim/base/hints.h"
#include "sim/hosts/firmware/cpus/simavr/opcodes.h"

enum {
    PIN_TEXT_SIZE = 3
};

segsim_cpu_pin segsim_avr_listed_pin(const char *list, size_t place) {
    const bool is_listed = list && place < strlen(list) / PIN_TEXT_SIZE;
    return segsim_avr_pin(is_listed ? list + place * PIN_TEXT_SIZE : NULL);
}

bool segsim_avr_has_port(const segsim_avr *avr, unsigned port) {
    const char last = avr->part.model->last_port;
    return port < SEGSIM_AVR_PORTS && avr->layout->ports[port].input &&
           (!last || 'A' + port <= (unsigned)last);
}

static unsigned pins_with(const segsim_avr_port *port, unsigned effect) {
    return port->effects[__builtin_ctz(effect)];
}

static SEGSIM_EVERY_EDGE void drive(segsim_avr *avr, segsim_avr_port *port) {
    unsigned outputs = avr->data[port->direction];
    unsigned ones = avr->data[port->direction + 1];
    unsigned pull_ups = avr->ports.has_no_pull_ups ? 0 : ones;
    unsigned open_drain = 0;
    if (port->taken) {
        open_drain = pins_with(port, SEGSIM_AVR_PIN_OPEN_DRAIN);
        ones = (ones & ~pins_with(port, SEGSIM_AVR_PIN_LOW)) | pins_with(port, SEGSIM_AVR_PIN_HIGH);
        outputs = (outputs & ~pins_with(port, SEGSIM_AVR_PIN_INPUT)) |
                  pins_with(port, SEGSIM_AVR_PIN_OUTPUT);
        outputs &= ~(open_drain & ones);
        pull_ups &= ~pins_with(port, SEGSIM_AVR_PIN_NO_PULL_UP);
    }
    const segsim_port_drive pins = {
        .low = (uint8_t)(outputs & ~ones),
        .high = (uint8_t)(outputs & ones),
        .pulled_up = (uint8_t)(~outputs & pull_ups),
    };
    /* A pin that floats keeps its level. */
    port->undriven = (uint8_t) ~(outputs | pull_ups | open_drain);
    port->own_levels =
        (uint8_t)((port->own_levels & port->undriven) | ~(port->undriven | pins.low));
    segsim_cpu_drove_port(&avr->cpu, port->index, pins);
    if (port->watched ||
        ((port->own_levels ^ port->levels) & (uint8_t)~avr->wires.wired[port->index])) {
        segsim_avr_update_levels(avr, port);
    }
}

static void drive_late_port(segsim_avr *avr, void *unit) {
    segsim_avr_ports *ports = unit;
    drive(avr, &ports->list[ports->late_port]);
}

static void write_register(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    segsim_avr_port *port = context;
    segsim_avr *avr = port->avr;
    if (core->data[address] == value) {
        return;
    }
    core->data[address] = value;
    segsim_avr_disturb_wait(avr);
    const uint64_t cycle = core->cycle + !segsim_avr_is_in_or_out(segsim_avr_opcode(avr));
    if (cycle < segsim_avr_horizon(avr)) {
        avr->now = cycle;
        drive(avr, port);
    } else {
        avr->ports.late_port = port->index;
        segsim_avr_schedule(avr, avr->ports.late_write_event, cycle);
    }
}

/* simavr does SBI and CBI as a read and a write, which would toggle every pin that is high. */
static void write_input_register(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    (void)address;
    const segsim_avr_port *port = context;
    const unsigned opcode = segsim_avr_opcode(port->avr);
    if (segsim_avr_writes_one_bit(opcode)) {
        value &= (uint8_t)segsim_avr_bit_of(opcode);
    }
    if (!port->avr->layout->is_old) {
        const avr_io_addr_t output = (avr_io_addr_t)(port->direction + 1);
        write_register(core, output, core->data[output] ^ value, context);
    }
}

static void write_pull_ups_off(segsim_avr *avr, void *unit, segsim_avr_write write) {
    segsim_avr_ports *ports = unit;
    if ((write.old ^ write.value) & avr->layout->pull_ups_off.mask) {
        ports->has_no_pull_ups = !ports->has_no_pull_ups;
        for (size_t i = 0; i < SEGSIM_AVR_PORTS; i++) {
            if (ports->list[i].avr) {
                drive(avr, &ports->list[i]);
            }
        }
    }
}

void segsim_avr_take_pin(segsim_avr *avr, segsim_avr_pin_user user, const char *name,
                         unsigned effects) {
    const segsim_cpu_pin pin = segsim_avr_pin(name);
    segsim_avr_port *port = &avr->ports.list[pin.port];
    if (!pin.mask || !port->avr) {
        return;
    }
    const int bit = __builtin_ctz(pin.mask);
    if (port->requests[user][bit] == effects) {
        return;
    }
    port->requests[user][bit] = (uint8_t)effects;
    const unsigned serial = port->requests[SEGSIM_AVR_SERIAL_PIN][bit];
    const unsigned winner = serial ? serial : port->requests[SEGSIM_AVR_TIMER_PIN][bit];
    port->taken = 0;
    for (unsigned i = 0; i < SEGSIM_AVR_PIN_EFFECTS; i++) {
        port->effects[i] = (uint8_t)((port->effects[i] & ~pin.mask) | (winner >> i & 1) << bit);
        port->taken |= port->effects[i];
    }
    drive(avr, port);
}

void segsim_avr_toggle_pin(segsim_avr *avr, const char *name) {
    const segsim_cpu_pin pin = segsim_avr_pin(name);
    segsim_avr_port *port = &avr->ports.list[pin.port];
    avr->data[port->direction + 1] ^= pin.mask;
    drive(avr, port);
}

bool segsim_avr_pin_is_output(const segsim_avr *avr, const char *name) {
    const segsim_cpu_pin pin = segsim_avr_pin(name);
    return avr->data[avr->ports.list[pin.port].direction] & pin.mask;
}

static void hook_write(segsim_avr_port *port, unsigned address, avr_io_write_t hook) {
    port->avr->core.io[AVR_DATA_TO_IO(address)].w.c = hook;
    port->avr->core.io[AVR_DATA_TO_IO(address)].w.param = port;
}

/* Every bus edge passes through the ports, so they hook into simavr directly. */
void segsim_avr_start_ports(segsim_avr *avr) {
    segsim_avr_ports *ports = &avr->ports;
    ports->late_write_event = segsim_avr_add_event(avr, drive_late_port, ports);
    segsim_avr_on_write(avr, avr->layout->pull_ups_off.address, write_pull_ups_off, ports);
    for (unsigned i = 0; i < SEGSIM_AVR_PORTS; i++) {
        const segsim_avr_port_layout *layout = &avr->layout->ports[i];
        segsim_avr_port *port = &ports->list[i];
        if (segsim_avr_has_port(avr, i)) {
            *port = (segsim_avr_port){.avr = avr,
                                      .index = (uint8_t)i,
                                      .direction = layout->direction,
                                      .undriven = UINT8_MAX};
            hook_write(port, layout->input, write_input_register);
            hook_write(port, layout->direction, write_register);
            hook_write(port, layout->direction + 1U, write_register);
        }
    }
    segsim_avr_start_port_inputs(avr);
}
