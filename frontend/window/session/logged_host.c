#include "frontend/window/session/logged_host.h"

#include <stdlib.h>

#include "sim/base/spool.h"

enum {
    STIMULI_AT_A_TIME = 1 << 12
};

typedef struct module_log {
    segsim_observer observer;
    struct logged_host *owner;
} module_log;

/* A place in the log, with the time of the stimulus before it. */
typedef struct log_place {
    uint64_t offset;
    segsim_ns time;
    uint64_t inputs; /* how many the MCU has been given */
} log_place;

typedef struct logged_host {
    segsim_host host;
    segsim_host *real;
    segsim_circuit *circuit;
    module_log modules[SEGSIM_MAX_MODULES];
    segsim_spool log;
    bool logs; /* while the real host acts, as opposed to the user */

    segsim_ns reached; /* these four are the real host's */
    segsim_host_status status;
    segsim_error error;
    uint64_t inputs;

    log_place present;
} logged_host;

static void log_stimulus(void *context, segsim_ns time, segsim_stimulus stimulus) {
    const module_log *module = context;
    logged_host *self = module->owner;
    if (self->logs) {
        const uint64_t index = (uint64_t)(module - self->modules);
        segsim_spool_put(&self->log, time - self->present.time);
        segsim_spool_put(&self->log, (uint64_t)stimulus.kind * SEGSIM_MAX_MODULES + index);
        segsim_spool_put(&self->log, stimulus.value);
        self->present.offset = self->log.end;
        self->present.time = time;
    }
}

/* True once it has done all that was logged up to `until`. */
static bool repeat_stimuli(logged_host *self, segsim_ns until) {
    for (int count = 0; self->present.offset < self->log.end; count++) {
        uint64_t offset = self->present.offset;
        const segsim_ns time = self->present.time + segsim_spool_get(&self->log, &offset);
        const uint64_t target = segsim_spool_get(&self->log, &offset);
        const segsim_stimulus stimulus = {(unsigned)(target / SEGSIM_MAX_MODULES),
                                          segsim_spool_get(&self->log, &offset)};
        if (time > until || count == STIMULI_AT_A_TIME || self->log.failure) {
            return time > until;
        }
        segsim_module *module = segsim_circuit_module(self->circuit, target % SEGSIM_MAX_MODULES);
        segsim_run_until(module, time);
        segsim_repeat_stimulus(module, stimulus);
        self->present.offset = offset;
        self->present.time = time;
    }
    return true;
}

static segsim_host_status run(segsim_host *host, segsim_module *module, segsim_ns until,
                              segsim_error *error) {
    logged_host *self = (logged_host *)host;
    if (segsim_now(module) < self->reached || self->present.offset < self->log.end) {
        if (repeat_stimuli(self, until)) {
            segsim_run_until(module, segsim_min(until, self->reached));
        }
    } else if (self->status == SEGSIM_HOST_RUNNING) {
        self->logs = true;
        self->status = segsim_spool_has_room(&self->log, &self->error)
                           ? self->real->run(self->real, module, until, &self->error)
                           : SEGSIM_HOST_BROKEN;
        self->logs = false;
        self->reached = segsim_now(module);
    }
    if (!segsim_spool_check(&self->log, error)) {
        return SEGSIM_HOST_BROKEN;
    }
    if (segsim_now(module) < self->reached || self->present.offset < self->log.end) {
        return SEGSIM_HOST_RUNNING;
    }
    if (self->status == SEGSIM_HOST_BROKEN) {
        *error = self->error;
    }
    return self->status;
}

static const char *console(const segsim_host *host) {
    const segsim_host *real = ((const logged_host *)host)->real;
    return real->console(real);
}

static bool check_input(const segsim_host *host, const segsim_mcu_input *input,
                        segsim_error *error) {
    const segsim_host *real = ((const logged_host *)host)->real;
    return real->check_input(real, input, error);
}

static bool apply_input(segsim_host *host, segsim_module *module, const segsim_mcu_input *input,
                        segsim_error *error) {
    logged_host *self = (logged_host *)host;
    if (self->present.inputs++ < self->inputs) {
        return true;
    }
    self->inputs++;
    self->logs = true;
    const bool applied = self->real->apply_input(self->real, module, input, error);
    self->logs = false;
    return applied;
}

static void save(segsim_host *host, segsim_snapshot *snapshot) {
    logged_host *self = (logged_host *)host;
    segsim_snapshot_save(snapshot, &self->present, sizeof self->present);
}

static void destroy(segsim_host *host) {
    logged_host *self = (logged_host *)host;
    for (size_t i = 0; i < segsim_circuit_size(self->circuit); i++) {
        segsim_module_unobserve(segsim_circuit_module(self->circuit, i),
                                &self->modules[i].observer);
    }
    segsim_spool_close(&self->log);
    free(self);
}

segsim_host *segsim_log_host(const segsim_testbench *testbench) {
    logged_host *self = calloc(1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->real = testbench->host;
    self->circuit = testbench->circuit;
    self->host = (segsim_host){
        .run = run,
        .console = self->real->console ? console : NULL,
        .check_input = self->real->check_input ? check_input : NULL,
        .apply_input = self->real->apply_input ? apply_input : NULL,
        .save = save,
        .destroy = destroy,
    };
    for (size_t i = 0; i < testbench->module_count; i++) {
        module_log *each = &self->modules[i];
        *each = (module_log){{.context = each, .on_stimulus = log_stimulus}, self};
        segsim_module_observe(segsim_circuit_module(self->circuit, i), &each->observer);
    }
    return &self->host;
}

segsim_ns segsim_logged_host_time(const segsim_host *host) {
    return ((const logged_host *)host)->reached;
}
