#include "frontend/window/state/tape.h"

#include <stdlib.h>
#include <string.h>

static const segsim_ns time_to_restore_state = 20 * SEGSIM_MS;

bool segsim_tape_create(segsim_tape *tape) {
    *tape = (segsim_tape){
        .events = calloc(SEGSIM_TAPE_EVENTS, sizeof *tape->events),
        .bytes = malloc(SEGSIM_TAPE_BYTES),
    };
    return tape->events && tape->bytes;
}

void segsim_tape_destroy(segsim_tape *tape) {
    free(tape->events);
    free(tape->bytes);
}

static segsim_taped event_at(const segsim_tape *tape, segsim_taped_kind kind, segsim_ns time) {
    return (segsim_taped){
        .time = time - segsim_min(time, tape->started) + tape->lead_in,
        .kind = kind,
        .buzzing = segsim_sim_buzzing(tape->sim),
        .keys = tape->keys,
    };
}

static void store(segsim_tape *tape, segsim_taped event, const void *bytes, const void *reply) {
    tape->full |= tape->event_count == SEGSIM_TAPE_EVENTS ||
                  tape->byte_count + event.count + event.reply_count > SEGSIM_TAPE_BYTES;
    if (tape->full) {
        return;
    }
    event.offset = (uint32_t)tape->byte_count;
    memcpy(tape->bytes + event.offset, bytes, event.count);
    memcpy(tape->bytes + event.offset + event.count, reply, event.reply_count);
    tape->byte_count += (size_t)event.count + event.reply_count;

    /* A transaction is known only at its end, and keys may have moved since its start. */
    size_t place = tape->event_count++;
    for (; place && tape->events[place - 1].time > event.time; place--) {
        tape->events[place] = tape->events[place - 1];
    }
    tape->events[place] = event;
}

static void add(segsim_tape *tape, segsim_taped event, const void *bytes, const void *reply) {
    if (tape->picture_is_current && !tape->picture_is_taped) {
        segsim_taped shown = event;
        shown.kind = SEGSIM_TAPED_PICTURE;
        shown.count = sizeof tape->picture;
        shown.reply_count = 0;
        store(tape, shown, &tape->picture, "");
        tape->picture_is_taped = true;
    }
    store(tape, event, bytes, reply);
}

static void note_keys_at(segsim_tape *tape, segsim_ns time) {
    if (segsim_sim_held_keys(tape->sim) != tape->keys) {
        tape->keys = segsim_sim_held_keys(tape->sim);
        add(tape, event_at(tape, SEGSIM_TAPED_KEYS, time), "", "");
    }
}

void segsim_tape_note_keys(segsim_tape *tape) {
    note_keys_at(tape, segsim_sim_now(tape->sim));
}

static void on_transaction(void *context, const segsim_transaction *transaction) {
    segsim_tape *tape = context;
    if (!tape->in_step) {
        segsim_taped event = event_at(tape, SEGSIM_TAPED_TRANSACTION, transaction->start);
        event.count = (uint16_t)segsim_kept(transaction->host_count);
        event.reply_count = (uint16_t)segsim_kept(transaction->chip_count);
        add(tape, event, transaction->host, transaction->chip);
    }
}

static void on_frame(void *context, segsim_ns time, const segsim_frame *frame) {
    segsim_tape *tape = context;
    if (memcmp(frame->lit, tape->last_lit, sizeof frame->lit) != 0 ||
        frame->pulse_cycles != tape->last_pulse) {
        memcpy(tape->last_lit, frame->lit, sizeof frame->lit);
        tape->last_pulse = frame->pulse_cycles;
        tape->picture_is_current = false;
    } else if (!tape->picture_is_current) {
        const segsim_board *board = segsim_sim_board(tape->sim);
        tape->picture = (segsim_picture){
            time,
            segsim_read_panel(board, frame),
            (uint8_t)(frame->pulse_cycles * SEGSIM_SLOT_STEPS / board->chip->slot_cycles),
            segsim_sim_buzzing(tape->sim),
        };
        tape->picture_is_current = true;
        tape->picture_is_taped = false;
    }
    note_keys_at(tape, time); /* a scenario presses keys without telling */
}

static void on_clock(void *context, segsim_ns time, segsim_levels levels) {
    segsim_tape *tape = context;
    if ((levels & SEGSIM_BUS_CLK) && !tape->in_step) {
        if (time > tape->clock_rose) {
            tape->shortest_clock = segsim_min(tape->shortest_clock, time - tape->clock_rose);
        }
        tape->clock_rose = time;
    }
}

static void add_command(segsim_tape *tape, const uint8_t *bytes, size_t count) {
    store(tape, (segsim_taped){.kind = SEGSIM_TAPED_TRANSACTION, .count = (uint16_t)count}, bytes,
          "");
}

void segsim_tape_start_afresh(segsim_tape *tape) {
    const segsim_spec *spec = segsim_sim_board(tape->sim)->chip;
    const segsim_registers chip = segsim_sim_registers(tape->sim);
    tape->event_count = 0;
    tape->byte_count = 0;
    tape->full = false;
    tape->started = segsim_sim_now(tape->sim);
    tape->lead_in = time_to_restore_state;
    tape->keys = 0;
    tape->picture_is_taped = false;

    uint8_t write[1 + SEGSIM_MAX_RAM] = {SEGSIM_COMMAND_ADDRESS};
    memcpy(write + 1, chip.ram, sizeof chip.ram);
    const uint8_t display =
        SEGSIM_COMMAND_DISPLAY | (chip.display_on ? SEGSIM_DISPLAY_ON : 0) | chip.brightness;
    if (segsim_spec_has_modes(spec)) {
        add_command(tape, &(uint8_t){(uint8_t)(chip.grids - spec->min_grids)}, 1);
    }
    add_command(tape, &(uint8_t){SEGSIM_COMMAND_DATA}, 1);
    add_command(tape, write, 1 + segsim_spec_ram_size(spec));
    add_command(tape, &display, 1);
    if (chip.fixed_address) {
        add_command(tape, &(uint8_t){SEGSIM_COMMAND_DATA | SEGSIM_DATA_FIXED}, 1);
    }
    segsim_tape_note_keys(tape);
}

static segsim_ram_fill fill_of(const segsim_sim *sim) {
    const segsim_registers chip = segsim_sim_registers(sim);
    const size_t size = segsim_spec_ram_size(segsim_sim_board(sim)->chip);
    if (memcmp(chip.ram, chip.ram + 1, size - 1) != 0) {
        return SEGSIM_RAM_RANDOM;
    }
    return chip.ram[0] ? SEGSIM_RAM_ONES : SEGSIM_RAM_ZERO;
}

void segsim_tape_watch(segsim_tape *tape, segsim_sim *sim) {
    *tape = (segsim_tape){
        .events = tape->events,
        .bytes = tape->bytes,
        .ram_fill = fill_of(sim),
        .shortest_clock = SEGSIM_NEVER,
        .clock_rose = SEGSIM_NEVER,
        .sim = sim,
        .observer = {.context = tape,
                     .pins = SEGSIM_BUS_CLK,
                     .on_pins = on_clock,
                     .on_frame = on_frame,
                     .on_transaction = on_transaction},
    };
    segsim_sim_observe(sim, &tape->observer);
    /* A capture's chip may have been running before. */
    const segsim_registers chip = segsim_sim_registers(sim);
    if (chip.display_on || chip.grids != segsim_sim_board(sim)->chip->max_grids) {
        segsim_tape_start_afresh(tape);
    }
}

void segsim_tape_begin_step(segsim_tape *tape, const char *json) {
    segsim_taped event = event_at(tape, SEGSIM_TAPED_STEP, segsim_sim_now(tape->sim));
    event.count = (uint16_t)(strlen(json) + 1);
    add(tape, event, json, "");
    tape->in_step = true;
}

void segsim_tape_end_step(segsim_tape *tape) {
    tape->in_step = false;
}

void segsim_tape_mark_end(segsim_tape *tape) {
    tape->picture.steady_at = segsim_sim_now(tape->sim);
    tape->picture.buzzing = segsim_sim_buzzing(tape->sim);
    tape->picture_is_taped = false;
    add(tape, event_at(tape, SEGSIM_TAPED_END, segsim_sim_now(tape->sim)), "", "");
}
