#include "frontend/window/export/firmware_steps.h"

#include <string.h>

#include "frontend/window/export/step_json.h"

typedef struct progress {
    segsim_writer *writer;
    segsim_ns now;
    segsim_keys keys[SEGSIM_MAX_MODULES];
    bool buzzing[SEGSIM_MAX_MODULES];
} progress;

static void wait_until(progress *self, segsim_ns time) {
    segsim_write_wait(self->writer, time - segsim_min(time, self->now));
    self->now = segsim_max(time, self->now);
}

static void expect_picture(progress *self, size_t module, const segsim_board *board,
                           const segsim_steady_picture *picture) {
    wait_until(self, picture->steady_at);
    segsim_write_expect_reading(self->writer, board, &picture->reading);
    if (picture->buzzing != self->buzzing[module]) {
        cJSON *step = cJSON_CreateObject();
        cJSON_AddBoolToObject(cJSON_AddObjectToObject(step, "expect"), "buzzer", picture->buzzing);
        segsim_write_step(self->writer, step);
        self->buzzing[module] = picture->buzzing;
    }
}

static bool holds_step(const segsim_logged_event *event) {
    return event->kind == SEGSIM_LOGGED_STEP || event->kind == SEGSIM_LOGGED_MCU_INPUT;
}

/* When the user next does something, after this event. */
static segsim_ns next_input(const segsim_event_log *event_log, size_t index) {
    for (index++; index < event_log->event_count; index++) {
        const segsim_logged_event *event = &event_log->events[index];
        if (event->kind == SEGSIM_LOGGED_KEYS || holds_step(event)) {
            return event->time;
        }
    }
    return SEGSIM_NEVER;
}

void segsim_write_firmware_steps(segsim_writer *writer, const segsim_event_log *event_log) {
    progress self = {.writer = writer};
    segsim_ns input = 0;
    for (size_t i = 0; i < event_log->event_count; i++) {
        const segsim_logged_event *event = &event_log->events[i];
        const uint8_t *bytes = event_log->bytes + event->offset;
        const segsim_board *board = segsim_module_board(event_log->modules[event->module].module);
        segsim_set_writer_module(writer, event_log, event->module);
        input = input > event->time ? input : next_input(event_log, i);
        if (event->kind == SEGSIM_LOGGED_PICTURE) {
            segsim_steady_picture picture;
            memcpy(&picture, bytes, sizeof picture);
            if (picture.steady_at >= self.now && picture.steady_at <= input) {
                expect_picture(&self, event->module, board, &picture);
            }
        } else if (event->kind == SEGSIM_LOGGED_KEYS) {
            wait_until(&self, event->time);
            segsim_write_keys(writer, board, self.keys[event->module], event->keys);
            self.keys[event->module] = event->keys;
        } else if (holds_step(event)) {
            wait_until(&self, event->time);
            segsim_write_steps(writer, cJSON_Parse((const char *)bytes));
        } else if (event->kind == SEGSIM_LOGGED_END) {
            wait_until(&self, event->time);
        }
    }
}
