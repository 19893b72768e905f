/* The C model and the RTL as one engine. The model goes from change to change while the RTL ticks,
 * and the RTL stops at any change of its own. So the outputs are in effect compared after every
 * oscillator cycle and bus edge. Registers are compared as each transaction begins and ends. After
 * a mismatch the model goes on alone. */
#include "sim/module/engine/factory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sim/module/board/pins.h"

typedef struct lockstep {
    segsim_engine base;
    segsim_engine *model;
    segsim_engine *rtl;
    /* The RTL cannot skip scans. This copy of the model skips them, and replaces the model once
     * that has run to the same cycle, so that skipping is compared too. */
    segsim_engine *skipper;
    bool skipping;
    unsigned bus_levels;
    segsim_mismatch mismatch;
} lockstep;

/* `signal` is a format, which is filled in only for the first mismatch. */
SEGSIM_PRINTF(4)
static void compare(lockstep *both, uint32_t model, uint32_t rtl, const char *signal, ...) {
    if (model != rtl && !both->mismatch.found) {
        both->mismatch = (segsim_mismatch){.found = true, .model = model, .rtl = rtl};
        va_list arguments;
        va_start(arguments, signal);
        vsnprintf(both->mismatch.signal, sizeof both->mismatch.signal, signal, arguments);
        va_end(arguments);
        both->base.mismatch = &both->mismatch;
    }
}

static void compare_pins(lockstep *both, segsim_pin (*pin_of)(const segsim_spec *, unsigned),
                         const char *suffix, unsigned model, unsigned rtl) {
    if (model != rtl) {
        const unsigned pin = (unsigned)__builtin_ctz(model ^ rtl);
        compare(both, model >> pin & 1, rtl >> pin & 1, "%s%s", pin_of(both->base.spec, pin).name,
                suffix);
    }
}

static void compare_outputs(lockstep *both) {
    const segsim_spec *spec = both->base.spec;
    const segsim_outputs *model = &both->model->outputs;
    const segsim_outputs *rtl = &both->rtl->outputs;
    if (segsim_same_outputs(model, rtl)) {
        return;
    }
    compare(both, model->dout, rtl->dout, "%s", spec->has_dout ? "DOUT" : spec->data_pin);
    compare_pins(both, segsim_grid_pin, "", model->grid, rtl->grid);
    compare_pins(both, segsim_seg_pin, "", model->seg, rtl->seg);
    compare_pins(both, segsim_seg_pin, " pull-up", model->seg_pull_ups, rtl->seg_pull_ups);
    compare(both, model->buzz, rtl->buzz, "BUZZ");
    compare(both, model->pad_grids, rtl->pad_grids, "pad_grids");
}

static void compare_registers(lockstep *both) {
    const segsim_registers model = both->model->ops->registers(both->model);
    const segsim_registers rtl = both->rtl->ops->registers(both->rtl);
    const char *const *names = segsim_family_of(both->base.spec)->own_registers;
    for (unsigned address = 0; address < SEGSIM_MAX_RAM; address++) {
        compare(both, model.ram[address], rtl.ram[address], "ram[%u]", address);
    }
    compare(both, model.grids, rtl.grids, "grids");
    compare(both, model.brightness, rtl.brightness, "brightness");
    for (size_t i = 0; i < SEGSIM_OWN_REGISTERS && names[i]; i++) {
        compare(both, model.own[i], rtl.own[i], "%s", names[i]);
    }
    compare(both, model.display_on, rtl.display_on, "display_on");
    compare(both, model.keys, rtl.keys, "keys");
    compare(both, model.buzzer_limit, rtl.buzzer_limit, "buzzer_limit");
    compare(both, model.buzzer_timer, rtl.buzzer_timer, "buzzer_timer");
}

static void compare_and_publish(lockstep *both) {
    compare_outputs(both);
    both->base.cycle = both->model->cycle;
    both->base.next_change = both->model->cycle + 1;
    both->base.outputs = both->model->outputs;
}

static void power_on(segsim_engine *engine, const uint8_t *ram, unsigned bus_levels) {
    lockstep *both = (lockstep *)engine;
    both->bus_levels = bus_levels;
    both->model->ops->power_on(both->model, ram, bus_levels);
    both->rtl->ops->power_on(both->rtl, ram, bus_levels);
    compare_and_publish(both);
    compare_registers(both);
}

static void set_bus(segsim_engine *engine, unsigned levels) {
    lockstep *both = (lockstep *)engine;
    const unsigned changed = both->bus_levels ^ levels;
    both->bus_levels = levels;
    both->model->ops->set_bus(both->model, levels);
    both->rtl->ops->set_bus(both->rtl, levels);
    compare_and_publish(both);
    if (engine->spec->bus == SEGSIM_BUS_STROBE
            ? changed & SEGSIM_BUS_STB
            : (changed & SEGSIM_BUS_DATA) && (levels & SEGSIM_BUS_CLK)) {
        compare_registers(both);
    }
}

static void set_k(segsim_engine *engine, unsigned levels) {
    lockstep *both = (lockstep *)engine;
    both->model->ops->set_k(both->model, levels);
    both->rtl->ops->set_k(both->rtl, levels);
}

static void run(segsim_engine *engine, uint64_t until) {
    lockstep *both = (lockstep *)engine;
    segsim_engine *model = both->model;
    uint64_t stop = segsim_min(until, model->next_change);
    if (both->skipping) {
        stop = segsim_min(stop, both->skipper->cycle);
    }
    if (!engine->mismatch) {
        both->rtl->ops->run(both->rtl, stop);
        stop = both->rtl->cycle;
    }
    model->ops->run(model, stop);
    compare(both, (uint32_t)model->cycle, (uint32_t)stop, "cycle");
    if (both->skipping && stop == both->skipper->cycle) {
        both->skipping = false;
        memcpy(model, both->skipper, model->ops->size);
        compare_registers(both);
    }
    compare_and_publish(both);
}

static void skip(segsim_engine *engine, uint64_t cycles) {
    lockstep *both = (lockstep *)engine;
    if (!both->skipping) {
        memcpy(both->skipper, both->model, both->model->ops->size);
        both->skipper->ops->skip(both->skipper, cycles);
        /* Without this, a model that skips too few cycles would never be compared again. */
        compare(both, (uint32_t)(both->skipper->cycle - both->model->cycle), (uint32_t)cycles,
                "cycles_skipped");
        both->skipping = !engine->mismatch;
    }
}

static segsim_registers read_registers(const segsim_engine *engine) {
    const segsim_engine *model = ((const lockstep *)engine)->model;
    return model->ops->registers(model);
}

static void list_memory(segsim_engine *engine, segsim_memory_visitor *visit, void *context) {
    const lockstep *both = (lockstep *)engine;
    segsim_engine_list_memory(both->model, visit, context);
    segsim_engine_list_memory(both->skipper, visit, context);
    segsim_engine_list_memory(both->rtl, visit, context);
}

static void release(segsim_engine *engine) {
    lockstep *both = (lockstep *)engine;
    segsim_engine_destroy(both->model);
    segsim_engine_destroy(both->skipper);
    segsim_engine_destroy(both->rtl);
}

segsim_engine *segsim_lockstep_engine(const segsim_spec *spec, segsim_error *error) {
    static const segsim_engine_ops ops = {
        .power_on = power_on,
        .set_bus = set_bus,
        .set_k = set_k,
        .run = run,
        .skip = skip,
        .registers = read_registers,
        .size = sizeof(lockstep),
        .list_memory = list_memory,
        .release = release,
    };
    segsim_engine *engine = segsim_engine_allocate(&ops, spec, error);
    lockstep *both = (lockstep *)engine;
    if (both && (both->model = segsim_model_engine(spec, error)) &&
        (both->skipper = segsim_model_engine(spec, error)) &&
        (both->rtl = segsim_rtl_engine(spec, error))) {
        return engine;
    }
    segsim_engine_destroy(engine);
    return NULL;
}
