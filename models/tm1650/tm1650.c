#include "models/tm1650/tm1650.h"

#include "models/tm1650/command.h"
#include "models/tm1650/keys.h"

/* In oscillator cycles. */
enum {
    SLOT = 256,
    PULSE_START = 16,
    CYCLES_PER_LEVEL = 28,
    SCAN = 5 * SEGSIM_TM1650_DIGITS * SLOT,
    KEY_PULSE = 4,
    KEY_SCAN_START = SCAN - SEGSIM_TM1650_DIGITS * KEY_PULSE,
};

enum {
    POINT = 0x80,
    WAKING_KEYS = 0x0F | 0x0F << 7 | 0x0F << 14 | 0x0F << 21, /* KI1 to KI4 */
};

typedef struct tm1650 {
    segsim_engine base;

    /* The bus side. */
    segsim_serial serial;
    uint8_t command; /* that waits for its second byte; 0 for none */
    uint8_t ram[SEGSIM_TM1650_DIGITS];
    uint8_t control;

    /* The oscillator's side. */
    bool scanning;
    uint64_t scan_start; /* a cycle at position 0 */
    uint8_t slot_segs;
    unsigned pulse_end; /* in the slot */
    unsigned ki;
    segsim_keys samples;
    uint8_t last_result;
    uint8_t key_code;
    bool key_interrupt;
} tm1650;

static void power_on(segsim_engine *engine, const uint8_t *ram, unsigned bus_levels) {
    tm1650 *chip = (tm1650 *)engine;
    *chip = (tm1650){.base = *engine, .key_code = engine->spec->keys.idle};
    engine->cycle = 0;
    engine->next_change = SEGSIM_NEVER;
    engine->outputs =
        (segsim_outputs){.grid = UINT16_MAX, .pad_grids = SEGSIM_TM1650_DIGITS, .dout = true};
    segsim_serial_power_on(&chip->serial, bus_levels);
    for (unsigned i = 0; i < SEGSIM_TM1650_DIGITS; i++) {
        chip->ram[i] = ram[i];
    }
}

static void take_command(tm1650 *chip, uint8_t command) {
    chip->command = command;
    if (segsim_tm1650_is(command, SEGSIM_TM1650_READ)) {
        segsim_serial_reply(&chip->serial, chip->base.spec, &chip->key_code);
        chip->key_interrupt = false;
    }
}

static void take_data(tm1650 *chip, uint8_t byte) {
    if (chip->command == SEGSIM_TM1650_CONTROL) {
        chip->control = byte;
        chip->key_interrupt = chip->key_interrupt && (byte & SEGSIM_TM1650_ON);
    } else if (segsim_tm1650_is(chip->command, SEGSIM_TM1650_WRITE)) {
        chip->ram[segsim_tm1650_digit(chip->command)] = byte;
    }
    chip->command = 0;
}

static void set_bus(segsim_engine *engine, unsigned levels) {
    tm1650 *chip = (tm1650 *)engine;
    const segsim_serial_event event = segsim_serial_edge(&chip->serial, engine->spec, levels);
    engine->outputs.dout = !chip->serial.pulling;
    if (event != SEGSIM_SERIAL_NOTHING) {
        (event == SEGSIM_SERIAL_GOT_COMMAND ? take_command : take_data)(chip, chip->serial.byte);
        engine->next_change = engine->cycle + 1;
    }
}

static void set_k(segsim_engine *engine, unsigned levels) {
    ((tm1650 *)engine)->ki = levels;
}

static uint8_t brightness_of(const tm1650 *chip) {
    return segsim_tm1650_brightness(chip->control >> SEGSIM_TM1650_LEVEL_SHIFT);
}

static void end_key_scan(tm1650 *chip) {
    const segsim_keys heeded = (chip->control & SEGSIM_TM1650_STANDBY) ? WAKING_KEYS : UINT32_MAX;
    const uint8_t result = segsim_tm1650_scan_result(chip->samples & heeded, chip->key_code);
    if (result == chip->last_result && result) {
        chip->key_interrupt |= result != chip->key_code;
        chip->key_code = result;
        chip->control &= (uint8_t)~SEGSIM_TM1650_STANDBY;
    } else if (result == chip->last_result) {
        chip->key_code &= (uint8_t)~SEGSIM_TM1650_HELD;
    }
    chip->last_result = result;
    chip->samples = 0;
}

/* `elapsed` is the position, or SCAN in place of 0. KI is sampled as each DIG's pulse ends. */
static void sample_keys(tm1650 *chip, unsigned elapsed) {
    if (elapsed > KEY_SCAN_START && elapsed % KEY_PULSE == 0) {
        const unsigned digit = (elapsed - KEY_SCAN_START) / KEY_PULSE - 1;
        chip->samples |= chip->ki << SEGSIM_TM1650_KI_LINES * digit;
    }
    if (elapsed == SCAN) {
        end_key_scan(chip);
    }
}

/* Both return the next position at which the pins may change. */
static unsigned drive_key_scan(tm1650 *chip, unsigned position) {
    const unsigned digit = (position - KEY_SCAN_START) / KEY_PULSE;
    chip->base.outputs.seg = 0;
    chip->base.outputs.grid = (uint16_t)(UINT16_MAX << SEGSIM_TM1650_DIGITS | 1U << digit);
    return KEY_SCAN_START + (digit + 1) * KEY_PULSE;
}

static unsigned drive_slot(tm1650 *chip, unsigned position) {
    const unsigned digit = position / SLOT % SEGSIM_TM1650_DIGITS;
    const unsigned cycle = position % SLOT;
    if (cycle == 0) {
        chip->slot_segs = chip->ram[digit];
        chip->pulse_end = PULSE_START + CYCLES_PER_LEVEL * (brightness_of(chip) + 1U);
    }
    if (chip->control & SEGSIM_TM1650_STANDBY) {
        chip->slot_segs = 0;
        chip->pulse_end = 0;
    }
    if (chip->control & SEGSIM_TM1650_SEVEN_SEGMENT) {
        chip->slot_segs &= (uint8_t)~POINT;
    }
    const bool pulses = cycle >= PULSE_START && cycle < chip->pulse_end;
    chip->base.outputs.seg = chip->slot_segs;
    chip->base.outputs.grid = (uint16_t) ~((unsigned)pulses << digit);
    const unsigned after_start = pulses ? chip->pulse_end : SLOT;
    const unsigned next = position - cycle + (cycle < PULSE_START ? PULSE_START : after_start);
    return next < KEY_SCAN_START ? next : KEY_SCAN_START;
}

static void advance_scan(tm1650 *chip) {
    segsim_engine *engine = &chip->base;
    if (chip->scanning) {
        sample_keys(chip, (unsigned)(engine->cycle - chip->scan_start));
    }
    if (!chip->scanning || engine->cycle - chip->scan_start == SCAN) {
        chip->scanning = true;
        chip->scan_start = engine->cycle;
    }
    const unsigned position = (unsigned)(engine->cycle - chip->scan_start);
    engine->next_change = chip->scan_start +
                          (position < KEY_SCAN_START ? drive_slot : drive_key_scan)(chip, position);
}

static void stop_scan(tm1650 *chip) {
    chip->scanning = false;
    chip->samples = 0;
    chip->last_result = 0;
    chip->base.outputs.seg = 0;
    chip->base.outputs.grid = UINT16_MAX;
    chip->base.next_change = SEGSIM_NEVER;
}

static void run(segsim_engine *engine, uint64_t until) {
    tm1650 *chip = (tm1650 *)engine;
    engine->cycle = until < engine->next_change ? until : engine->next_change;
    if (engine->cycle == engine->next_change) {
        ((chip->control & SEGSIM_TM1650_ON) ? advance_scan : stop_scan)(chip);
        const bool kp_is_high =
            (chip->control & SEGSIM_TM1650_SEVEN_SEGMENT) && !chip->key_interrupt;
        engine->outputs.seg_pull_ups = kp_is_high ? POINT : 0;
    }
}

static void skip(segsim_engine *engine, uint64_t cycles) {
    tm1650 *chip = (tm1650 *)engine;
    engine->cycle += cycles;
    if (chip->scanning) {
        chip->scan_start += cycles;
        engine->next_change += cycles;
    }
}

static segsim_registers read_registers(const segsim_engine *engine) {
    const tm1650 *chip = (const tm1650 *)engine;
    const bool on = chip->control & SEGSIM_TM1650_ON;
    const bool standby = chip->control & SEGSIM_TM1650_STANDBY;
    segsim_registers registers = {
        .grids = SEGSIM_TM1650_DIGITS,
        .brightness = brightness_of(chip),
        .display_on = on && !standby,
        .keys = segsim_tm1650_keys_of(chip->key_code),
        .own[SEGSIM_TM1650_OWN_ON] = on,
        .own[SEGSIM_TM1650_OWN_STANDBY] = standby,
        .own[SEGSIM_TM1650_OWN_SEVEN_SEGMENT] = (chip->control & SEGSIM_TM1650_SEVEN_SEGMENT) != 0,
        .own[SEGSIM_TM1650_OWN_KEY_INTERRUPT] = chip->key_interrupt,
        .own[SEGSIM_TM1650_OWN_KEY_CODE] = chip->key_code,
        .own[SEGSIM_TM1650_OWN_LAST_RESULT] = chip->last_result,
    };
    for (unsigned i = 0; i < SEGSIM_TM1650_DIGITS; i++) {
        registers.ram[i] = chip->ram[i];
    }
    return registers;
}

const segsim_engine_ops segsim_tm1650_model = {
    .power_on = power_on,
    .set_bus = set_bus,
    .set_k = set_k,
    .run = run,
    .skip = skip,
    .skips = true,
    .serial_offset = offsetof(tm1650, serial),
    .registers = read_registers,
    .size = sizeof(tm1650),
};
