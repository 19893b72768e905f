#include "frontend/window/export/verified_steps.h"

#include <stdlib.h>
#include <string.h>

#include "frontend/window/export/step_json.h"
#include "sim/base/text.h"
#include "sim/hosts/scenario/step_runner.h"

/* What was last expected of a module. */
typedef struct expected {
    bool buzzing;
    uint32_t pulse_cycles;
    char reply[3 * SEGSIM_KEPT_BYTES];
} expected;

typedef struct verifier {
    const segsim_event_log *event_log;
    segsim_circuit *circuit;
    segsim_step_runner runner;
    segsim_writer draft; /* steps that are yet to be played */
    segsim_verified_steps *result;
    bool out_of_memory;
    expected last[SEGSIM_MAX_MODULES];

    /* Of the event that is being played. */
    size_t index;
    segsim_module *module;
} verifier;

/* Keeps the step or deletes it. A screenshot would replace the one that was taken. */
static bool play_step(verifier *self, cJSON *step) {
    segsim_error error;
    segsim_host_status status = SEGSIM_HOST_BROKEN;
    if (!cJSON_HasObjectItem(step, "screenshot") &&
        segsim_step_runner_load(&self->runner, &(segsim_json){.node = step}, &error)) {
        do {
            status = segsim_step_runner_run(&self->runner, SEGSIM_MAX_TIME, &error);
        } while (status == SEGSIM_HOST_RUNNING);
    }
    const bool passed = status == SEGSIM_HOST_DONE && !self->runner.failures.count;
    if (!passed || !cJSON_AddItemToArray(self->result->steps, step)) {
        cJSON_Delete(step);
    }
    return passed;
}

/* Whether all of the draft passed. */
static bool play_draft(verifier *self) {
    char *text = malloc(self->draft.length + sizeof "[]");
    if (text) {
        sprintf(text, "[%s]", self->draft.steps ? self->draft.steps : "");
    }
    cJSON *steps = cJSON_Parse(text);
    self->out_of_memory |= !steps || self->draft.out_of_memory;
    free(text);
    segsim_writer_free(&self->draft);
    segsim_set_writer_module(&self->draft, self->event_log, self->index);
    bool passed = true;
    while (steps && steps->child) {
        passed &= play_step(self, cJSON_DetachItemViaPointer(steps, steps->child));
    }
    cJSON_Delete(steps);
    return passed;
}

static void wait_until(verifier *self, segsim_ns time) {
    const segsim_ns now = segsim_now(self->module);
    self->draft.wait = time > now ? time - now : 0;
}

static bool expect(verifier *self, const char *subject, cJSON *value) {
    cJSON *step = cJSON_CreateObject();
    if (!cJSON_AddItemToObject(cJSON_AddObjectToObject(step, "expect"), subject, value)) {
        cJSON_Delete(value);
    }
    segsim_write_step(&self->draft, step);
    return play_draft(self);
}

/* In sixteenths of a slot, as the datasheets have it, or in a finer unit if need be. */
static cJSON *duty_json(const segsim_spec *chip, uint32_t pulse_cycles) {
    unsigned steps = SEGSIM_SLOT_STEPS;
    while (pulse_cycles * steps % chip->slot_cycles && steps < chip->slot_cycles) {
        steps *= 2;
    }
    char duty[24];
    snprintf(duty, sizeof duty, "%u/%u", pulse_cycles * steps / chip->slot_cycles, steps);
    return cJSON_CreateString(duty);
}

static void expect_picture(verifier *self, const uint8_t *bytes) {
    const segsim_board *board = segsim_module_board(self->module);
    expected *last = &self->last[self->index];
    segsim_steady_picture picture;
    memcpy(&picture, bytes, sizeof picture);
    segsim_write_expect_reading(&self->draft, board, &picture.reading);
    self->result->pictures_missed += !play_draft(self);
    if (picture.pulse_cycles && picture.pulse_cycles != last->pulse_cycles &&
        expect(self, "duty", duty_json(board->chip, picture.pulse_cycles))) {
        last->pulse_cycles = picture.pulse_cycles;
    }
}

static void send(verifier *self, const segsim_logged_event *event, const uint8_t *bytes) {
    segsim_write_send(&self->draft, bytes, event->count, event->reply_count);
    play_draft(self);
    expected *last = &self->last[self->index];
    char reply[sizeof last->reply];
    segsim_format_hex(reply, sizeof reply, bytes + event->count, event->reply_count);
    if (*reply && strcmp(reply, last->reply) != 0 &&
        expect(self, "read", cJSON_CreateString(reply))) {
        memcpy(last->reply, reply, sizeof reply);
    }
}

/* A master leaves the bus idle for a moment before it opens a transaction. */
static segsim_ns start_time_of(const verifier *self, const segsim_logged_event *event) {
    const segsim_logged_event *last = self->event_log->events + self->event_log->event_count - 1;
    const segsim_logged_event *next = event;
    while (next->kind == SEGSIM_LOGGED_PICTURE && next < last) {
        next++;
    }
    const segsim_master *master = &self->runner.targets[next->module].master;
    const segsim_ns idle =
        segsim_max(master->period - master->period / 2, master->spec->ratings.strobe_pulse);
    return event->time -
           (next->kind == SEGSIM_LOGGED_TRANSACTION ? segsim_min(idle, event->time) : 0);
}

static void play_event(verifier *self, const segsim_logged_event *event) {
    const uint8_t *bytes = self->event_log->bytes + event->offset;
    self->index = event->module;
    self->module = segsim_circuit_module(self->circuit, event->module);
    segsim_set_writer_module(&self->draft, self->event_log, event->module);
    const segsim_ns start = start_time_of(self, event);
    wait_until(self, start);
    if (event->buzzing != self->last[self->index].buzzing &&
        expect(self, "buzzer", cJSON_CreateBool(event->buzzing))) {
        self->last[self->index].buzzing = event->buzzing;
    }
    wait_until(self, start);
    switch (event->kind) {
    case SEGSIM_LOGGED_TRANSACTION:
        send(self, event, bytes);
        break;
    case SEGSIM_LOGGED_KEYS:
        segsim_write_keys(&self->draft, segsim_module_board(self->module),
                          segsim_module_held_keys(self->module), event->keys);
        play_draft(self);
        break;
    case SEGSIM_LOGGED_STEP:
        segsim_write_steps(&self->draft, cJSON_Parse((const char *)bytes));
        play_draft(self);
        break;
    case SEGSIM_LOGGED_PICTURE:
        expect_picture(self, bytes);
        break;
    default:
        break;
    }
}

bool segsim_verify_steps(const segsim_event_log *event_log, const segsim_module_config *configs,
                         uint32_t bus_hz, segsim_verified_steps *result, segsim_error *error) {
    verifier self = {.event_log = event_log,
                     .circuit = segsim_circuit_create(configs, event_log->module_count, error),
                     .result = result};
    if (!self.circuit) {
        return false;
    }
    *result = (segsim_verified_steps){.steps = cJSON_CreateArray()};
    segsim_step_runner_start(&self.runner, segsim_circuit_module(self.circuit, 0), bus_hz);
    for (size_t i = 0; i < event_log->event_count; i++) {
        play_event(&self, &event_log->events[i]);
    }
    for (size_t i = 0; i < event_log->module_count; i++) {
        segsim_module *module = segsim_circuit_module(self.circuit, i);
        segsim_diagnostics diagnostics;
        segsim_module_finish(module);
        segsim_module_final_diagnostics(module, &diagnostics);
        result->errors |= segsim_diagnostics_failing(&diagnostics, false);
    }
    segsim_step_runner_free(&self.runner);
    segsim_circuit_destroy(self.circuit);
    if (self.out_of_memory || !result->steps) {
        cJSON_Delete(result->steps);
        return SEGSIM_FAIL(error, "out of memory");
    }
    return true;
}
