/* The inside of a module, for the files of this folder and of sim/circuit/. */
#ifndef SEGSIM_MODULE_STATE_H
#define SEGSIM_MODULE_STATE_H

#include "sim/base/random.h"
#include "sim/module/diagnostics/decoder.h"
#include "sim/module/diagnostics/electrical.h"
#include "sim/module/diagnostics/presses.h"
#include "sim/module/diagnostics/recovery.h"
#include "sim/module/module.h"

/* The BUZZ pin, in oscillator cycles. */
typedef struct segsim_buzz_meter {
    uint64_t last_rise; /* SEGSIM_LONG_AGO before the first */
    uint64_t period;
} segsim_buzz_meter;

struct segsim_module {
    segsim_ns now;
    segsim_ns powered_at;
    uint32_t oscillator_hz;
    segsim_engine *engine;
    const segsim_spec *spec;

    /* Its place in a circuit. All 0 for a module that stands alone. */
    struct segsim_circuit *circuit;
    bool has_neighbours;
    bool runs_in_step; /* with them: it shares a wire, or an observer needs the circuit's events in
                          order */
    unsigned shared_lines;
    uint8_t wire_numbers[SEGSIM_LINE_COUNT]; /* 0 for a line that is on no numbered wire */

    /* The bus side. */
    segsim_wires wires;
    unsigned fitted_lines;
    unsigned simple_lines; /* the chip's inputs, unless they are slow, watched, recorded or checked
                              at each edge */
    unsigned reply_line;   /* the bit of the line that key bits are read from */
    unsigned chip_inputs;  /* the bus levels that the chip has been given */
    bool chip_pulls;
    uint8_t drives[SEGSIM_LINE_COUNT]; /* the host's last, each a segsim_drive */
    segsim_decoder decoder;

    /* The oscillator's side. */
    segsim_outputs outputs;
    segsim_matrix matrix;
    segsim_matrix_lines lines;
    segsim_light light;
    segsim_buzz_meter buzz;
    unsigned quiet_frames;     /* ended since a byte, a key or the buzzer last changed anything */
    unsigned frames_to_steady; /* after this many quiet ones, scans may be skipped */

    segsim_pin_levels watched_pins;
    segsim_pin_levels scan_levels; /* kept only while some of them are watched */
    segsim_pin_levels reported_levels;
    bool frames_watched;
    bool stimuli_watched;

    segsim_electrical electrical;
    segsim_protocol protocol;
    segsim_panel_check panel;
    segsim_recovery recovery;
    segsim_press_check presses;
    segsim_traffic traffic;
    segsim_trace trace;
    segsim_diagnostics diagnostics;
    bool mismatched;
    segsim_ns mismatch_time;

    segsim_wire_capture capture;
    bool dout_tied;
    segsim_ram_fill ram_fill;
    uint64_t seed;
    segsim_random random;

    /* A snapshot leaves these out. */
    segsim_observer *observers;
    segsim_board board;
};

static inline segsim_ns segsim_module_time_of_cycle(const segsim_module *module, uint64_t cycle) {
    return module->powered_at + segsim_time_of_cycle(cycle, module->oscillator_hz);
}

/* A level in a wire capture says nothing of who drove it. */
static inline segsim_drive segsim_recorded_drive(segsim_drive drive) {
    return drive == SEGSIM_DRIVE_LOW ? drive : SEGSIM_DRIVE_RELEASED;
}

static inline void segsim_module_find_simple_lines(segsim_module *module) {
    const bool simple = !(module->wires.slow || module->watched_pins || module->stimuli_watched ||
                          module->capture.present || module->electrical.checks_every_drive);
    module->simple_lines = simple ? module->fitted_lines & SEGSIM_BUS_IDLE : 0;
}

static inline bool segsim_module_new_mismatch(const segsim_module *module) {
    return module->engine->mismatch && !module->mismatched;
}

static inline void segsim_module_note_mismatch(segsim_module *module, segsim_ns time) {
    module->mismatched = true;
    module->mismatch_time = time;
}

/* decoded.c */
void segsim_module_take_decoded(segsim_module *module, segsim_decoded decoded);
/* Passes the decoder's last transaction to the diagnostics and the observers. */
void segsim_module_take_transaction(segsim_module *module);

/* lifecycle.c */
void segsim_module_power_cycle(segsim_module *module);

/* oscillator.c */
void segsim_module_run_oscillator(segsim_module *module, uint64_t until);
/* Carries the chip's outputs and the held keys to the K pins, the meters and the observers. */
void segsim_module_propagate(segsim_module *module);

/* observers.c */
segsim_pin_levels segsim_module_scan_levels(const segsim_module *module);
void segsim_module_report_pins(segsim_module *module, segsim_ns time);
void segsim_module_report_frame(const segsim_module *module, segsim_ns time);
void segsim_module_report_transaction(const segsim_module *module);
void segsim_module_report_stimulus(const segsim_module *module, segsim_stimulus stimulus);

#endif
