/* Runs a module's oscillator, and passes the chip's scan to the keys and the light meter. */
#include "sim/module/state.h"

static const segsim_pin_levels scan_pins = ~(SEGSIM_LINE_PINS | SEGSIM_BUZZ_PIN);

static void take_frame(segsim_module *module) {
    module->quiet_frames += module->quiet_frames < module->frames_to_steady;
    const bool for_panel = segsim_panel_check_wants_frames(&module->panel);
    const bool for_presses = segsim_press_check_wants_frames(&module->presses);
    if (!for_panel && !for_presses && !module->frames_watched) {
        return;
    }
    const segsim_ns time = segsim_module_time_of_cycle(module, module->engine->cycle);
    if (for_panel) {
        segsim_panel_check_frame(&module->panel, &module->light.last, time);
    }
    if (for_presses) {
        const uint64_t delay =
            segsim_spec_key_delay_cycles(module->spec, module->outputs.pad_grids);
        segsim_press_check_frame(&module->presses, delay * SEGSIM_SECOND / module->oscillator_hz,
                                 time);
    }
    segsim_module_report_frame(module, time);
}

static void measure_buzz(segsim_module *module, bool level) {
    const uint64_t cycle = module->engine->cycle;
    module->quiet_frames = 0;
    if (level) {
        module->buzz.period = cycle - module->buzz.last_rise;
        module->buzz.last_rise = cycle;
    }
}

void segsim_module_propagate(segsim_module *module) {
    segsim_engine *engine = module->engine;
    const segsim_spec *spec = module->spec;
    const segsim_outputs *outputs = &engine->outputs;
    if (outputs->buzz != module->outputs.buzz) {
        measure_buzz(module, outputs->buzz);
    }
    module->outputs = *outputs;

    const segsim_matrix_lines lines =
        segsim_matrix_conduct(&module->matrix, outputs->seg ^ segsim_inactive_segs(spec),
                              outputs->grid ^ segsim_inactive_grids(spec));
    if (lines.k != module->lines.k) {
        engine->ops->set_k(engine, lines.k ^ segsim_inactive_k(spec));
    }
    module->lines = lines;
    if (segsim_light_update(&module->light, engine->cycle, lines.segs, lines.grids,
                            outputs->pad_grids)) {
        take_frame(module);
    }
    if (module->watched_pins & scan_pins) {
        module->scan_levels = segsim_module_scan_levels(module);
    }
}

static void skip_if_steady(segsim_module *module, uint64_t until) {
    segsim_engine *engine = module->engine;
    if (module->quiet_frames < module->frames_to_steady || (module->watched_pins & scan_pins)) {
        return;
    }
    const uint64_t scan = segsim_spec_scan_cycles(module->spec, module->outputs.pad_grids);
    const uint64_t cycles = (until - engine->cycle) / scan * scan;
    if (cycles) {
        engine->ops->skip(engine, cycles);
        segsim_light_skip(&module->light, engine->ops->skips ? cycles : 0);
    }
}

void segsim_module_run_oscillator(segsim_module *module, uint64_t until) {
    segsim_engine *engine = module->engine;
    while (engine->cycle < until) {
        engine->ops->run(engine, segsim_min(until, module->light.frame_end));
        if (segsim_module_new_mismatch(module)) {
            segsim_module_note_mismatch(module, segsim_module_time_of_cycle(module, engine->cycle));
        }
        if (!segsim_same_outputs(&engine->outputs, &module->outputs)) {
            segsim_module_propagate(module);
            if (module->watched_pins) {
                segsim_module_report_pins(module,
                                          segsim_module_time_of_cycle(module, engine->cycle));
            }
        }
        if (engine->cycle == module->light.frame_end) {
            segsim_light_end_frame(&module->light);
            take_frame(module);
            skip_if_steady(module, until);
        }
    }
}

bool segsim_module_ticks(const segsim_module *module) {
    return !module->engine->ops->skips || (module->watched_pins & scan_pins);
}
