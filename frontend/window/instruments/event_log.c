#include "frontend/window/instruments/event_log.h"

#include <stdlib.h>
#include <string.h>

static const segsim_ns time_to_restore_state = 20 * SEGSIM_MS;

bool segsim_event_log_create(segsim_event_log *event_log) {
    *event_log = (segsim_event_log){
        .events = calloc(SEGSIM_EVENT_LOG_EVENTS, sizeof *event_log->events),
        .bytes = malloc(SEGSIM_EVENT_LOG_BYTES),
    };
    return event_log->events && event_log->bytes;
}

void segsim_event_log_destroy(segsim_event_log *event_log) {
    free(event_log->events);
    free(event_log->bytes);
}

static segsim_logged_event event_at(const segsim_logged_module *logged, segsim_logged_kind kind,
                                    segsim_ns time) {
    const segsim_event_log *event_log = logged->event_log;
    return (segsim_logged_event){
        .time = time - segsim_min(time, event_log->started) + event_log->lead_in,
        .kind = kind,
        .module = (uint8_t)(logged - event_log->modules),
        .buzzing = segsim_module_buzzing(logged->module),
        .keys = logged->keys,
    };
}

static void store(segsim_event_log *event_log, segsim_logged_event event, const void *bytes,
                  const void *reply) {
    event_log->full |=
        event_log->event_count == SEGSIM_EVENT_LOG_EVENTS ||
        event_log->byte_count + event.count + event.reply_count > SEGSIM_EVENT_LOG_BYTES;
    if (event_log->full) {
        return;
    }
    event.offset = (uint32_t)event_log->byte_count;
    memcpy(event_log->bytes + event.offset, bytes, event.count);
    memcpy(event_log->bytes + event.offset + event.count, reply, event.reply_count);
    event_log->byte_count += (size_t)event.count + event.reply_count;
    event_log->events[event_log->event_count++] = event;
}

/* The module whose picture has waited longest to be logged, or NULL. */
static segsim_logged_module *oldest_new_picture(segsim_event_log *event_log) {
    segsim_logged_module *oldest = NULL;
    for (size_t i = 0; i < event_log->module_count; i++) {
        segsim_logged_module *each = &event_log->modules[i];
        if (each->picture_is_current && !each->picture_is_logged &&
            (!oldest || each->picture.steady_at < oldest->picture.steady_at)) {
            oldest = each;
        }
    }
    return oldest;
}

static void store_after_pictures(segsim_event_log *event_log, segsim_logged_event event,
                                 const void *bytes, const void *reply) {
    for (segsim_logged_module *each = NULL; (each = oldest_new_picture(event_log));) {
        segsim_logged_event shown = event_at(each, SEGSIM_LOGGED_PICTURE, 0);
        shown.time = event.time;
        shown.count = sizeof each->picture;
        store(event_log, shown, &each->picture, "");
        each->picture_is_logged = true;
    }
    store(event_log, event, bytes, reply);
}

static void note_keys_at(segsim_logged_module *logged, segsim_ns time) {
    if (segsim_module_held_keys(logged->module) != logged->keys) {
        logged->keys = segsim_module_held_keys(logged->module);
        store_after_pictures(logged->event_log, event_at(logged, SEGSIM_LOGGED_KEYS, time), "", "");
    }
}

static void on_stimulus(void *context, segsim_ns time, segsim_stimulus stimulus) {
    if (stimulus.kind == SEGSIM_STIMULUS_KEYS) {
        note_keys_at(context, time);
    }
}

static void on_transaction(void *context, const segsim_transaction *transaction) {
    const segsim_logged_module *logged = context;
    if (!logged->event_log->in_step && !logged->repeats_traffic) {
        segsim_logged_event event = event_at(logged, SEGSIM_LOGGED_TRANSACTION, transaction->start);
        event.count = (uint16_t)segsim_kept(transaction->host_count);
        event.reply_count = (uint16_t)segsim_kept(transaction->chip_count);
        store_after_pictures(logged->event_log, event, transaction->host, transaction->chip);
    }
}

static void on_frame(void *context, segsim_ns time, const segsim_frame *frame) {
    segsim_logged_module *logged = context;
    if (memcmp(frame->lit, logged->last_lit, sizeof frame->lit) != 0 ||
        frame->pulse_cycles != logged->last_pulse) {
        memcpy(logged->last_lit, frame->lit, sizeof frame->lit);
        logged->last_pulse = frame->pulse_cycles;
        logged->picture_is_current = false;
    } else if (!logged->picture_is_current) {
        logged->picture = (segsim_steady_picture){
            time,
            segsim_read_panel(segsim_module_board(logged->module), frame),
            frame->pulse_cycles,
            segsim_module_buzzing(logged->module),
        };
        logged->picture_is_current = true;
        logged->picture_is_logged = false;
    }
}

static void on_clock(void *context, segsim_ns time, segsim_pin_levels levels) {
    segsim_logged_module *logged = context;
    segsim_event_log *event_log = logged->event_log;
    if ((levels & SEGSIM_BUS_CLK) && !event_log->in_step) {
        if (time > logged->clock_rose) {
            event_log->shortest_clock =
                segsim_min(event_log->shortest_clock, time - logged->clock_rose);
        }
        logged->clock_rose = time;
    }
}

static void log_present_state(segsim_logged_module *logged) {
    const segsim_registers chip = segsim_module_registers(logged->module);
    const segsim_messages messages = segsim_encode(
        segsim_module_board(logged->module)->chip, &chip,
        SEGSIM_SEND_MODE | SEGSIM_SEND_RAM | SEGSIM_SEND_DISPLAY | SEGSIM_SEND_OWN_REGISTERS);
    for (size_t i = 0; i < messages.count; i++) {
        store(logged->event_log,
              (segsim_logged_event){.kind = SEGSIM_LOGGED_TRANSACTION,
                                    .module = (uint8_t)(logged - logged->event_log->modules),
                                    .count = (uint16_t)messages.list[i].count},
              messages.list[i].bytes, "");
    }
    logged->keys = 0;
    logged->picture_is_logged = false;
}

void segsim_event_log_restart(segsim_event_log *event_log) {
    event_log->event_count = 0;
    event_log->byte_count = 0;
    event_log->full = false;
    event_log->in_step = false;
    event_log->restarts_seen = ++event_log->restarts;
    event_log->started = segsim_now(event_log->modules->module);
    event_log->lead_in = time_to_restore_state * event_log->module_count;
    for (size_t i = 0; i < event_log->module_count; i++) {
        log_present_state(&event_log->modules[i]);
    }
    for (size_t i = 0; i < event_log->module_count; i++) {
        note_keys_at(&event_log->modules[i], event_log->started);
    }
}

static segsim_ram_fill ram_fill_of(const segsim_module *module) {
    const segsim_registers chip = segsim_module_registers(module);
    const size_t size = segsim_spec_ram_size(segsim_module_board(module)->chip);
    if (memcmp(chip.ram, chip.ram + 1, size - 1) != 0) {
        return SEGSIM_RAM_RANDOM;
    }
    return chip.ram[0] ? SEGSIM_RAM_ONES : SEGSIM_RAM_ZERO;
}

static bool has_wires_of_earlier_module(const segsim_testbench *testbench, size_t index) {
    const uint8_t *wires = testbench->plans[index]->config.wires;
    bool same = false;
    for (size_t other = 0; wires[SEGSIM_LINE_CLK] && other < index; other++) {
        same |= memcmp(wires, testbench->plans[other]->config.wires, SEGSIM_LINE_DOUT) == 0;
    }
    return same;
}

void segsim_event_log_watch(segsim_event_log *event_log, const segsim_testbench *testbench) {
    *event_log = (segsim_event_log){
        .events = event_log->events,
        .bytes = event_log->bytes,
        .shortest_clock = SEGSIM_NEVER,
        .module_count = testbench->module_count,
    };
    bool was_running = false; /* as a capture's chip may have been */
    for (size_t i = 0; i < testbench->module_count; i++) {
        segsim_module *module = segsim_circuit_module(testbench->circuit, i);
        segsim_logged_module *logged = &event_log->modules[i];
        *logged = (segsim_logged_module){
            .event_log = event_log,
            .module = module,
            .observer = {.context = logged,
                         .pins = SEGSIM_BUS_CLK,
                         .on_pins = on_clock,
                         .on_frame = on_frame,
                         .on_transaction = on_transaction,
                         .on_stimulus = on_stimulus},
            .ram_fill = ram_fill_of(module),
            .repeats_traffic = has_wires_of_earlier_module(testbench, i),
            .clock_rose = SEGSIM_NEVER,
        };
        segsim_module_observe(module, &logged->observer);
        const segsim_registers chip = segsim_module_registers(module);
        was_running |=
            chip.display_on || chip.grids != segsim_module_board(module)->chip->max_grids;
    }
    if (was_running) {
        segsim_event_log_restart(event_log);
    }
}

void segsim_event_log_save(segsim_event_log *event_log, segsim_snapshot *snapshot) {
    SEGSIM_SAVE_MEMBERS(snapshot, event_log, restarts_seen, in_step);
    for (size_t i = 0; i < event_log->module_count; i++) {
        SEGSIM_SAVE_MEMBERS(snapshot, &event_log->modules[i], keys, clock_rose);
    }
}

void segsim_event_log_resume(segsim_event_log *event_log) {
    if (event_log->restarts_seen == event_log->restarts) {
        return;
    }
    if (event_log->event_count) {
        segsim_event_log_restart(event_log);
    } else {
        event_log->restarts_seen = ++event_log->restarts;
    }
}

void segsim_event_log_add_text(segsim_event_log *event_log, segsim_logged_kind kind, segsim_ns time,
                               const char *json) {
    segsim_logged_event event = event_at(event_log->modules, kind, time);
    event.count = (uint16_t)(strlen(json) + 1);
    store_after_pictures(event_log, event, json, "");
}

void segsim_event_log_begin_step(segsim_event_log *event_log, const char *json) {
    segsim_event_log_add_text(event_log, SEGSIM_LOGGED_STEP, segsim_now(event_log->modules->module),
                              json);
    event_log->in_step = true;
}

void segsim_event_log_end_step(segsim_event_log *event_log) {
    event_log->in_step = false;
}

static void mark_end(segsim_event_log *event_log) {
    for (size_t i = 0; i < event_log->module_count; i++) {
        segsim_logged_module *logged = &event_log->modules[i];
        const segsim_ns now = segsim_now(logged->module);
        logged->picture.steady_at = now;
        logged->picture.buzzing = segsim_module_buzzing(logged->module);
        logged->picture_is_logged = false;
        store_after_pictures(event_log, event_at(logged, SEGSIM_LOGGED_END, now), "", "");
    }
}

bool segsim_event_log_copy(segsim_event_log *copy, const segsim_event_log *event_log) {
    segsim_event_log arrays;
    const bool created = segsim_event_log_create(&arrays);
    *copy = *event_log;
    copy->events = arrays.events;
    copy->bytes = arrays.bytes;
    if (!created) {
        return false;
    }
    memcpy(copy->events, event_log->events, copy->event_count * sizeof *copy->events);
    memcpy(copy->bytes, event_log->bytes, copy->byte_count);
    segsim_logged_event *step = NULL;
    for (segsim_logged_event *event = copy->events; event < copy->events + copy->event_count;
         event++) {
        if (event->kind == SEGSIM_LOGGED_STEP) {
            step = event;
        } else if (event->kind == SEGSIM_LOGGED_CUT_STEP && step) {
            step->offset = event->offset;
            step->count = event->count;
        }
    }
    for (size_t i = 0; i < copy->module_count; i++) {
        copy->modules[i].event_log = copy;
    }
    mark_end(copy);
    return true;
}

/* Few are out of place: a transaction is known only at its end, and keys may have moved since. */
void segsim_event_log_sort(segsim_event_log *event_log) {
    segsim_logged_event *events = event_log->events;
    for (size_t i = 1; i < event_log->event_count; i++) {
        const segsim_logged_event event = events[i];
        size_t place = i;
        for (; place && events[place - 1].time > event.time; place--) {
            events[place] = events[place - 1];
        }
        events[place] = event;
    }
}
