#include "sim/circuit/clock_burst.h"

#include "sim/circuit/state.h"

static const unsigned burst_lines = SEGSIM_BUS_CLK | SEGSIM_BUS_DATA;

static uint64_t cycle_at(const segsim_module *module, segsim_ns time) {
    return segsim_cycles_at(time - module->powered_at, module->oscillator_hz);
}

/* No line is slow, watched or about to change, and no rise could lower the margin. */
static bool wires_are_plain(const segsim_module *module, const segsim_clock_burst *burst) {
    const segsim_wires *wires = &module->wires;
    const segsim_rise_meter *rises = &module->electrical.rises;
    const segsim_ns needed_rise =
        rises->shortest[SEGSIM_LINE_DATA] + rises->longest_steady[SEGSIM_LINE_DATA];
    return (module->simple_lines & burst_lines) == burst_lines && module->trace.full &&
           wires->due == SEGSIM_NEVER && !module->chip_pulls && !wires->others_low &&
           (wires->levels & SEGSIM_BUS_IDLE) == module->chip_inputs &&
           module->now + burst->high >= rises->record_safe_at &&
           (burst->one == SEGSIM_DRIVE_HIGH || needed_rise <= burst->low - burst->low / 2);
}

/* Nothing but the burst's own edges can happen in this module before `end`. */
static bool is_quiet(const segsim_module *module, const segsim_clock_burst *burst, segsim_ns end) {
    const segsim_engine *engine = module->engine;
    return engine->ops->skips && wires_are_plain(module, burst) &&
           cycle_at(module, end) < segsim_min(engine->next_change, module->light.frame_end) &&
           segsim_decoder_allows_clocks(&module->decoder, burst->high, burst->low);
}

static bool is_on_the_bus_of(const segsim_module *other, const segsim_module *module) {
    return other->wire_numbers[SEGSIM_LINE_CLK] == module->wire_numbers[SEGSIM_LINE_CLK] &&
           other->wire_numbers[SEGSIM_LINE_DATA] == module->wire_numbers[SEGSIM_LINE_DATA] &&
           (other->shared_lines & module->shared_lines & burst_lines) == burst_lines;
}

/* Every other module must be on the same CLK and data wires, and wait there with its STB high. */
static bool others_stand_by(const segsim_module *module, const segsim_clock_burst *burst,
                            segsim_ns end) {
    const segsim_circuit *circuit = module->circuit;
    bool stand_by = !circuit->keeps_order && !circuit->ties_lines && burst->one == SEGSIM_DRIVE_HIGH;
    for (size_t i = 0; stand_by && i < circuit->count; i++) {
        const segsim_module *other = circuit->modules[i];
        stand_by = other == module || (is_on_the_bus_of(other, module) &&
                                       segsim_is_deselected(other->spec, other->chip_inputs) &&
                                       is_quiet(other, burst, end));
    }
    return stand_by;
}

static segsim_drive data_in_clock(const segsim_module *module, const segsim_clock_burst *burst,
                                  unsigned clock) {
    return segsim_bit_in_clock(module->spec, burst->byte, clock) ? burst->one : SEGSIM_DRIVE_LOW;
}

/* The chip gets every edge. Returns the time at which the data line last moved, or 0. */
static segsim_ns send_clocks(segsim_module *module, const segsim_clock_burst *burst,
                             unsigned end_clock) {
    segsim_engine *engine = module->engine;
    segsim_decoder *decoder = &module->decoder;
    segsim_ns last_move = 0;
    segsim_ns fell = module->now + burst->high;
    for (unsigned clock = burst->first_clock; clock < end_clock; clock++) {
        const segsim_drive data = data_in_clock(module, burst, clock);
        const unsigned before = decoder->levels;
        segsim_decoder_take_clock(decoder, data, fell, burst->low);
        engine->ops->set_bus(engine, before & ~(unsigned)SEGSIM_BUS_CLK);
        if (decoder->levels != before) {
            last_move = decoder->data_moved;
            if (data == SEGSIM_DRIVE_RELEASED) {
                segsim_rise_meter_release(&module->electrical.rises, SEGSIM_LINE_DATA, false,
                                          last_move);
            }
            engine->ops->set_bus(engine, decoder->levels & ~(unsigned)SEGSIM_BUS_CLK);
        }
        engine->ops->set_bus(engine, decoder->levels);
        fell += burst->high + burst->low;
    }
    return last_move;
}

/* Brings the wires and the oscillator to where the single edges would have left them. */
static void finish(segsim_module *module, segsim_drive data, segsim_ns end) {
    segsim_wires_drive(&module->wires, SEGSIM_LINE_DATA, data, end);
    module->drives[SEGSIM_LINE_DATA] = (uint8_t)data;
    module->chip_inputs = module->decoder.levels;
    module->engine->cycle = cycle_at(module, end);
    module->now = end;
}

/* A module that stands by ignores the clocks, but its next bit's setup time counts from the data
 * line's last move. */
static void pass_by(segsim_module *other, segsim_drive data, segsim_ns last_move, segsim_ns end) {
    if (last_move) {
        segsim_decoder_take_data(&other->decoder, data, last_move);
        other->engine->ops->set_bus(other->engine, other->decoder.levels);
    }
    finish(other, data, end);
}

unsigned segsim_drive_clock_burst(segsim_module *module, const segsim_clock_burst *burst,
                                  segsim_ns until) {
    const unsigned end_clock = module->spec->acks ? SEGSIM_BYTE_CLOCKS : SEGSIM_BYTE_CLOCKS - 1;
    const unsigned count = end_clock - burst->first_clock;
    const segsim_ns end = module->now + count * (burst->high + burst->low);
    if (end > until || module->decoder.phase != SEGSIM_HOST_SENDING ||
        module->decoder.clocks != burst->first_clock || !is_quiet(module, burst, end) ||
        (module->runs_in_step && !others_stand_by(module, burst, end))) {
        return 0;
    }
    const segsim_ns last_move = send_clocks(module, burst, end_clock);
    const segsim_drive data = data_in_clock(module, burst, end_clock - 1);
    finish(module, data, end);
    for (size_t i = 0; module->runs_in_step && i < module->circuit->count; i++) {
        if (module->circuit->modules[i] != module) {
            pass_by(module->circuit->modules[i], data, last_move, end);
        }
    }
    return count;
}
