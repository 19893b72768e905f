#include "sim/hosts/firmware/cpus/mcs51/state.h"

static unsigned of_port(segsim_mcs51_pins pins, unsigned port) {
    return (uint8_t)(pins >> 8 * port);
}

static segsim_mcs51_pins with(segsim_mcs51_pins pins, segsim_mcs51_pins which, bool included) {
    return included ? pins | which : pins & ~which;
}

/* Assumed: a pin that floats reads high, as it does where the board has a pull-up. */
static segsim_mcs51_pins resolve(const segsim_mcs51_ports *ports) {
    return (ports->outside & ports->outside_high) | (~ports->outside & ~ports->driven_low);
}

static void update_levels(segsim_mcs51 *mcu) {
    const segsim_mcs51_pins changed = resolve(&mcu->ports) ^ mcu->ports.levels;
    if (changed) {
        mcu->ports.levels ^= changed;
        mcu->part->see_edges(mcu, changed);
    }
}

/* Works out the drive, and keeps its low pins. */
static segsim_port_drive update_drive(segsim_mcs51 *mcu, unsigned number) {
    const segsim_mcs51_port *port = &mcu->part->ports[number];
    segsim_mcs51_ports *ports = &mcu->ports;
    const unsigned ones = (mcu->sfr[port->latch] | of_port(ports->taken, number)) &
                          ~of_port(ports->held_low, number) & port->pins;
    const unsigned mode1 = mcu->sfr[port->mode1];
    const unsigned mode0 = mcu->sfr[port->mode0];
    const unsigned low = ~ones & ~(mode1 & ~mode0) & port->pins;
    const unsigned high = ones & ~mode1 & mode0;
    const unsigned weakly_high = ones & ~mode1 & ~mode0;
    const unsigned was_low = of_port(ports->driven_low, number);
    ports->driven_low ^= (segsim_mcs51_pins)(was_low ^ low) << 8 * number;
    return (segsim_port_drive){
        .low = (uint8_t)low,
        .high = (uint8_t)high,
        .pulled_up = (uint8_t)(weakly_high | (mcu->sfr[port->pull_ups] & ~low & ~high)),
        .boosted = (uint8_t)(weakly_high & was_low),
    };
}

void segsim_mcs51_drive_port(segsim_mcs51 *mcu, unsigned port) {
    const segsim_port_drive drive = update_drive(mcu, port);
    segsim_cpu_drove_port(&mcu->cpu, port, drive);
    update_levels(mcu);
}

void segsim_mcs51_reset_ports(segsim_mcs51 *mcu, bool forgets_outside) {
    segsim_mcs51_ports *ports = &mcu->ports;
    ports->taken = ports->held_low = ports->driven_low = 0;
    ports->outside = forgets_outside ? 0 : ports->outside;
    ports->levels = resolve(ports);
    ports->are_announced = false;
}

void segsim_mcs51_announce_ports(segsim_mcs51 *mcu) {
    for (unsigned port = 0; !mcu->ports.are_announced && port < SEGSIM_MCS51_PORTS; port++) {
        if (mcu->part->ports[port].pins) {
            segsim_mcs51_drive_port(mcu, port);
        }
    }
    mcu->ports.are_announced = true;
}

/* Compilers test one pin of a whole port in these ways. */
static uint8_t narrow_to_tested_pins(const segsim_mcs51 *mcu) {
    enum {
        ANL_A_DIRECT = 0x55,
        MOV_A_DIRECT = 0xE5,
        ANL_A_CONSTANT = 0x54,
        JB = 0x20,
        JNB = 0x30,
    };
    const uint8_t opcode = mcu->flash.bytes[mcu->core.address];
    const uint8_t next = mcu->flash.bytes[mcu->core.pc];
    const uint8_t operand = mcu->flash.bytes[(uint16_t)(mcu->core.pc + 1)];
    if (opcode == ANL_A_DIRECT) {
        return mcu->sfr[SFR_ACC];
    }
    if (opcode == MOV_A_DIRECT && next == ANL_A_CONSTANT) {
        return operand;
    }
    if (opcode == MOV_A_DIRECT && (next == JB || next == JNB) && (operand & ~7U) == SFR_ACC) {
        return (uint8_t)(1U << operand % 8);
    }
    return UINT8_MAX;
}

uint8_t segsim_mcs51_read_pins(segsim_mcs51 *mcu, unsigned port, uint8_t used) {
    const unsigned pins = mcu->part->ports[port].pins;
    segsim_cpu_reads_port(&mcu->cpu, port, used & narrow_to_tested_pins(mcu) & pins);
    return (uint8_t)(of_port(mcu->ports.levels, port) & pins);
}

bool segsim_mcs51_sample(segsim_mcs51 *mcu, segsim_mcs51_pins pin) {
    const segsim_cpu_pin named = segsim_mcs51_cpu_pin(pin);
    segsim_cpu_reads_port(&mcu->cpu, named.port, named.mask);
    return mcu->ports.levels & pin;
}

static void change(segsim_mcs51 *mcu, segsim_mcs51_pins *set, segsim_mcs51_pins to) {
    const segsim_mcs51_pins changed = *set ^ to;
    *set = to;
    for (unsigned port = 0; port < SEGSIM_MCS51_PORTS; port++) {
        if (of_port(changed, port)) {
            segsim_mcs51_drive_port(mcu, port);
        }
    }
}

void segsim_mcs51_take_pins(segsim_mcs51 *mcu, segsim_mcs51_pins pins, bool taken) {
    change(mcu, &mcu->ports.taken, with(mcu->ports.taken, pins, taken));
}

void segsim_mcs51_output(segsim_mcs51 *mcu, segsim_mcs51_pins pins, bool high) {
    change(mcu, &mcu->ports.held_low, with(mcu->ports.held_low, pins, !high));
}

void segsim_mcs51_set_outside(segsim_mcs51 *mcu, segsim_mcs51_pins pin, bool is_driven, bool high) {
    mcu->ports.outside = with(mcu->ports.outside, pin, is_driven);
    mcu->ports.outside_high = with(mcu->ports.outside_high, pin, high);
    update_levels(mcu);
}

unsigned segsim_mcs51_convert(const segsim_mcs51 *mcu, uint32_t millivolts, unsigned bits) {
    return (unsigned)segsim_min(((uint64_t)millivolts << bits) / mcu->supply_mv, (1U << bits) - 1);
}

uint32_t segsim_mcs51_analog_input(segsim_mcs51 *mcu, unsigned channel) {
    const segsim_mcs51_ports *ports = &mcu->ports;
    const segsim_mcs51_pins pin = mcu->part->analog_inputs[channel];
    if (!pin) {
        return 0;
    }
    const unsigned number = (unsigned)__builtin_ctzll(pin);
    if (ports->with_voltage & pin) {
        return ports->millivolts[number];
    }
    if (ports->outside & pin) {
        return (ports->levels & pin) ? mcu->supply_mv : 0;
    }
    if (!(mcu->noted.analog_inputs & pin)) {
        mcu->noted.analog_inputs |= pin;
        segsim_cpu_add_note(&mcu->cpu, "The ADC measures P%u.%u, which has no voltage and reads 0.",
                            number / 8, number % 8);
    }
    return 0;
}
