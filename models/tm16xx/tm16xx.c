#include "models/tm16xx/tm16xx.h"

#include "models/tm16xx/buzzer.h"
#include "models/tm16xx/scan.h"

typedef struct tm16xx {
    segsim_engine base;
    unsigned active_k;
    bool command_waiting; /* the oscillator's side has yet to see a command */
    segsim_serial serial;
    segsim_control control;
    segsim_scan scan;
    segsim_buzzer buzzer;
} tm16xx;

static void drive_scan_outputs(tm16xx *chip) {
    const segsim_scan *scan = &chip->scan;
    segsim_outputs *outputs = &chip->base.outputs;
    outputs->seg = scan->active_segs ^ segsim_inactive_segs(chip->base.spec);
    outputs->grid = scan->active_grids ^ segsim_inactive_grids(chip->base.spec);
    outputs->pad_grids = scan->grids;
    outputs->buzz = chip->buzzer.level;
    chip->base.next_change = scan->next < chip->buzzer.next ? scan->next : chip->buzzer.next;
}

static void power_on(segsim_engine *engine, const uint8_t *ram, unsigned bus_levels) {
    tm16xx *chip = (tm16xx *)engine;
    *chip = (tm16xx){.base = *engine};
    engine->cycle = 0;
    engine->outputs.dout = true;
    segsim_serial_power_on(&chip->serial, bus_levels);
    segsim_control_power_on(&chip->control, engine->spec, ram);
    segsim_scan_power_on(&chip->scan, engine->spec, &chip->control);
    segsim_buzzer_power_on(&chip->buzzer);
    drive_scan_outputs(chip);
}

static void take_command(tm16xx *chip) {
    const segsim_spec *spec = chip->base.spec;
    segsim_control_command(&chip->control, spec, chip->serial.byte);
    if (chip->control.payload == SEGSIM_PAYLOAD_KEYS) {
        uint8_t bytes[SEGSIM_MAX_KEY_BYTES];
        segsim_keys_encode(spec, chip->scan.keys, bytes);
        segsim_serial_reply(&chip->serial, spec, bytes);
    }
    chip->command_waiting = true;
    chip->base.next_change = chip->base.cycle + 1;
}

static void set_bus(segsim_engine *engine, unsigned levels) {
    tm16xx *chip = (tm16xx *)engine;
    const segsim_serial_event event = segsim_serial_edge(&chip->serial, engine->spec, levels);
    engine->outputs.dout = !chip->serial.pulling;
    if (event == SEGSIM_SERIAL_GOT_COMMAND) {
        take_command(chip);
    } else if (event == SEGSIM_SERIAL_GOT_DATA) {
        segsim_control_data(&chip->control, engine->spec, chip->serial.byte);
    }
}

static void set_k(segsim_engine *engine, unsigned levels) {
    const segsim_key_format *keys = &engine->spec->keys;
    const unsigned present = (1U << keys->k_lines) - (1U << keys->first_k);
    ((tm16xx *)engine)->active_k = (levels ^ segsim_inactive_k(engine->spec)) & present;
}

static void oscillator_edge(tm16xx *chip) {
    const uint64_t cycle = chip->base.cycle;
    if (chip->command_waiting || chip->buzzer.next == cycle) {
        segsim_buzzer_advance(&chip->buzzer, &chip->control, cycle);
    }
    if (chip->command_waiting) {
        segsim_scan_sync(&chip->scan, chip->base.spec, &chip->control, cycle);
        chip->control.restart_scan = false;
        chip->control.clear_buzzer = false;
        chip->command_waiting = false;
    }
    if (chip->scan.next == cycle) {
        segsim_scan_advance(&chip->scan, chip->base.spec, &chip->control, chip->active_k);
    }
    drive_scan_outputs(chip);
}

static void run(segsim_engine *engine, uint64_t until) {
    engine->cycle = until < engine->next_change ? until : engine->next_change;
    if (engine->cycle == engine->next_change) {
        oscillator_edge((tm16xx *)engine);
    }
}

static void skip(segsim_engine *engine, uint64_t cycles) {
    tm16xx *chip = (tm16xx *)engine;
    engine->cycle += cycles;
    if (!chip->control.scan_stopped) {
        chip->scan.next += cycles;
        chip->scan.slot_end += cycles;
        engine->next_change += cycles;
    }
}

static segsim_registers read_registers(const segsim_engine *engine) {
    const tm16xx *chip = (const tm16xx *)engine;
    const segsim_control *control = &chip->control;
    segsim_registers registers = {
        .grids = control->grids,
        .brightness = control->brightness,
        .display_on = control->display_on,
        .keys = chip->scan.keys,
        .buzzer_limit = control->buzzer_limit,
        .buzzer_timer = segsim_buzzer_timer(&chip->buzzer, engine->cycle),
        .own[SEGSIM_TM16XX_ADDRESS] = control->address,
        .own[SEGSIM_TM16XX_FIXED_ADDRESS] = control->fixed_address,
        .own[SEGSIM_TM16XX_SCAN_STOPPED] = control->scan_stopped,
    };
    for (unsigned i = 0; i < SEGSIM_MAX_RAM; i++) {
        registers.ram[i] = control->ram[i];
    }
    return registers;
}

const segsim_engine_ops segsim_tm16xx_model = {
    .power_on = power_on,
    .set_bus = set_bus,
    .set_k = set_k,
    .run = run,
    .skip = skip,
    .skips = true,
    .serial_offset = offsetof(tm16xx, serial),
    .registers = read_registers,
    .size = sizeof(tm16xx),
};
