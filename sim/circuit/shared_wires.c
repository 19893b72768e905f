/* What joins several modules: the wires that they share, and the order of their events. */
#include "sim/circuit/state.h"

#include <stdlib.h>

static bool are_joined(const segsim_wire_end *a, const segsim_wire_end *b) {
    return a->wire == b->wire && a->module != b->module;
}

/* Gives each end the pull-ups and the capacitance of the others on its wire. */
static void join_ends(segsim_circuit *circuit) {
    const segsim_wire_end *last = circuit->ends + circuit->end_count;
    for (const segsim_wire_end *end = circuit->ends; end < last; end++) {
        segsim_module *module = end->module;
        for (const segsim_wire_end *other = circuit->ends; other < last; other++) {
            const segsim_wires *theirs = &other->module->wires;
            circuit->ties_lines |=
                other != end && other->module == module && other->wire == end->wire;
            if (are_joined(end, other)) {
                circuit->shares_wires = module->runs_in_step = true;
                module->shared_lines |= 1U << end->line;
                segsim_wires_add_load(
                    &module->wires, end->line,
                    segsim_line_pull_up(&theirs->electrics, theirs->chip, other->line),
                    theirs->electrics.capacitance_pf);
            }
        }
        segsim_module_find_simple_lines(module);
    }
}

segsim_circuit *segsim_circuit_create(const segsim_module_config *configs, size_t count,
                                      segsim_error *error) {
    segsim_circuit *circuit = calloc(1, sizeof *circuit);
    if (!circuit) {
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    for (const segsim_module_config *config = configs; config < configs + count; config++) {
        segsim_module *module = segsim_module_create(config, error);
        if (!module) {
            segsim_circuit_destroy(circuit);
            return NULL;
        }
        circuit->modules[circuit->count++] = module;
        module->circuit = circuit;
        module->has_neighbours = count > 1;
        for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
            if (config->wires[line] && (module->fitted_lines >> line & 1)) {
                module->wire_numbers[line] = config->wires[line];
                circuit->ends[circuit->end_count++] =
                    (segsim_wire_end){module, line, config->wires[line]};
            }
        }
    }
    join_ends(circuit);
    return circuit;
}

void segsim_circuit_destroy(segsim_circuit *circuit) {
    for (size_t i = 0; circuit && i < circuit->count; i++) {
        segsim_module_destroy(circuit->modules[i]);
    }
    free(circuit);
}

size_t segsim_circuit_size(const segsim_circuit *circuit) {
    return circuit->count;
}

segsim_module *segsim_circuit_module(const segsim_circuit *circuit, size_t index) {
    return circuit->modules[index];
}

segsim_module *segsim_circuit_buzzer_module(const segsim_circuit *circuit) {
    for (size_t i = 0; i < circuit->count; i++) {
        if (circuit->modules[i]->spec->has_buzzer) {
            return circuit->modules[i];
        }
    }
    return circuit->modules[0];
}

segsim_circuit *segsim_circuit_of(const segsim_module *module) {
    return module->circuit;
}

void segsim_circuit_keep_order(segsim_circuit *circuit) {
    circuit->keeps_order = circuit->count > 1;
    for (size_t i = 0; i < circuit->count; i++) {
        circuit->modules[i]->runs_in_step |= circuit->keeps_order;
    }
}

/* Shows each module which of its lines the other chips pull low. */
static void share_outputs(const segsim_circuit *circuit) {
    const segsim_wire_end *last = circuit->ends + circuit->end_count;
    for (const segsim_wire_end *end = circuit->ends; end < last; end++) {
        if (end->line == SEGSIM_LINE_CLK || end->line == SEGSIM_LINE_STB ||
            end->module->capture.present) {
            continue;
        }
        bool low = false;
        for (const segsim_wire_end *other = circuit->ends; other < last; other++) {
            low |= are_joined(end, other) && (other->module->wires.chip_low >> other->line & 1);
        }
        if (low != (end->module->wires.others_low >> end->line & 1)) {
            segsim_set_others_low(end->module, end->line, low);
        }
    }
}

/* The module whose next change comes first, if that is by `*time`, which is brought forward to it.
 */
static segsim_module *first_to_change(const segsim_circuit *circuit, segsim_ns *time) {
    segsim_module *first = NULL;
    for (size_t i = circuit->count; i-- > 0;) {
        segsim_module *module = circuit->modules[i];
        segsim_ns due = module->wires.due;
        if (circuit->keeps_order && module->engine->next_change != SEGSIM_NEVER) {
            due = segsim_min(due, segsim_module_time_of_cycle(module, module->engine->next_change));
        }
        if (due <= *time) {
            *time = due;
            first = module;
        }
    }
    return first;
}

/* Brings a module to `time`, but leaves a change of its wires at that very time for later. */
static void catch_up(segsim_module *module, segsim_ns time) {
    const segsim_ns due = module->wires.due;
    module->wires.due = SEGSIM_NEVER;
    segsim_run_alone(module, time);
    module->wires.due = due;
}

void segsim_circuit_run(segsim_circuit *circuit, segsim_ns time) {
    while (circuit->shares_wires || circuit->keeps_order) {
        segsim_ns next = time;
        segsim_module *first = first_to_change(circuit, &next);
        if (!first) {
            break;
        }
        for (size_t i = 0; i < circuit->count; i++) {
            catch_up(circuit->modules[i], next);
        }
        if (first->wires.due == next && segsim_settle_next_change(first) && first->shared_lines) {
            share_outputs(circuit);
        }
    }
    for (size_t i = 0; i < circuit->count; i++) {
        segsim_run_alone(circuit->modules[i], time);
    }
}

/* How `other`'s line is driven once `module`'s lines have these drives. */
static segsim_drive drive_after(const segsim_module *other, segsim_line line,
                                const segsim_module *module,
                                const segsim_drive drives[SEGSIM_LINE_COUNT]) {
    const uint8_t wire = other->wire_numbers[line];
    for (segsim_line own = 0; wire && own < SEGSIM_LINE_COUNT; own++) {
        if (module->wire_numbers[own] == wire) {
            return drives[own];
        }
    }
    return other->drives[line];
}

void segsim_drive_lines(segsim_module *module, const segsim_drive drives[SEGSIM_LINE_COUNT]) {
    segsim_drive_own_lines(module, drives);
    /* Each module's lines are driven together, so that changes at one time keep their order. */
    for (size_t i = 0; module->shared_lines && i < module->circuit->count; i++) {
        segsim_module *other = module->circuit->modules[i];
        segsim_drive theirs[SEGSIM_LINE_COUNT];
        for (segsim_line line = 0; line < SEGSIM_LINE_COUNT; line++) {
            theirs[line] = drive_after(other, line, module, drives);
        }
        segsim_drive_own_lines(other, theirs);
    }
}

void segsim_circuit_drive_shared(segsim_module *module, segsim_line line, segsim_drive drive) {
    const segsim_circuit *circuit = module->circuit;
    if (drive == module->drives[line]) {
        return;
    }
    segsim_drive_own_line(module, line, drive);
    const uint8_t wire = module->wire_numbers[line];
    for (const segsim_wire_end *end = circuit->ends; end < circuit->ends + circuit->end_count;
         end++) {
        if (end->wire == wire) {
            segsim_drive_own_line(end->module, end->line, drive);
        }
    }
}

void segsim_power_cycle(segsim_module *module) {
    segsim_module_power_cycle(module);
    if (module->shared_lines) {
        share_outputs(module->circuit);
    }
}
