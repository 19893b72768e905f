#include "models/chip.h"

static void drive_scan_outputs(segsim_chip *chip) {
    const segsim_scan *scan = &chip->scan;
    chip->outputs.seg = scan->active_segs ^ segsim_inactive_segs(chip->spec);
    chip->outputs.grid = scan->active_grids ^ segsim_inactive_grids(chip->spec);
    chip->outputs.pad_grids = scan->grids;
    chip->outputs.buzz = chip->buzzer.level;
    chip->next_change = scan->next < chip->buzzer.next ? scan->next : chip->buzzer.next;
}

void segsim_chip_power_on(segsim_chip *chip, const segsim_spec *spec, const uint8_t *ram,
                          unsigned bus_levels) {
    *chip = (segsim_chip){.spec = spec, .outputs.dout = true};
    segsim_serial_power_on(&chip->serial, bus_levels);
    segsim_control_power_on(&chip->control, spec, ram);
    segsim_scan_power_on(&chip->scan, spec, &chip->control);
    segsim_buzzer_power_on(&chip->buzzer);
    drive_scan_outputs(chip);
}

static void take_command(segsim_chip *chip) {
    const segsim_spec *spec = chip->spec;
    segsim_control_command(&chip->control, spec, chip->serial.byte);
    if (chip->control.payload == SEGSIM_PAYLOAD_KEYS) {
        uint8_t bytes[SEGSIM_MAX_KEY_BYTES];
        segsim_keys_encode(&spec->keys, chip->scan.keys, bytes);
        segsim_serial_reply(&chip->serial, spec, bytes, spec->keys.bytes);
    }
    chip->command_waiting = true;
    chip->next_change = chip->cycle + 1;
}

void segsim_chip_set_bus(segsim_chip *chip, unsigned levels) {
    switch (segsim_serial_edge(&chip->serial, chip->spec, levels)) {
    case SEGSIM_SERIAL_GOT_COMMAND:
        take_command(chip);
        break;
    case SEGSIM_SERIAL_GOT_DATA:
        segsim_control_data(&chip->control, chip->spec, chip->serial.byte);
        break;
    case SEGSIM_SERIAL_NOTHING:
        break;
    }
    chip->outputs.dout = !chip->serial.pulling;
}

void segsim_chip_set_k(segsim_chip *chip, unsigned levels) {
    const unsigned present = (1U << chip->spec->keys.k_lines) - 1;
    chip->active_k = (levels ^ segsim_inactive_k(chip->spec)) & present;
}

static void oscillator_edge(segsim_chip *chip) {
    if (chip->command_waiting || chip->buzzer.next == chip->cycle) {
        segsim_buzzer_advance(&chip->buzzer, &chip->control, chip->cycle);
    }
    if (chip->command_waiting) {
        segsim_scan_sync(&chip->scan, chip->spec, &chip->control, chip->cycle);
        chip->control.restart_scan = false;
        chip->control.clear_buzzer = false;
        chip->command_waiting = false;
    }
    if (chip->scan.next == chip->cycle) {
        segsim_scan_advance(&chip->scan, chip->spec, &chip->control, chip->active_k);
    }
    drive_scan_outputs(chip);
}

void segsim_chip_run(segsim_chip *chip, uint64_t cycle) {
    chip->cycle = cycle;
    if (cycle == chip->next_change) {
        oscillator_edge(chip);
    }
}

void segsim_chip_skip(segsim_chip *chip, uint64_t cycles) {
    chip->cycle += cycles;
    if (!chip->control.scan_stopped) {
        chip->scan.next += cycles;
        chip->scan.slot_end += cycles;
        chip->next_change += cycles;
    }
}

segsim_registers segsim_chip_registers(const segsim_chip *chip) {
    const segsim_control *control = &chip->control;
    segsim_registers registers = {
        .grids = control->grids,
        .brightness = control->brightness,
        .address = control->address,
        .fixed_address = control->fixed_address,
        .display_on = control->display_on,
        .scan_stopped = control->scan_stopped,
        .keys = chip->scan.keys,
        .buzzer_limit = control->buzzer_limit,
        .buzzer_timer = segsim_buzzer_timer(&chip->buzzer, chip->cycle),
    };
    for (unsigned i = 0; i < SEGSIM_MAX_RAM; i++) {
        registers.ram[i] = control->ram[i];
    }
    return registers;
}
