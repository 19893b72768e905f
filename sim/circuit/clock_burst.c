#include "sim/circuit/clock_burst.h"

#include <limits.h>

#include "sim/circuit/state.h"

static const unsigned burst_lines = SEGSIM_BUS_CLK | SEGSIM_BUS_DATA;

static segsim_serial *serial_of(const segsim_module *module) {
    return (segsim_serial *)((char *)module->engine + module->engine->ops->serial_offset);
}

static uint64_t cycle_at(const segsim_module *module, segsim_ns time) {
    return segsim_cycles_at(time - module->powered_at, module->oscillator_hz);
}

/* No line is slow, watched or about to change, and no edge could lower the margin. */
static bool wires_are_plain(const segsim_module *module, const segsim_clock_burst *burst) {
    return (module->simple_lines & burst_lines) == burst_lines && module->trace.full &&
           module->wires.due == SEGSIM_NEVER &&
           (module->wires.levels & SEGSIM_BUS_IDLE) == module->chip_inputs &&
           module->now + burst->high >= module->electrical.rises.record_safe_at;
}

/* Nothing but the burst's own edges can happen in this module before `end`. */
static bool is_quiet(const segsim_module *module, const segsim_clock_burst *burst, segsim_ns end) {
    const segsim_engine *engine = module->engine;
    return engine->ops->serial_offset && wires_are_plain(module, burst) &&
           cycle_at(module, end) < segsim_min(engine->next_change, module->light.frame_end) &&
           segsim_decoder_allows_clocks(&module->decoder, burst->high, burst->low);
}

/* No chip holds the data line, and it has as long to rise as it has had before. */
static bool is_plain_write(const segsim_module *module, const segsim_clock_burst *burst) {
    const segsim_serial *serial = serial_of(module);
    const segsim_rise_meter *rises = &module->electrical.rises;
    const segsim_ns needed_rise =
        rises->shortest[SEGSIM_LINE_DATA] + rises->longest_steady[SEGSIM_LINE_DATA];
    return (serial->state == SEGSIM_SERIAL_COMMAND || serial->state == SEGSIM_SERIAL_DATA) &&
           serial->clocks == burst->first_clock && !module->wires.others_low &&
           (burst->one == SEGSIM_DRIVE_HIGH || needed_rise <= burst->low - burst->low / 2);
}

static bool is_plain_read(const segsim_module *module, const segsim_clock_burst *burst) {
    return serial_of(module)->state == SEGSIM_SERIAL_REPLY && burst->byte == UINT8_MAX &&
           burst->one == SEGSIM_DRIVE_RELEASED && module->drives[SEGSIM_LINE_DATA] == burst->one;
}

/* How many of the chip's next bits, up to `most`, are like its last. */
static unsigned unchanged_bits(const segsim_serial *serial, unsigned most) {
    const uint64_t changes = serial->pulling ? ~serial->pulls : serial->pulls;
    return (unsigned)__builtin_ctzll(changes | 1U << most);
}

static bool is_on_the_bus_of(const segsim_module *other, const segsim_module *module) {
    return other->wire_numbers[SEGSIM_LINE_CLK] == module->wire_numbers[SEGSIM_LINE_CLK] &&
           other->wire_numbers[SEGSIM_LINE_DATA] == module->wire_numbers[SEGSIM_LINE_DATA] &&
           (other->shared_lines & module->shared_lines & burst_lines) == burst_lines;
}

/* Every other module must be on the same CLK and data wires, and wait there with its STB high. The
 * host must not release the data line, since each module would time its rise. */
static bool others_stand_by(const segsim_module *module, const segsim_clock_burst *burst,
                            bool reads, segsim_ns end) {
    const segsim_circuit *circuit = module->circuit;
    bool stand_by =
        !circuit->keeps_order && !circuit->ties_lines && (reads || burst->one == SEGSIM_DRIVE_HIGH);
    for (size_t i = 0; stand_by && i < circuit->count; i++) {
        const segsim_module *other = circuit->modules[i];
        stand_by = other == module || (is_on_the_bus_of(other, module) &&
                                       segsim_is_deselected(other->spec, other->chip_inputs) &&
                                       is_quiet(other, burst, end));
    }
    return stand_by;
}

/* Clock `n` of the burst, from 0, falls at this time. */
static segsim_ns fall_of(const segsim_module *module, const segsim_clock_burst *burst, unsigned n) {
    return module->now + burst->high + n * (burst->high + burst->low);
}

/* The data line last changes in one of the clocks that have a bit in `moves`. */
static segsim_ns last_of(const segsim_module *module, const segsim_clock_burst *burst,
                         unsigned moves) {
    const unsigned last = CHAR_BIT * sizeof moves - 1 - (unsigned)__builtin_clz(moves);
    return fall_of(module, burst, last) + burst->low / 2;
}

/* Returns the time at which the data line last moved, or 0. */
static segsim_ns write_bits(segsim_module *module, const segsim_clock_burst *burst,
                            unsigned count) {
    const segsim_spec *spec = module->spec;
    segsim_serial *serial = serial_of(module);
    segsim_decoder *decoder = &module->decoder;
    segsim_skipped_clocks clocks = segsim_decoder_begin_skip(decoder);
    uint8_t chip_byte = serial->byte;
    unsigned bits = 0; /* the first one lowest */
    bool bit = false;
    for (unsigned n = 0; n < count; n++) {
        bit = segsim_bit_in_clock(spec, burst->byte, burst->first_clock + n);
        bits |= bit ? 1U << n : 0;
        chip_byte = segsim_shift_in(spec, chip_byte, bit);
        segsim_skip_clock(&clocks, spec, bit, bit ? burst->one : SEGSIM_DRIVE_LOW);
    }
    const unsigned before = bits << 1 | ((decoder->levels & SEGSIM_BUS_DATA) != 0);
    const unsigned moves = (bits ^ before) & ((1U << count) - 1);
    const segsim_ns last_move = moves ? last_of(module, burst, moves) : 0;
    if (moves) {
        segsim_decoder_take_data(decoder, bit, last_move);
    }
    if ((moves & bits) && burst->one == SEGSIM_DRIVE_RELEASED) {
        segsim_rise_meter_release(&module->electrical.rises, SEGSIM_LINE_DATA, false,
                                  last_of(module, burst, moves & bits));
    }
    segsim_decoder_end_skip(decoder, clocks, fall_of(module, burst, count - 1), burst->low);
    serial->byte = chip_byte;
    serial->clocks = (uint8_t)(serial->clocks + count);
    module->drives[SEGSIM_LINE_DATA] = (uint8_t)(bit ? burst->one : SEGSIM_DRIVE_LOW);
    return last_move;
}

static void read_bits(segsim_module *module, const segsim_clock_burst *burst, unsigned count) {
    const bool bit = module->wires.levels & module->reply_line;
    segsim_skipped_clocks clocks = segsim_decoder_begin_skip(&module->decoder);
    for (unsigned n = 0; n < count; n++) {
        segsim_skip_clock(&clocks, module->spec, bit, burst->one);
    }
    segsim_decoder_end_skip(&module->decoder, clocks, fall_of(module, burst, count - 1),
                            burst->low);
    serial_of(module)->pulls >>= count;
}

/* Brings the wires and the oscillator to where the single edges would have left them. */
static void finish(segsim_module *module, segsim_ns end) {
    segsim_wires_drive(&module->wires, SEGSIM_LINE_DATA, module->drives[SEGSIM_LINE_DATA], end);
    serial_of(module)->levels = module->chip_inputs = module->decoder.levels;
    module->engine->cycle = cycle_at(module, end);
    module->now = end;
}

/* The others ignore the clocks, but a bit's setup time counts from the data line's last move. */
static void pass_others(const segsim_module *module, segsim_ns last_move) {
    for (size_t i = 0; i < module->circuit->count; i++) {
        segsim_module *other = module->circuit->modules[i];
        if (last_move && other != module) {
            segsim_decoder_take_data(&other->decoder, module->chip_inputs & SEGSIM_BUS_DATA,
                                     last_move);
        }
        other->drives[SEGSIM_LINE_DATA] = module->drives[SEGSIM_LINE_DATA];
        finish(other, module->now);
    }
}

unsigned segsim_drive_clock_burst(segsim_module *module, const segsim_clock_burst *burst,
                                  segsim_ns until) {
    const segsim_decoder *decoder = &module->decoder;
    if (!module->engine->ops->serial_offset || decoder->clocks != burst->first_clock) {
        return 0;
    }
    const bool reads = decoder->phase == SEGSIM_CHIP_SENDING && is_plain_read(module, burst);
    const bool writes = decoder->phase == SEGSIM_HOST_SENDING && is_plain_write(module, burst);
    const unsigned most = segsim_clocks_per_byte(module->spec) - 1 - burst->first_clock;
    const unsigned count = reads ? unchanged_bits(serial_of(module), most) : most;
    const segsim_ns end = module->now + count * (burst->high + burst->low);
    if (!(reads || writes) || !count || end > until || !is_quiet(module, burst, end) ||
        (module->runs_in_step && !others_stand_by(module, burst, reads, end))) {
        return 0;
    }
    segsim_ns last_move = 0;
    if (reads) {
        read_bits(module, burst, count);
    } else {
        last_move = write_bits(module, burst, count);
    }
    finish(module, end);
    if (module->runs_in_step) {
        pass_others(module, last_move);
    }
    return count;
}
