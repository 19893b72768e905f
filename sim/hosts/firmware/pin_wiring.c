#include "sim/hosts/firmware/pin_wiring.h"

#include <string.h>

#include "sim/base/hints.h"

enum {
    READS_OF_A_POLL = 4,
    MOST_BOOSTED_PF = 500, /* assumed: what 20 mA raises by 3.5 V in about 100 ns */
};

void segsim_pin_wiring_add(segsim_pin_wiring *wiring, const segsim_pin_map *map) {
    segsim_connection *to = &wiring->connections[wiring->count++];
    to->map = *map;
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        const segsim_cpu_pin pin = map->pins[line];
        if (!pin.mask) {
            continue;
        }
        if (!segsim_pin_set_has(&wiring->mapped, pin)) {
            to->sensed_lines |= 1U << line;
        }
        to->line_on_pin[segsim_cpu_pin_number(pin)] = (uint8_t)line;
        to->pins.ports[pin.port] |= pin.mask;
        wiring->mapped.ports[pin.port] |= pin.mask;
    }
    wiring->history.ignored = wiring->mapped;
}

static SEGSIM_EVERY_EDGE void catch_up(const segsim_pin_wiring *wiring) {
    segsim_run_until(wiring->connections->module, wiring->cpu->ops->now(wiring->cpu));
}

/* Shows the CPU the levels that have changed, and has it wake for the next change. */
static SEGSIM_EVERY_EDGE void show_levels(segsim_pin_wiring *wiring, size_t count) {
    segsim_cpu *cpu = wiring->cpu;
    segsim_ns next = wiring->part_wake_time;
    for (segsim_connection *to = wiring->connections; to < wiring->connections + count; to++) {
        const unsigned levels = to->wires->levels;
        unsigned changed = (levels ^ to->shown_levels) & to->sensed_lines;
        to->shown_levels = levels;
        for (; changed; changed &= changed - 1) {
            const int line = __builtin_ctz(changed);
            cpu->ops->set_level(cpu, to->map.pins[line], levels >> line & 1);
        }
        next = segsim_min(next, to->wires->due);
    }
    if (next != wiring->wake_time && next != SEGSIM_NEVER) {
        cpu->ops->wake_at(cpu, next);
    }
    wiring->wake_time = next;
}

void segsim_cpu_woke(const segsim_cpu *cpu) {
    segsim_pin_wiring *wiring = cpu->wiring;
    if (wiring->count) {
        catch_up(wiring);
    }
    if (wiring->part_wake_time != SEGSIM_NEVER && wiring->part_wake_time <= cpu->ops->now(cpu)) {
        wiring->part->on_wake(wiring->part, wiring);
    }
    show_levels(wiring, wiring->count);
}

void segsim_pin_wiring_wake_part(segsim_pin_wiring *wiring, segsim_ns time) {
    wiring->part_wake_time = time;
    show_levels(wiring, wiring->count);
}

static void connect_modules(segsim_pin_wiring *wiring, const segsim_circuit *circuit) {
    for (size_t i = 0; i < wiring->count; i++) {
        segsim_connection *to = &wiring->connections[i];
        to->module = segsim_circuit_module(circuit, i);
        to->wires = segsim_module_wires(to->module);
        to->shown_levels = ~to->wires->levels;
        to->needs_pull_ups = to->wires->electrics.pull_up_ohms == SEGSIM_NO_PULL_UP;
        for (size_t port = 0; to->needs_pull_ups && port < SEGSIM_CPU_PORTS; port++) {
            wiring->needs_pull_up.ports[port] |= to->pins.ports[port];
        }
    }
    wiring->wake_time = wiring->part_wake_time = SEGSIM_NEVER;
    wiring->connected = true;
}

static void connect_inputs(segsim_pin_wiring *wiring) {
    for (unsigned number = 0; number < SEGSIM_CPU_PINS; number++) {
        const segsim_cpu_pin pin = segsim_cpu_pin_at(number);
        if (segsim_pin_set_has(&wiring->held, pin)) {
            wiring->cpu->ops->set_level(wiring->cpu, pin,
                                        segsim_pin_set_has(&wiring->held_high, pin));
        }
    }
    if (wiring->part) {
        wiring->part->on_drive(wiring->part, wiring, true);
    }
}

void segsim_pin_wiring_resume(segsim_pin_wiring *wiring, const segsim_circuit *circuit) {
    if (!wiring->connected) {
        connect_modules(wiring, circuit);
        connect_inputs(wiring);
    }
    /* A wake that is due already must stay as it is, or the outcome would depend on the pause. */
    if (wiring->count && wiring->wake_time > segsim_now(wiring->connections->module)) {
        show_levels(wiring, wiring->count);
    }
}

/* A pin that is made an output before it is set high makes a short pulse, which carries nothing.
 * So timing is checked from the first fall of CLK that cannot be such a pulse. */
SEGSIM_RARE static void await_first_clock(segsim_connection *to, segsim_drive clock) {
    const segsim_drive was = segsim_wires_host_drive(to->wires, SEGSIM_LINE_CLK);
    if (clock == SEGSIM_DRIVE_LOW && was != SEGSIM_DRIVE_LOW) {
        to->clocking = to->clock_has_fallen || was == SEGSIM_DRIVE_HIGH;
        to->clock_has_fallen = true;
    }
    segsim_module_set_sample_period(to->module, to->clocking ? 0 : SEGSIM_SECOND);
}

SEGSIM_RARE static void set_pull_ups(const segsim_pin_wiring *wiring, const segsim_connection *to) {
    unsigned lines = 0;
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        const segsim_cpu_pin pin = to->map.pins[line];
        lines |= wiring->drives[pin.port].pulled_up & pin.mask ? 1U << line : 0;
    }
    segsim_set_host_pull_ups(to->module, lines);
}

/* It has no branch, since a data line's next level cannot be predicted. */
static SEGSIM_EVERY_EDGE segsim_drive drive_of(segsim_port_drive port, unsigned bit) {
    const unsigned low = port.low >> bit & 1;
    const unsigned high = port.high >> bit & 1 & ~low;
    return (segsim_drive)(low * SEGSIM_DRIVE_LOW + high * SEGSIM_DRIVE_HIGH);
}

/* Takes the drive of the first of `pins`, and returns its line. */
static SEGSIM_EVERY_EDGE segsim_line take_drive(segsim_connection *to, unsigned port,
                                                segsim_port_drive drive, unsigned pins) {
    const unsigned bit = (unsigned)__builtin_ctz(pins);
    const segsim_line line = to->line_on_pin[8 * port + bit];
    to->drives[line] = drive_of(drive, bit);
    return line;
}

static SEGSIM_EVERY_EDGE void prepare_module(const segsim_pin_wiring *wiring,
                                             segsim_connection *to) {
    if (to->needs_pull_ups) {
        set_pull_ups(wiring, to);
    }
    if (!to->clocking) {
        await_first_clock(to, to->drives[SEGSIM_LINE_CLK]);
    }
}

/* A module cannot tell who pulls its wire, so the part's pull counts as the host's. */
static SEGSIM_EVERY_EDGE void drive_modules(segsim_pin_wiring *wiring, unsigned port,
                                            unsigned changed, size_t count) {
    catch_up(wiring);
    for (segsim_connection *to = wiring->connections; to < wiring->connections + count; to++) {
        const unsigned pins = changed & to->pins.ports[port];
        if (!pins) {
            continue;
        }
        segsim_port_drive drive = wiring->drives[port];
        drive.low |= wiring->pulled.ports[port];
        const segsim_line line = take_drive(to, port, drive, pins);
        const unsigned others = pins & (pins - 1);
        for (unsigned rest = others; rest; rest &= rest - 1) {
            take_drive(to, port, drive, rest);
        }
        prepare_module(wiring, to);
        if (others) {
            segsim_drive_own_lines(to->module, to->drives);
        } else {
            segsim_drive_own_line(to->module, line, to->drives[line]);
        }
    }
    show_levels(wiring, count);
}

SEGSIM_RARE static void drive_any_modules(segsim_pin_wiring *wiring, unsigned port,
                                          unsigned changed) {
    drive_modules(wiring, port, changed, wiring->count);
}

/* An 8051 raises a pin strongly for two clocks before it leaves it to the pull-ups. That is too
 * short to count as contention, or to charge a large capacitor. */
SEGSIM_RARE static void boost(segsim_pin_wiring *wiring, unsigned port, unsigned pins,
                              unsigned changed) {
    const segsim_connection *end = wiring->connections + wiring->count;
    catch_up(wiring);
    for (segsim_connection *to = wiring->connections; to < end; to++) {
        for (unsigned left = pins & to->pins.ports[port]; left; left &= left - 1) {
            const segsim_line line = to->line_on_pin[8 * port + (unsigned)__builtin_ctz(left)];
            if (((to->wires->chip_low | to->wires->others_low) >> line & 1) ||
                segsim_wires_capacitance(to->wires, line) > MOST_BOOSTED_PF) {
                pins &= ~(left & -left);
            }
        }
    }
    wiring->drives[port].high |= (uint8_t)pins;
    drive_any_modules(wiring, port, changed);
    wiring->drives[port].high &= (uint8_t)~pins;
}

void segsim_cpu_drove_port(const segsim_cpu *cpu, unsigned port, segsim_port_drive drive) {
    segsim_pin_wiring *wiring = cpu->wiring;
    segsim_port_drive *kept = &wiring->drives[port];
    const unsigned changed =
        (drive.low ^ kept->low) | (drive.high ^ kept->high) |
        ((drive.pulled_up ^ kept->pulled_up) & wiring->needs_pull_up.ports[port]);
    *kept = drive;
    segsim_pin_history_add(&wiring->history, cpu, port, drive.low | wiring->meant_low.ports[port]);
    if (changed & wiring->mapped.ports[port]) {
        if (drive.boosted) {
            boost(wiring, port, drive.boosted, changed);
        }
        if (wiring->count == 1) { /* the usual case, which the compiler then does without loops */
            drive_modules(wiring, port, changed, 1);
        } else {
            drive_any_modules(wiring, port, changed);
        }
    }
    if (wiring->part && (changed & wiring->part->pins.ports[port])) {
        wiring->part->on_drive(wiring->part, wiring, false);
    }
}

SEGSIM_RARE static void note_poll(segsim_pin_wiring *wiring, segsim_cpu_pin pin) {
    const segsim_port_drive *drive = &wiring->drives[pin.port];
    uint8_t *polls = &wiring->polls[segsim_cpu_pin_number(pin)];
    if (((drive->low | drive->high) & pin.mask) || segsim_pin_set_has(&wiring->held, pin) ||
        segsim_pin_set_has(&wiring->has_voltage, pin)) {
        return;
    }
    if (wiring->part && wiring->part->on_read) {
        wiring->part->on_read(wiring->part, wiring, pin);
    }
    *polls = (uint8_t)(*polls + (*polls < UINT8_MAX));
    segsim_pin_set_put(&wiring->read_floating, pin, !(drive->pulled_up & pin.mask));
}

/* Programs read whole ports, for any reason. Only a bit that a chip is sending counts as a read of
 * the bus, and so can be a `slow-edge` or an `early-read`. */
void segsim_cpu_reads_port(const segsim_cpu *cpu, unsigned port, unsigned pins) {
    segsim_pin_wiring *wiring = cpu->wiring;
    if (!(pins & wiring->mapped.ports[port])) {
        if (pins && !(pins & (pins - 1))) {
            note_poll(wiring, (segsim_cpu_pin){(uint8_t)port, (uint8_t)pins});
        }
        return;
    }
    const segsim_connection *end = wiring->connections + wiring->count;
    for (const segsim_connection *to = wiring->connections; to < end; to++) {
        const segsim_line line = (segsim_line)__builtin_ctz(to->wires->output_line);
        const segsim_cpu_pin pin = to->map.pins[line];
        if (pin.port == port && (pins & pin.mask) && segsim_module_chip_answers(to->module)) {
            catch_up(wiring);
            segsim_read_line(to->module, line);
        }
    }
}

void segsim_pin_wiring_hold(segsim_pin_wiring *wiring, segsim_cpu_pin pin, segsim_drive drive) {
    segsim_cpu *cpu = wiring->cpu;
    segsim_pin_set_put(&wiring->held, pin, drive != SEGSIM_DRIVE_RELEASED);
    segsim_pin_set_put(&wiring->held_high, pin, drive == SEGSIM_DRIVE_HIGH);
    wiring->polls[segsim_cpu_pin_number(pin)] = 0;
    if (drive == SEGSIM_DRIVE_RELEASED) {
        cpu->ops->clear_level(cpu, pin);
    } else {
        cpu->ops->set_level(cpu, pin, drive == SEGSIM_DRIVE_HIGH);
    }
}

bool segsim_pin_wiring_is_polled(const segsim_pin_wiring *wiring, segsim_cpu_pin pin) {
    return wiring->polls[segsim_cpu_pin_number(pin)] >= READS_OF_A_POLL &&
           !segsim_pin_set_has(&wiring->history.toggled, pin) &&
           !segsim_pin_set_has(&wiring->of_part, pin) &&
           !segsim_pin_set_has(&wiring->has_voltage, pin);
}

bool segsim_pin_wiring_is_high(const segsim_pin_wiring *wiring, segsim_cpu_pin pin) {
    bool low = (wiring->drives[pin.port].low | wiring->pulled.ports[pin.port]) & pin.mask;
    const segsim_connection *end = wiring->connections + wiring->count;
    for (const segsim_connection *to = wiring->connections; to < end; to++) {
        low |= segsim_pin_set_has(&to->pins, pin) && !segsim_pin_set_has(&wiring->muted, pin) &&
               (to->wires->chip_low >> to->line_on_pin[segsim_cpu_pin_number(pin)] & 1);
    }
    return !low;
}

void segsim_pin_wiring_pull(segsim_pin_wiring *wiring, segsim_cpu_pin pin, bool low) {
    const bool changes = low != segsim_pin_set_has(&wiring->pulled, pin);
    segsim_pin_set_put(&wiring->pulled, pin, low);
    if (!segsim_pin_set_has(&wiring->mapped, pin) || segsim_pin_set_has(&wiring->muted, pin)) {
        wiring->cpu->ops->set_level(wiring->cpu, pin, segsim_pin_wiring_is_high(wiring, pin));
    }
    if (changes && segsim_pin_set_has(&wiring->mapped, pin)) {
        drive_any_modules(wiring, pin.port, pin.mask);
    }
}

void segsim_pin_wiring_mute_chips(segsim_pin_wiring *wiring, segsim_cpu_pin pin, bool muted) {
    segsim_connection *to = wiring->connections;
    if (muted == segsim_pin_set_has(&wiring->muted, pin)) {
        return;
    }
    while (!segsim_pin_set_has(&to->pins, pin)) {
        to++;
    }
    const unsigned line = 1U << to->line_on_pin[segsim_cpu_pin_number(pin)];
    segsim_pin_set_put(&wiring->muted, pin, muted);
    to->sensed_lines ^= line;
    to->shown_levels = (to->shown_levels & ~line) | (~to->wires->levels & line);
    show_levels(wiring, wiring->count);
}

void segsim_pin_wiring_release(segsim_pin_wiring *wiring) {
    memset(wiring->drives, 0, sizeof wiring->drives);
    wiring->history.low = (segsim_pin_set){0};
    wiring->pulled = (segsim_pin_set){0};
    wiring->connected = false;
    for (size_t i = 0; i < wiring->count; i++) {
        segsim_connection *to = &wiring->connections[i];
        to->clock_has_fallen = to->clocking = false;
        memset(to->drives, SEGSIM_DRIVE_RELEASED, sizeof to->drives);
        prepare_module(wiring, to);
        segsim_drive_own_lines(to->module, to->drives);
    }
}
