/* Creating a module, its power and keys, and the end of a run. */
#include "sim/module/state.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/units.h"
#include "sim/module/diagnostics/supply.h"

const char *const segsim_ram_fill_names[] = {"random", "zero", "ones", NULL};

static void fill_ram(segsim_module *module, uint8_t ram[SEGSIM_MAX_RAM]) {
    memset(ram, module->ram_fill == SEGSIM_RAM_ONES ? 0xFF : 0, SEGSIM_MAX_RAM);
    for (size_t i = 0; module->ram_fill == SEGSIM_RAM_RANDOM && i < SEGSIM_MAX_RAM; i++) {
        ram[i] = (uint8_t)segsim_random_next(&module->random);
    }
}

/* Gives a chip at power-on the commands that a captured one had had before. */
static void replay_past(segsim_module *module) {
    const segsim_wire_capture *past = &module->capture;
    segsim_registers state = {
        .grids = past->grids, .brightness = past->brightness, .display_on = true};
    if (past->grids) {
        /* A new mode stops the scan until the display has been on. */
        const segsim_messages mode =
            segsim_encode(module->spec, &state, SEGSIM_SEND_MODE | SEGSIM_SEND_DISPLAY);
        segsim_engine_preload(module->engine, &mode, SEGSIM_BUS_IDLE);
    }
    state.display_on = past->display_on;
    const segsim_messages display = segsim_encode(module->spec, &state, SEGSIM_SEND_DISPLAY);
    segsim_engine_preload(module->engine, &display, module->chip_inputs);
}

static void hold_keys(segsim_module *module, segsim_keys keys) {
    module->matrix = segsim_matrix_holding(module->spec, keys, module->board.key_diodes);
    module->quiet_frames = 0;
    segsim_press_check_keys(&module->presses, &module->matrix, module->now);
    segsim_module_propagate(module);
    segsim_module_report_pins(module, module->now);
}

static void start_panel_check(segsim_module *module) {
    segsim_panel_check_start(&module->panel, &module->board, &module->protocol,
                             module->capture.present, module->now);
}

static void power_on(segsim_module *module) {
    const bool has_past = module->capture.grids || module->capture.display_on;
    uint8_t ram[SEGSIM_MAX_RAM];
    fill_ram(module, ram);
    module->powered_at = module->now;
    module->chip_inputs = module->wires.levels & SEGSIM_BUS_IDLE;
    module->chip_pulls = false;
    module->engine->ops->power_on(module->engine, ram,
                                  has_past ? SEGSIM_BUS_IDLE : module->chip_inputs);
    if (has_past) {
        replay_past(module);
    }
    if (segsim_module_new_mismatch(module)) {
        segsim_module_note_mismatch(module, module->now);
    }

    segsim_decoder_start(&module->decoder, module->spec, module->chip_inputs,
                         module->capture.present, module->capture.sample_period,
                         &module->diagnostics);
    module->decoder.bus_is_free = module->capture.bus_is_free;
    segsim_protocol_start(&module->protocol, module->engine, module->capture.present,
                          &module->diagnostics);
    start_panel_check(module);
    module->recovery = (segsim_recovery){0};
    module->presses = (segsim_press_check){.board = &module->board, .protocol = &module->protocol};
    segsim_light_start(&module->light, module->spec);
    module->buzz = (segsim_buzz_meter){.last_rise = SEGSIM_LONG_AGO};
    module->lines = (segsim_matrix_lines){0};
    hold_keys(module, module->matrix.held);
}

static void lay_wires(segsim_module *module, const segsim_module_config *config) {
    segsim_drive drives[SEGSIM_LINE_COUNT] = {0};
    for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
        if (segsim_line_name(module->spec, line)) {
            module->fitted_lines |= 1U << line;
            const segsim_drive drive = config->drives[line];
            module->drives[line] = (uint8_t)drive;
            drives[line] = config->capture.present ? segsim_recorded_drive(drive) : drive;
        }
    }
    const bool own_pin = module->spec->has_dout && !config->dout_tied;
    const bool replies_on_dout = config->capture.present ? config->capture.has_dout : own_pin;
    module->reply_line = 1U << (replies_on_dout ? SEGSIM_LINE_DOUT : SEGSIM_LINE_DATA);
    /* A capture's edges are as slow as they were already. */
    const segsim_electrics recorded = {.pull_up_ohms = 1, .supply_mv = SEGSIM_USUAL_SUPPLY_MV};
    segsim_wires_start(&module->wires, module->spec, own_pin ? SEGSIM_LINE_DOUT : SEGSIM_LINE_DATA,
                       config->capture.present ? &recorded : &module->board.electrics, drives);
    segsim_electrical_start(&module->electrical, &module->wires, &module->decoder,
                            config->sees_reads, &module->diagnostics);
    segsim_trace_add(&module->trace, &module->wires, false, 0);
    segsim_module_find_simple_lines(module);
}

/* A host that drives no line high may be open drain, and then its own level does not matter. A
 * capture cannot tell. */
static void check_voltages(segsim_module *module) {
    const segsim_electrics *electrics = &module->board.electrics;
    segsim_check_ranges(electrics, module->spec, &module->diagnostics);
    if ((module->capture.present || module->wires.host_high) &&
        segsim_high_is_too_low(electrics, module->spec)) {
        segsim_raise_logic_level(electrics, module->spec, &module->diagnostics, 0);
    }
}

/* A change of keys is latched within the key delay, and may wake the chip. A frame later, every
 * scan is the same. */
static unsigned count_frames_to_steady(const segsim_spec *spec) {
    const unsigned key_delay = segsim_spec_key_delay_cycles(spec, spec->max_grids) /
                               segsim_spec_frame_cycles(spec, spec->max_grids);
    return (unsigned)segsim_max(4, key_delay) + 1U + spec->keys.extra_scans;
}

bool segsim_check_oscillator(uint32_t hz, segsim_error *error) {
    return (hz >= SEGSIM_MIN_OSCILLATOR_HZ && hz <= SEGSIM_MAX_OSCILLATOR_HZ) ||
           SEGSIM_FAIL(error, "an oscillator of %s is out of range; choose from %s to %s",
                       segsim_format_frequency(hz).text,
                       segsim_format_frequency(SEGSIM_MIN_OSCILLATOR_HZ).text,
                       segsim_format_frequency(SEGSIM_MAX_OSCILLATOR_HZ).text);
}

segsim_module *segsim_module_create(const segsim_module_config *config, segsim_error *error) {
    const segsim_spec *spec = config->board->chip;
    const uint32_t hz = config->oscillator_hz ? config->oscillator_hz : spec->oscillator_hz;
    if (!segsim_check_oscillator(hz, error)) {
        return NULL;
    }
    segsim_module *module = calloc(1, sizeof *module);
    if (!module) {
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    module->engine = (config->engine ? config->engine : segsim_model_engine)(spec, error);
    if (!module->engine) {
        free(module);
        return NULL;
    }
    module->spec = spec;
    module->board = *config->board;
    if (config->electrics) {
        module->board.electrics = *config->electrics;
    }
    module->oscillator_hz = hz;
    module->frames_to_steady = count_frames_to_steady(spec);
    module->capture = config->capture;
    module->ram_fill = config->ram_fill;
    module->seed = config->seed;
    module->random.state = config->seed;
    module->dout_tied = config->dout_tied;
    lay_wires(module, config);
    check_voltages(module);
    power_on(module);
    return module;
}

void segsim_module_destroy(segsim_module *module) {
    if (module) {
        segsim_engine_destroy(module->engine);
        segsim_trace_free(&module->trace);
        free(module);
    }
}

void segsim_module_hold_keys(segsim_module *module, segsim_keys keys) {
    hold_keys(module, keys);
    segsim_module_report_stimulus(module, (segsim_stimulus){SEGSIM_STIMULUS_KEYS, keys});
}

void segsim_module_replace_board(segsim_module *module, const segsim_board *board) {
    const segsim_electrics electrics = module->board.electrics;
    memmove(&module->board, board, sizeof *board);
    module->board.chip = module->spec;
    module->board.electrics = electrics;
    start_panel_check(module);
    hold_keys(module, module->matrix.held);
}

static void save_memory(void *snapshot, void *memory, size_t size) {
    segsim_snapshot_save(snapshot, memory, size);
}

/* The trace only grows at its end, so its count stands for its events. */
void segsim_module_save(segsim_module *module, segsim_snapshot *snapshot) {
    snapshot->incomplete |= !segsim_trace_reserve_all(&module->trace);
    SEGSIM_SAVE_MEMBERS(snapshot, module, now, random);
    segsim_engine_list_memory(module->engine, save_memory, snapshot);
}

static void cut_transaction(segsim_module *module) {
    if (segsim_decoder_cut(&module->decoder, module->now) == SEGSIM_DECODED_TRANSACTION) {
        segsim_module_take_transaction(module);
    }
}

void segsim_module_power_cycle(segsim_module *module) {
    cut_transaction(module);
    segsim_wires_drop_output(&module->wires, module->now);
    segsim_check_chip_drive(&module->electrical, module->now);
    segsim_trace_add(&module->trace, &module->wires, true, module->now);
    power_on(module);
    segsim_module_report_frame(module, module->now);
    segsim_module_report_stimulus(module, (segsim_stimulus){SEGSIM_STIMULUS_POWER, 0});
}

segsim_ns segsim_module_settled_at(const segsim_module *module) {
    const unsigned frame =
        segsim_spec_frame_cycles(module->spec, segsim_module_registers(module).grids);
    /* One cycle more, because a scan that restarts does so on the next edge. */
    return segsim_module_time_of_edge(module, 2 * (uint64_t)frame + 1);
}

void segsim_module_set_sample_period(segsim_module *module, segsim_ns sample_period) {
    module->capture.sample_period = sample_period;
    segsim_timing_start(&module->decoder.timing, module->spec, sample_period, &module->diagnostics);
    segsim_module_report_stimulus(module,
                                  (segsim_stimulus){SEGSIM_STIMULUS_SAMPLE_PERIOD, sample_period});
}

void segsim_module_finish(segsim_module *module) {
    cut_transaction(module);
}
