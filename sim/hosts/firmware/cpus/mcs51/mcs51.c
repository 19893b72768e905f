#include "sim/hosts/firmware/cpus/mcs51/mcs51.h"

#include <stdlib.h>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/hosts/firmware/cpus/mcs51/choice.h"
#include "sim/hosts/firmware/cpus/mcs51/decode.h"
#include "sim/hosts/firmware/cpus/mcs51/guess.h"
#include "sim/hosts/firmware/cpus/mcs51/parts/list.h"
#include "sim/hosts/firmware/cpus/mcs51/pin_names.h"
#include "sim/hosts/firmware/cpus/mcs51/run.h"
#include "sim/hosts/firmware/cpus/mcs51/state.h"

static segsim_mcs51_pins pins_of(segsim_cpu_pin pin) {
    return (segsim_mcs51_pins)pin.mask << 8 * pin.port;
}

static segsim_cpu_event run(segsim_cpu *cpu, segsim_ns until, segsim_error *error) {
    return segsim_mcs51_run((segsim_mcs51 *)cpu, until, error);
}

static segsim_ns now(const segsim_cpu *cpu) {
    return segsim_mcs51_time(&((const segsim_mcs51 *)cpu)->clock);
}

static bool power_cycle(segsim_cpu *cpu, segsim_ns time, segsim_error *error) {
    (void)error;
    segsim_mcs51_reset((segsim_mcs51 *)cpu, SEGSIM_MCS51_POWER_ON, time);
    return true;
}

static bool reset(segsim_cpu *cpu, segsim_ns time, segsim_error *error) {
    (void)error;
    segsim_mcs51_reset((segsim_mcs51 *)cpu, SEGSIM_MCS51_RESET_PIN, time);
    return true;
}

static void set_level(segsim_cpu *cpu, segsim_cpu_pin pin, bool high) {
    segsim_mcs51_set_outside((segsim_mcs51 *)cpu, pins_of(pin), true, high);
}

static void clear_level(segsim_cpu *cpu, segsim_cpu_pin pin) {
    segsim_mcs51_set_outside((segsim_mcs51 *)cpu, pins_of(pin), false, false);
}

static bool set_voltage(segsim_cpu *cpu, segsim_cpu_pin pin, uint32_t millivolts,
                        segsim_error *error) {
    segsim_mcs51 *mcu = (segsim_mcs51 *)cpu;
    segsim_mcs51_pins inputs = 0;
    for (size_t i = 0; i < SEGSIM_MCS51_ANALOG_INPUTS; i++) {
        inputs |= mcu->part->analog_inputs[i];
    }
    if (!(inputs & pins_of(pin))) {
        char known[128] = "";
        segsim_mcs51_list_pins(known, sizeof known, inputs);
        return SEGSIM_FAIL(error, "%s is no analog input; the %s has %s",
                           segsim_mcs51_name_pin(cpu, pin).text, cpu->name,
                           inputs ? known : "no ADC");
    }
    segsim_cpu_check_voltage(cpu, pin, millivolts, mcu->supply_mv);
    mcu->ports.with_voltage |= pins_of(pin);
    mcu->ports.millivolts[segsim_cpu_pin_number(pin)] = millivolts;
    return true;
}

static void input_arrived(segsim_cpu *cpu) {
    segsim_mcs51_update_timers((segsim_mcs51 *)cpu);
    segsim_mcs51_set_up_uarts((segsim_mcs51 *)cpu);
}

static void wake_host(segsim_mcs51 *mcu) {
    segsim_cpu_woke(&mcu->cpu);
}

static void wake_at(segsim_cpu *cpu, segsim_ns time) {
    segsim_mcs51_set_alarm_by_time(&((segsim_mcs51 *)cpu)->clock, SEGSIM_MCS51_ALARM_HOST, time,
                                   wake_host);
}

static void describe_end(const segsim_cpu *cpu, char *text, size_t size) {
    segsim_mcs51_describe_end((const segsim_mcs51 *)cpu, text, size);
}

static void save(segsim_cpu *cpu, segsim_snapshot *snapshot) {
    segsim_mcs51 *mcu = (segsim_mcs51 *)cpu;
    const size_t writable_flash = mcu->part->writes_flash ? mcu->part->flash_size : 0;
    segsim_snapshot_save(snapshot, &mcu->core,
                         offsetof(segsim_mcs51, xram) - offsetof(segsim_mcs51, core));
    segsim_mcs51_memory_save(&mcu->xram, snapshot);
    segsim_mcs51_memory_save(&mcu->eeprom, snapshot);
    segsim_snapshot_save(snapshot, mcu->flash.bytes, writable_flash);
    segsim_snapshot_save(snapshot, mcu->flash.opcodes, writable_flash);
}

static void destroy(segsim_cpu *cpu) {
    free(cpu);
}

static const segsim_cpu_ops ops = {
    .run = run,
    .now = now,
    .power_cycle = power_cycle,
    .reset = reset,
    .set_level = set_level,
    .clear_level = clear_level,
    .set_voltage = set_voltage,
    .input_arrived = input_arrived,
    .wake_at = wake_at,
    .find_pin = segsim_mcs51_find_pin,
    .name_pin = segsim_mcs51_name_pin,
    .example_pins = {"P1.0", "P1.1", "P1.2"},
    .describe_end = describe_end,
    .save = save,
    .destroy = destroy,
};

/* Spreads the part's description over tables that are quick to look up. */
static void build_lookup_tables(segsim_mcs51 *mcu) {
    const segsim_mcs51_timing *timing = mcu->part->timing;
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const unsigned cycles =
            timing->cycles[opcode >> 4][segsim_mcs51_column_of((uint8_t)opcode)];
        const unsigned more = timing->taken_branch > cycles ? timing->taken_branch - cycles : 0;
        mcu->clocks[opcode] = (uint8_t)(cycles * timing->clocks_per_cycle);
        mcu->taken_clocks[opcode] = (uint8_t)(more * timing->clocks_per_cycle);
    }
    for (unsigned address = 0; address < SFR_COUNT; address++) {
        mcu->registers[address] = segsim_mcs51_find_register(mcu->part, address);
    }
    mcu->cpu.name = mcu->part->name;
    mcu->cpu.i2c_clock = segsim_mcs51_cpu_pin(mcu->part->i2c_clock);
    mcu->cpu.i2c_data = segsim_mcs51_cpu_pin(mcu->part->i2c_data);
}

static bool choose_supply(segsim_mcs51 *mcu, const segsim_options *options, segsim_error *error) {
    const char *own = options->electrics[SEGSIM_ELECTRIC_HOST_VOLTAGE];
    const char *given = own ? own : options->electrics[SEGSIM_ELECTRIC_SUPPLY];
    mcu->supply_mv = SEGSIM_USUAL_SUPPLY_MV;
    return !given || segsim_parse_voltage(given, &mcu->supply_mv, error);
}

static bool set_up(segsim_mcs51 *mcu, const char *bytes, size_t size, const segsim_options *options,
                   segsim_error *error) {
    if (!segsim_mcs51_load_image(&mcu->flash, bytes, size, options->mcu != NULL, error) ||
        !segsim_mcs51_choose_part(mcu, options, error) || !choose_supply(mcu, options, error)) {
        return false;
    }
    mcu->cpu.ops = &ops;
    mcu->eeprom.blank = SEGSIM_MCS51_ERASED;
    build_lookup_tables(mcu);
    segsim_mcs51_cancel_alarm(&mcu->clock, SEGSIM_MCS51_ALARM_PAUSE);
    return power_cycle(&mcu->cpu, 0, error);
}

segsim_cpu *segsim_mcs51_create(const char *bytes, size_t size, const segsim_options *options,
                                segsim_error *error) {
    segsim_mcs51 *mcu = calloc(1, sizeof *mcu);
    if (!mcu) {
        segsim_error_set(error, "out of memory");
        return NULL;
    }
    if (!set_up(mcu, bytes, size, options, error)) {
        free(mcu);
        return NULL;
    }
    return &mcu->cpu;
}

bool segsim_is_mcs51_hex(const char *bytes, size_t size) {
    segsim_error ignored;
    segsim_mcs51_survey survey;
    segsim_mcs51_image *image = malloc(sizeof *image);
    const bool is_program = image && segsim_mcs51_load_image(image, bytes, size, false, &ignored) &&
                            segsim_mcs51_survey_image(&survey, image, &ignored) &&
                            segsim_mcs51_is_program(image, &survey);
    free(image);
    return is_program;
}

bool segsim_mcs51_has_part(const char *name) {
    return segsim_mcs51_find_part(name) != NULL;
}

void segsim_mcs51_list_parts(char *buffer, size_t size) {
    for (const segsim_mcs51_part *const *part = segsim_mcs51_parts; *part; part++) {
        segsim_append_item(buffer, size, (*part)->name);
    }
}
