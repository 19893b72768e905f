/* Takes the levels on the pins through the input synchroniser, to PINx and to the peripherals.
 *
 * The synchroniser delays a change by between half a cycle and one and a half. So the instruction
 * straight after a write to the port still reads the old level. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

#include "sim/base/hints.h"
#include "sim/hosts/firmware/cpus/simavr/opcodes.h"

enum {
    HISTORY_CYCLES = 3, /* before `settled` */
    EVERY_BYTE = 0x01010101,
    SEARCHED_WORDS = 3,
};

static uint8_t synchronised_levels(const segsim_avr_port *port, uint64_t cycle) {
    if (cycle >= port->settled) {
        return port->levels;
    }
    return (uint8_t)(port->earlier >> 8 * (segsim_min(port->settled - cycle, HISTORY_CYCLES) - 1));
}

static SEGSIM_EVERY_EDGE void record_levels(segsim_avr_port *port, uint8_t levels,
                                            uint64_t shown_from) {
    if (shown_from >= port->settled + HISTORY_CYCLES) {
        port->earlier = port->levels * (uint32_t)EVERY_BYTE;
        port->settled = shown_from;
    }
    for (; port->settled < shown_from; port->settled++) {
        port->earlier = port->earlier << 8 | port->levels;
    }
    port->levels = levels;
}

static void show_watchers(segsim_avr *avr, void *unit) {
    segsim_avr_ports *ports = unit;
    const uint32_t unseen = ports->unseen;
    ports->unseen = 0;
    for (uint32_t rest = unseen; rest; rest &= rest - 1) {
        segsim_avr_port *port = &ports->list[__builtin_ctz(rest)];
        const uint8_t levels = synchronised_levels(port, avr->now);
        const segsim_avr_edges edges = {port->index, (levels ^ port->seen) & port->watched, levels};
        port->seen = levels;
        segsim_avr_pin_interrupts_see(avr, edges);
        if (edges.changed) {
            segsim_avr_timers_see(avr, edges);
        }
        if (avr->now < port->settled) {
            ports->unseen |= 1U << port->index;
            segsim_avr_schedule(avr, ports->watch_event, avr->now + 1);
        }
    }
}

static void alert_watchers(segsim_avr *avr, const segsim_avr_port *port) {
    avr->ports.unseen |= 1U << port->index;
    if (!segsim_avr_is_scheduled(avr, avr->ports.watch_event)) {
        segsim_avr_schedule(avr, avr->ports.watch_event, avr->now + 1);
    }
}

/* This is an event, because the host may be in the middle of a call when a level changes. */
static void show_serial_hardware(segsim_avr *avr, void *unit) {
    (void)unit;
    segsim_avr_spi_sees_pins(avr);
    segsim_avr_twi_sees_pins(avr);
    segsim_avr_usi_sees_pins(avr);
}

SEGSIM_RARE static void alert_peripherals(segsim_avr *avr, segsim_avr_port *port,
                                          unsigned changed) {
    if (changed & port->serial_inputs) {
        segsim_avr_schedule(avr, avr->ports.serial_event, avr->now);
    }
    /* A low pin that stops floating matters to a level interrupt. */
    const uint8_t floating = (uint8_t)(port->undriven & ~avr->wires.wired[port->index]);
    if (port->watched & (changed | (port->watched_floating ^ floating))) {
        alert_watchers(avr, port);
    }
    port->watched_floating = floating;
}

static SEGSIM_EVERY_EDGE void show_levels(segsim_avr *avr, segsim_avr_port *port, uint8_t wired,
                                          uint8_t wired_high) {
    const uint8_t levels = (uint8_t)((port->own_levels & ~wired) | wired_high);
    const uint8_t changed = levels ^ port->levels;
    record_levels(port, levels, changed ? avr->now + 2 - avr->ports.changes_early : 0);
    if (port->watched | port->serial_inputs) {
        alert_peripherals(avr, port, changed);
    }
}

void segsim_avr_update_levels(segsim_avr *avr, segsim_avr_port *port) {
    show_levels(avr, port, avr->wires.wired[port->index], avr->wires.high[port->index]);
}

void segsim_avr_set_level(segsim_cpu *cpu, segsim_cpu_pin pin, bool high) {
    segsim_avr *avr = (segsim_avr *)cpu;
    if (pin.port < SEGSIM_AVR_PORTS) {
        uint8_t *levels = &avr->wires.high[pin.port];
        *levels = (uint8_t)((*levels & ~pin.mask) | (high ? pin.mask : 0));
        avr->wires.wired[pin.port] |= pin.mask;
        show_levels(avr, &avr->ports.list[pin.port], avr->wires.wired[pin.port], *levels);
    }
}

void segsim_avr_clear_level(segsim_cpu *cpu, segsim_cpu_pin pin) {
    segsim_avr *avr = (segsim_avr *)cpu;
    if (pin.port < SEGSIM_AVR_PORTS) {
        avr->wires.high[pin.port] &= (uint8_t)~pin.mask;
        avr->wires.wired[pin.port] &= (uint8_t)~pin.mask;
        show_levels(avr, &avr->ports.list[pin.port], avr->wires.wired[pin.port],
                    avr->wires.high[pin.port]);
    }
}

bool segsim_avr_pin_is_high(const segsim_avr *avr, segsim_cpu_pin pin) {
    return pin.port < SEGSIM_AVR_PORTS && (avr->ports.list[pin.port].levels & pin.mask);
}

bool segsim_avr_pin_is_wired(const segsim_avr *avr, segsim_cpu_pin pin) {
    return pin.port < SEGSIM_AVR_PORTS && (avr->wires.wired[pin.port] & pin.mask);
}

bool segsim_avr_pin_floats(const segsim_avr *avr, segsim_cpu_pin pin) {
    return pin.port >= SEGSIM_AVR_PORTS ||
           (avr->ports.list[pin.port].undriven & ~avr->wires.wired[pin.port] & pin.mask);
}

bool segsim_avr_sample_pin(segsim_avr *avr, const char *name) {
    const segsim_cpu_pin pin = segsim_avr_pin(name);
    if (segsim_avr_pin_is_wired(avr, pin)) {
        segsim_cpu_reads_port(&avr->cpu, pin.port, pin.mask);
    }
    return segsim_avr_pin_is_high(avr, pin);
}

/* The bits of register `loaded` that the code at `pc` masks or tests. It looks past LDIs. */
static unsigned bits_kept(const segsim_avr *avr, uint32_t pc, unsigned loaded) {
    uint32_t overwritten = 0;
    for (unsigned i = 0; i < SEARCHED_WORDS; i++) {
        const unsigned opcode = segsim_avr_word_at(avr, pc + 2 * i);
        const unsigned rd = segsim_avr_rd_of(opcode);
        const unsigned rr = segsim_avr_rr_of(opcode);
        if ((opcode & 0xF000) == SEGSIM_AVR_ANDI && segsim_avr_upper_rd_of(opcode) == loaded) {
            return segsim_avr_constant_of(opcode);
        }
        if ((opcode & 0xFC08) == SEGSIM_AVR_SBRC && rd == loaded) {
            return segsim_avr_bit_of(opcode);
        }
        if ((opcode & 0xFC00) == SEGSIM_AVR_AND && (rd == loaded) != (rr == loaded) &&
            !(overwritten & (1U << rd | 1U << rr))) {
            return avr->data[rd == loaded ? rr : rd];
        }
        if ((opcode & 0xF000) != SEGSIM_AVR_LDI) {
            break;
        }
        overwritten |= 1U << segsim_avr_upper_rd_of(opcode);
    }
    return UINT8_MAX;
}

/* The pins of a port that the present instruction is after, as far as can be told. */
static unsigned pins_being_read(const segsim_avr *avr, unsigned opcode) {
    if (segsim_avr_writes_one_bit(opcode)) {
        return 0;
    }
    if (segsim_avr_tests_one_bit(opcode)) {
        return segsim_avr_bit_of(opcode);
    }
    const uint32_t next = avr->core.pc + (segsim_avr_has_direct_address(opcode) ? 4 : 2);
    return bits_kept(avr, next, segsim_avr_rd_of(opcode));
}

/* A pin that an interrupt or a timer watches is taken to keep its input. */
SEGSIM_RARE static uint8_t without_inputs_off(const segsim_avr_port *port, uint8_t levels,
                                              unsigned wanted) {
    const unsigned off = port->inputs_off & ~(unsigned)port->watched;
    if (wanted != UINT8_MAX && (wanted & off & levels)) {
        segsim_cpu_add_note(&port->avr->cpu,
                            "The program read P%c%d as 0 while it was high, because DIDR has "
                            "switched off its digital input.",
                            'A' + port->index, __builtin_ctz(wanted & off & levels));
    }
    return (uint8_t)(levels & ~off);
}

static void write_didr(segsim_avr *avr, void *unit, segsim_avr_write write) {
    (void)unit;
    const segsim_avr_didr_layout *didr = avr->layout->didrs;
    while (didr->address != write.address) {
        didr++;
    }
    for (unsigned rest = write.old ^ write.value; rest; rest &= rest - 1) {
        const segsim_cpu_pin pin = segsim_avr_listed_pin(didr->pins, (size_t)__builtin_ctz(rest));
        avr->ports.list[pin.port].inputs_off ^= pin.mask;
    }
}

static uint8_t read_input_register(avr_t *core, avr_io_addr_t address, void *context) {
    (void)address;
    const segsim_avr_port *port = context;
    segsim_avr *avr = port->avr;
    const unsigned opcode = segsim_avr_opcode(avr);
    avr->now = core->cycle;
    avr->trace.reads_peripheral = true;
    const unsigned wanted = pins_being_read(avr, opcode);
    segsim_cpu_reads_port(&avr->cpu, port->index, wanted);
    /* A load reads in its second cycle. */
    const uint64_t cycle =
        core->cycle + !(segsim_avr_is_in_or_out(opcode) || segsim_avr_tests_one_bit(opcode));
    if (cycle < port->settled) {
        segsim_avr_disturb_wait(avr);
    }
    const uint8_t levels = synchronised_levels(port, cycle);
    return port->inputs_off ? without_inputs_off(port, levels, wanted) : levels;
}

void segsim_avr_watch_pin(segsim_avr *avr, segsim_cpu_pin pin) {
    avr->ports.list[pin.port].watched |= pin.mask;
}

void segsim_avr_choose_watched_pins(segsim_avr *avr) {
    segsim_avr_port *ports = avr->ports.list;
    for (size_t i = 0; i < SEGSIM_AVR_PORTS; i++) {
        const uint8_t levels = synchronised_levels(&ports[i], avr->now);
        ports[i].seen =
            (uint8_t)((ports[i].seen & ports[i].watched) | (levels & ~ports[i].watched));
        ports[i].watched = 0;
    }
    segsim_avr_pin_interrupts_watch(avr);
    segsim_avr_timers_watch(avr);
    for (size_t i = 0; i < SEGSIM_AVR_PORTS; i++) {
        if (ports[i].watched && ports[i].avr) {
            ports[i].watched_floating = (uint8_t)(ports[i].undriven & ~avr->wires.wired[i]);
            alert_watchers(avr, &ports[i]);
        }
    }
}

void segsim_avr_follow_serial_input(segsim_avr *avr, const char *name, bool follow) {
    const segsim_cpu_pin pin = segsim_avr_pin(name);
    uint8_t *inputs = &avr->ports.list[pin.port].serial_inputs;
    *inputs = (uint8_t)((*inputs & ~pin.mask) | (follow ? pin.mask : 0));
}

void segsim_avr_start_port_inputs(segsim_avr *avr) {
    segsim_avr_ports *ports = &avr->ports;
    ports->watch_event = segsim_avr_add_event(avr, show_watchers, ports);
    ports->serial_event = segsim_avr_add_event(avr, show_serial_hardware, NULL);
    for (size_t i = 0; i < SEGSIM_AVR_DIDRS; i++) {
        segsim_avr_on_write(avr, avr->layout->didrs[i].address, write_didr, NULL);
    }
    for (unsigned i = 0; i < SEGSIM_AVR_PORTS; i++) {
        if (segsim_avr_has_port(avr, i)) {
            const unsigned input = AVR_DATA_TO_IO(avr->layout->ports[i].input + 0U);
            avr->core.io[input].r.c = read_input_register;
            avr->core.io[input].r.param = &ports->list[i];
            ports->list[i].levels = avr->wires.high[i];
        }
    }
}
