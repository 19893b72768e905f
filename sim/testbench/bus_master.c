#include "sim/testbench/bus_master.h"

#include "sim/circuit/clock_burst.h"

void segsim_master_start(segsim_master *master, const segsim_spec *spec, uint32_t bus_hz) {
    *master = (segsim_master){.spec = spec, .period = segsim_time_of_cycle(1, bus_hz)};
}

void segsim_master_begin(segsim_master *master, const segsim_module *module, const uint8_t *bytes,
                         size_t count, size_t read_count) {
    const segsim_spec *spec = master->spec;
    master->step = SEGSIM_MASTER_PARK_CLOCK;
    master->due = segsim_now(module);
    master->bytes = bytes;
    master->count = count;
    master->read_count = read_count;
    master->reads_keys = segsim_kind_of(spec, bytes[0]) == SEGSIM_READS_KEYS;
    master->byte = 0;
    master->clock = 0;
    master->closing_clocks = 0;
    master->present_period = master->period;
    master->acked = spec->acks;
    if (spec->bus == SEGSIM_BUS_TWO_WIRE) {
        const bool keys_left = master->reads_keys && count - 1 + read_count < spec->keys.bytes;
        /* STOP needs a clock in which the chip leaves the data line alone. */
        master->closing_clocks = keys_left ? spec->keys.stop_clock : 1;
    }
}

/* A clock that is too fast even for writes is what the user asked to see, and stays. */
static segsim_ns read_period(const segsim_master *master) {
    const segsim_ratings *ratings = &master->spec->ratings;
    return master->period < ratings->clock_period
               ? master->period
               : segsim_max(master->period, ratings->read_clock_period);
}

static bool bytes_done(const segsim_master *master) {
    return master->byte == master->count + master->read_count;
}

static segsim_drive data_high(const segsim_spec *spec) {
    return spec->acks ? SEGSIM_DRIVE_RELEASED : SEGSIM_DRIVE_HIGH;
}

static segsim_drive data_for_clock(const segsim_master *master) {
    if (bytes_done(master)) {
        return master->closing_clocks == 1 ? SEGSIM_DRIVE_LOW : SEGSIM_DRIVE_RELEASED;
    }
    if (master->byte >= master->count || master->clock == SEGSIM_BYTE_CLOCKS) {
        return SEGSIM_DRIVE_RELEASED;
    }
    return segsim_bit_in_clock(master->spec, master->bytes[master->byte], master->clock)
               ? data_high(master->spec)
               : SEGSIM_DRIVE_LOW;
}

static void take_reply_bit(segsim_master *master, const segsim_module *module) {
    const segsim_wires *wires = segsim_module_wires(module);
    uint8_t *byte = &master->reply[master->byte - master->count];
    *byte = segsim_shift_in(master->spec, *byte, wires->levels & wires->output_line);
}

static void sample(segsim_master *master, segsim_module *module) {
    const bool ack_clock = master->clock == SEGSIM_BYTE_CLOCKS;
    if (master->byte < master->count) {
        master->acked = master->acked && !(ack_clock && segsim_read_line(module, SEGSIM_LINE_DATA));
    } else if (!ack_clock) {
        take_reply_bit(master, module);
    }
}

static void schedule(segsim_master *master, segsim_master_step step, segsim_ns delay) {
    master->step = step;
    master->due += delay;
}

/* After a byte's first clock, or before it if neither an ACK nor a command has just ended. */
static bool may_start_burst(const segsim_master *master) {
    return master->clock == 1 || (master->clock == 0 && !master->spec->acks && master->byte > 1);
}

static void try_burst(segsim_master *master, segsim_module *module, segsim_ns until) {
    const bool sends = master->byte < master->count;
    const segsim_ns low = master->present_period / 2;
    const segsim_clock_burst burst = {
        .byte = sends ? master->bytes[master->byte] : UINT8_MAX,
        .first_clock = master->clock,
        .one = sends ? data_high(master->spec) : SEGSIM_DRIVE_RELEASED,
        .high = master->present_period - low,
        .low = low,
    };
    const unsigned clocks = segsim_drive_clock_burst(module, &burst, until);
    for (unsigned i = 0; !sends && i < clocks; i++) {
        take_reply_bit(master, module);
    }
    master->clock += clocks;
    master->due += clocks * master->present_period;
}

static void raise_clock(segsim_master *master, segsim_module *module, segsim_ns until) {
    const segsim_ratings *ratings = &master->spec->ratings;
    segsim_ns high = master->present_period - master->present_period / 2;
    segsim_drive_clock_at(module, master->due, true);
    if (bytes_done(master)) {
        master->closing_clocks--;
    } else {
        sample(master, module);
        if (++master->clock == segsim_clocks_per_byte(master->spec)) {
            master->clock = 0;
            if (++master->byte == 1 && master->reads_keys) {
                master->present_period = read_period(master);
                high = segsim_max(master->present_period - master->present_period / 2,
                                  ratings->read_wait);
            }
        }
    }
    if (bytes_done(master) && !master->closing_clocks) {
        schedule(master, SEGSIM_MASTER_CLOSE, segsim_max(high, ratings->clock_to_strobe));
    } else {
        schedule(master, SEGSIM_MASTER_CLOCK_FALL, high);
        if (!bytes_done(master) && may_start_burst(master)) {
            try_burst(master, module, until);
        }
    }
}

/* The data line moves in the middle of the clock's low half, if it moves at all. */
static void lower_clock(segsim_master *master, segsim_module *module) {
    const segsim_ns low = master->present_period / 2;
    segsim_drive_clock_at(module, master->due, false);
    master->data = data_for_clock(master);
    if (master->data == segsim_wires_host_drive(segsim_module_wires(module), SEGSIM_LINE_DATA)) {
        schedule(master, SEGSIM_MASTER_CLOCK_RISE, low);
    } else {
        schedule(master, SEGSIM_MASTER_DATA, low / 2);
    }
}

static void move_data(segsim_master *master, segsim_module *module) {
    const segsim_ns low = master->present_period / 2;
    segsim_run_wired_until(module, master->due);
    segsim_drive_line(module, SEGSIM_LINE_DATA, master->data);
    schedule(master, SEGSIM_MASTER_CLOCK_RISE, low - low / 2);
}

static void park_bus(const segsim_master *master, segsim_module *module) {
    if (master->spec->bus == SEGSIM_BUS_TWO_WIRE) {
        segsim_drive_line(module, SEGSIM_LINE_DATA, data_high(master->spec));
    } else {
        segsim_drive_line(module, SEGSIM_LINE_STB, SEGSIM_DRIVE_HIGH);
        segsim_drive_line(module, SEGSIM_LINE_DATA, SEGSIM_DRIVE_RELEASED);
    }
}

static segsim_ns pause(const segsim_master *master) {
    return segsim_max(master->period - master->period / 2, master->spec->ratings.strobe_pulse);
}

/* A step that opens or closes the transaction. */
static void frame(segsim_master *master, segsim_module *module) {
    const bool two_wire = master->spec->bus == SEGSIM_BUS_TWO_WIRE;
    segsim_run_wired_until(module, master->due);
    switch (master->step) {
    case SEGSIM_MASTER_PARK_CLOCK: {
        /* Somebody else may have left the bus anywhere. */
        const bool parked =
            (segsim_module_wires(module)->levels & SEGSIM_BUS_IDLE) == SEGSIM_BUS_IDLE;
        if (!two_wire) {
            park_bus(master, module);
        }
        segsim_drive_line(module, SEGSIM_LINE_CLK, SEGSIM_DRIVE_HIGH);
        schedule(master, SEGSIM_MASTER_PARK_BUS, parked ? 0 : pause(master));
        break;
    }
    case SEGSIM_MASTER_PARK_BUS:
        park_bus(master, module);
        schedule(master, SEGSIM_MASTER_OPEN, pause(master));
        break;
    case SEGSIM_MASTER_OPEN:
        segsim_drive_line(module, two_wire ? SEGSIM_LINE_DATA : SEGSIM_LINE_STB, SEGSIM_DRIVE_LOW);
        schedule(master, SEGSIM_MASTER_CLOCK_FALL, master->period - master->period / 2);
        break;
    case SEGSIM_MASTER_CLOSE:
        park_bus(master, module);
        schedule(master, SEGSIM_MASTER_FINISH, pause(master));
        break;
    default:
        master->step = SEGSIM_MASTER_IDLE;
        break;
    }
}

bool segsim_master_run(segsim_master *master, segsim_module *module, segsim_ns until) {
    while (master->step != SEGSIM_MASTER_IDLE) {
        if (master->due > until) {
            segsim_run_until(module, until);
            return false;
        }
        if (master->step == SEGSIM_MASTER_CLOCK_FALL) {
            lower_clock(master, module);
        } else if (master->step == SEGSIM_MASTER_DATA) {
            move_data(master, module);
        } else if (master->step == SEGSIM_MASTER_CLOCK_RISE) {
            raise_clock(master, module, until);
        } else {
            frame(master, module);
        }
    }
    segsim_run_until(module, segsim_now(module));
    return true;
}

segsim_ns segsim_master_longest(const segsim_master *master, size_t byte_count) {
    const segsim_ratings *ratings = &master->spec->ratings;
    const uint64_t clocks = (byte_count + 1) * segsim_clocks_per_byte(master->spec);
    return clocks * read_period(master) + 3 * pause(master) + ratings->read_wait +
           ratings->clock_to_strobe;
}
