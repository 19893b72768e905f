/* Puts the AVR behind the CPU interface. */
#include "sim/hosts/firmware/cpus/simavr/state.h"

#include <stdlib.h>
#include <string.h>

#include "sim/base/units.h"

enum {
    DEFAULT_CLOCK_HZ = 16000000,
    MIN_CLOCK_HZ = 10000,
    MAX_CLOCK_HZ = 100000000,
};

static segsim_ns now(const segsim_cpu *cpu) {
    const segsim_avr *avr = (const segsim_avr *)cpu;
    return segsim_avr_time_of(avr, avr->now);
}

static void wake_host(segsim_avr *avr, void *unit) {
    (void)unit;
    const segsim_ns asked_for = avr->events.list[avr->host_event].time;
    avr->ports.changes_early =
        2 * asked_for <= segsim_avr_time_of(avr, avr->now - 1) + segsim_avr_time_of(avr, avr->now);
    segsim_cpu_woke(&avr->cpu);
    avr->ports.changes_early = false;
}

static void wake_at(segsim_cpu *cpu, segsim_ns time) {
    segsim_avr *avr = (segsim_avr *)cpu;
    segsim_avr_schedule_time(avr, avr->host_event, time);
}

static void restart(segsim_avr *avr, segsim_ns time, segsim_avr_reset_cause cause) {
    const unsigned earlier_causes = cause == SEGSIM_AVR_POWER_ON ? 0 : segsim_avr_reset_causes(avr);
    memset(&avr->now, 0, sizeof *avr - offsetof(segsim_avr, now));
    memset(&avr->registers, 0, sizeof avr->registers);
    avr->events.next_due = SEGSIM_AVR_NEVER;
    segsim_avr_reset_core(avr);
    segsim_avr_start_clock(avr, time);
    avr->host_event = segsim_avr_add_event(avr, wake_host, NULL);
    segsim_avr_start_ports(avr);
    segsim_avr_start_pin_interrupts(avr);
    segsim_avr_start_timers(avr);
    segsim_avr_start_uarts(avr);
    segsim_avr_start_spi(avr);
    segsim_avr_start_twi(avr);
    segsim_avr_start_usi(avr);
    segsim_avr_start_usb(avr);
    segsim_avr_start_adc(avr);
    segsim_avr_start_eeprom(avr);
    segsim_avr_start_flash(avr);
    segsim_avr_start_watchdog(avr, earlier_causes | cause);
    segsim_avr_start_sleep(avr);
    segsim_avr_start_missing_features(avr);
}

static segsim_cpu_event run(segsim_cpu *cpu, segsim_ns until, segsim_error *error) {
    segsim_avr *avr = (segsim_avr *)cpu;
    avr->until = until;
    avr->end = segsim_avr_cycle_from(avr, until);
    segsim_avr_run_core(avr);
    if (avr->crash.fault) {
        avr->now = segsim_max(avr->now, avr->crash.cycle);
        segsim_avr_explain_crash(avr, error);
        return SEGSIM_CPU_CRASHED;
    }
    if (avr->watchdog.wants_reset) {
        restart(avr, now(cpu), SEGSIM_AVR_WATCHDOG_RESET);
        return SEGSIM_CPU_RESET;
    }
    return SEGSIM_CPU_PAUSED;
}

static bool power_cycle(segsim_cpu *cpu, segsim_ns time, segsim_error *error) {
    (void)error;
    segsim_avr *avr = (segsim_avr *)cpu;
    memset(avr->data, 0, avr->core.ramend + 1U);
    avr->wires = (segsim_avr_wires){0};
    restart(avr, time, SEGSIM_AVR_POWER_ON);
    return true;
}

static bool reset(segsim_cpu *cpu, segsim_ns time, segsim_error *error) {
    (void)error;
    segsim_avr *avr = (segsim_avr *)cpu;
    avr->wires = (segsim_avr_wires){0};
    restart(avr, time, SEGSIM_AVR_RESET_PIN);
    return true;
}

static void save(segsim_cpu *cpu, segsim_snapshot *snapshot) {
    segsim_avr *avr = (segsim_avr *)cpu;
    avr_t *core = &avr->core;
    SEGSIM_SAVE_MEMBERS(snapshot, avr, wires, waits);
    SEGSIM_SAVE_MEMBERS(snapshot, core, state, pc);
    segsim_snapshot_save(snapshot, avr->data, core->ramend + 1U);
    segsim_snapshot_save(snapshot, avr->image->eeprom, avr->part.model->eeprom_size);
    if (avr->can_program_flash) {
        segsim_snapshot_save(snapshot, core->flash, core->flashend + 1);
    }
}

static void destroy(segsim_cpu *cpu) {
    segsim_avr *avr = (segsim_avr *)cpu;
    segsim_avr_destroy_core(avr);
    segsim_image_free(avr->image);
    free(avr);
}

static const segsim_cpu_ops ops = {
    .run = run,
    .now = now,
    .power_cycle = power_cycle,
    .reset = reset,
    .set_level = segsim_avr_set_level,
    .clear_level = segsim_avr_clear_level,
    .set_voltage = segsim_avr_set_voltage,
    .input_arrived = segsim_avr_input_arrived,
    .wake_at = wake_at,
    .find_pin = segsim_avr_find_pin,
    .name_pin = segsim_avr_name_pin,
    .example_pins = {"PD2", "PD3", "PD4"},
    .describe_end = segsim_avr_describe_end,
    .save = save,
    .destroy = destroy,
};

static bool choose_clock(segsim_avr *avr, uint32_t named_hz, segsim_error *error) {
    const uint32_t own_hz = avr->image->clock_hz;
    const uint32_t unnamed_hz = own_hz ? own_hz : DEFAULT_CLOCK_HZ;
    avr->clock_hz = named_hz ? named_hz : unnamed_hz;
    return (avr->clock_hz >= MIN_CLOCK_HZ && avr->clock_hz <= MAX_CLOCK_HZ) ||
           SEGSIM_FAIL(error, "an MCU clock of %s is out of range; choose from %s to %s",
                       segsim_format_frequency(avr->clock_hz).text,
                       segsim_format_frequency(MIN_CLOCK_HZ).text,
                       segsim_format_frequency(MAX_CLOCK_HZ).text);
}

/* An Arduino's part is nearly always at the default clock, and other parts seldom are. */
static void note_assumed_clock(segsim_avr *avr, const segsim_options *options) {
    const segsim_avr_part *part = &avr->part;
    const bool is_arduino = part->has_boot_loader ||
                            (part->board && strcmp(*part->board->parts, *part->model->names) == 0);
    if (!options->clock_hz && !avr->image->clock_hz && !is_arduino) {
        segsim_cpu_add_note(&avr->cpu,
                            "The file names no clock, so the %s runs at %s. If F_CPU differs, "
                            "every time here is wrong; give it with --clock.",
                            avr->part.name, segsim_format_frequency(avr->clock_hz).text);
    }
}

static void note_guessed_part(segsim_avr *avr, const segsim_options *options) {
    if (!options->mcu && !*avr->image->part && strcmp(avr->part.name, "atmega328p") != 0) {
        segsim_cpu_add_note(&avr->cpu,
                            "The file names no MCU, but its start-up code is like that for the %s. "
                            "To choose another, add --mcu.",
                            avr->part.name);
    }
}

segsim_cpu *segsim_avr_create(segsim_image *image, const segsim_options *options,
                              segsim_error *error) {
    segsim_avr *avr = calloc(1, sizeof *avr);
    if (!avr) {
        segsim_image_free(image);
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    avr->image = image;
    if (!segsim_avr_choose_part(&avr->part, options->mcu, image, error) ||
        !choose_clock(avr, options->clock_hz, error) || !segsim_avr_create_core(avr, error)) {
        destroy(&avr->cpu);
        return NULL;
    }
    const segsim_avr_layout *layout = avr->layout = avr->part.model->layout;
    avr->can_program_flash = segsim_avr_holds_spm(avr);
    avr->cpu.ops = &ops;
    avr->cpu.name = avr->part.name;
    avr->cpu.i2c_data =
        segsim_avr_pin(layout->twi.control ? layout->twi.data_pin : layout->usi.in_pin);
    avr->cpu.i2c_clock =
        segsim_avr_pin(layout->twi.control ? layout->twi.clock_pin : layout->usi.clock_pin);
    restart(avr, 0, SEGSIM_AVR_POWER_ON);
    note_guessed_part(avr, options);
    note_assumed_clock(avr, options);
    return &avr->cpu;
}

void segsim_avr_step_through_waits(segsim_cpu *cpu) {
    ((segsim_avr *)cpu)->steps_through_waits = true;
}
