/* The inside of a circuit, for the files of this folder. */
#ifndef SEGSIM_CIRCUIT_STATE_H
#define SEGSIM_CIRCUIT_STATE_H

#include "sim/circuit/circuit.h"
#include "sim/module/state.h"

/* One module's end of a wire. */
typedef struct segsim_wire_end {
    segsim_module *module;
    segsim_line line;
    uint8_t wire;
} segsim_wire_end;

struct segsim_circuit {
    size_t count;
    segsim_module *modules[SEGSIM_MAX_MODULES];
    size_t end_count;
    segsim_wire_end ends[SEGSIM_MAX_MODULES * SEGSIM_LINE_COUNT]; /* in the order of the modules */
    bool shares_wires;
    bool ties_lines; /* two lines of one module are on the same wire */
    bool keeps_order;
};

/* shared_wires.c: what concerns several modules. */
void segsim_circuit_run(segsim_circuit *circuit, segsim_ns time);
void segsim_circuit_drive_shared(segsim_module *module, segsim_line line, segsim_drive drive);

/* edges.c: what concerns one. */
void segsim_run_alone(segsim_module *module, segsim_ns time);
/* Goes to the time of module->wires.due, and makes one change. True if that was the chip's output.
 */
bool segsim_settle_next_change(segsim_module *module);
/* Another module on this line's wire pulls it low, or none does any more. */
void segsim_set_others_low(segsim_module *module, segsim_line line, bool low);

#endif
