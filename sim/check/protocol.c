#include "sim/check/protocol.h"

#include "sim/base/units.h"

void segsim_protocol_start(segsim_protocol *protocol, const segsim_engine *engine,
                           bool unknown_past, segsim_findings *findings) {
    *protocol = (segsim_protocol){
        .engine = engine,
        .findings = findings,
        .addressing_known = !unknown_past,
        .timer_known = !unknown_past,
    };
}

static segsim_registers registers_of(const segsim_protocol *protocol) {
    return protocol->engine->ops->registers(protocol->engine);
}

static bool is_address(uint8_t command) {
    return (command & SEGSIM_COMMAND_KIND) == SEGSIM_COMMAND_ADDRESS;
}

static bool is_bad_address(const segsim_spec *spec, uint8_t command) {
    return is_address(command) && (command & SEGSIM_ADDRESS_BITS) >= segsim_spec_ram_size(spec);
}

/* In the datasheet's seconds, whatever the oscillator's real frequency. */
static segsim_quantity_text nominal_time(const segsim_spec *spec, uint32_t cycles) {
    return segsim_format_duration(segsim_time_of_cycle(cycles, spec->oscillator_hz));
}

static void check_beep_end(segsim_protocol *protocol, uint8_t command, segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    const segsim_registers chip = registers_of(protocol);
    if (chip.buzzer_timer < chip.buzzer_limit && protocol->timer_known) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_BUZZER_CUT, now,
                     "Command %02X has buzzer bits 00, and ended a beep of %s after %s.", command,
                     nominal_time(spec, chip.buzzer_limit).text,
                     nominal_time(spec, chip.buzzer_timer).text);
    }
}

/* The datasheet lets a host keep a beep's bits in its later commands, and such a host does not know
 * when the beep ends. Any other command with a length asks for a new beep. */
static void check_second_beep(segsim_protocol *protocol, uint8_t command, segsim_ns now) {
    const segsim_registers chip = registers_of(protocol);
    const bool sounding = chip.buzzer_timer < chip.buzzer_limit;
    const bool same_length = (command & SEGSIM_DATA_BUZZER) == protocol->beep;
    protocol->beep_echoed = same_length && (protocol->beep_echoed || sounding);
    if (!protocol->beep_echoed && !(same_length && (command & SEGSIM_DATA_READ))) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_BUZZER_NOT_CLEARED, now,
                     "Command %02X asks for a beep, but the timer still holds %s from the last "
                     "one, so the beep is short or silent.",
                     command, nominal_time(protocol->engine->spec, chip.buzzer_timer).text);
    }
}

static void check_beep(segsim_protocol *protocol, uint8_t command, segsim_ns now) {
    const uint8_t bits = command & SEGSIM_DATA_BUZZER;
    if (bits == SEGSIM_BUZZER_HOLD) {
        return;
    }
    if (protocol->beep == SEGSIM_BUZZER_OFF) {
        protocol->beep_echoed = false;
    } else if (bits == SEGSIM_BUZZER_OFF) {
        check_beep_end(protocol, command, now);
    } else {
        check_second_beep(protocol, command, now);
    }
    protocol->timer_known |= bits == SEGSIM_BUZZER_OFF;
    protocol->beep = bits;
}

static void check_command(segsim_protocol *protocol, uint8_t command, segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    const char *fault = segsim_command_fault(spec, command);
    if (fault) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_UNDOCUMENTED_COMMAND, now,
                     "Command %02X is not in the %s's datasheet: it %s.", command, spec->name,
                     fault);
    }
    if (is_bad_address(spec, command)) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_BAD_ADDRESS, now,
                     "Command %02X sets address %02X, but the %s's RAM ends at %02X, so data is "
                     "dropped.",
                     command, command & SEGSIM_ADDRESS_BITS, spec->name,
                     segsim_spec_ram_size(spec) - 1);
    }
    const segsim_payload payload = segsim_command_payload(spec, command);
    if (!is_address(command) && payload != SEGSIM_PAYLOAD_IGNORED) {
        protocol->addressing_known = true;
        protocol->read_mode = payload == SEGSIM_PAYLOAD_KEYS;
        protocol->reading = protocol->read_mode;
        if (spec->has_buzzer) {
            check_beep(protocol, command, now);
        }
    }
    protocol->overflowed = is_bad_address(spec, command);
}

static void check_first_data_byte(segsim_protocol *protocol, uint8_t command, uint8_t byte,
                                  segsim_ns now) {
    if (segsim_command_payload(protocol->engine->spec, command) == SEGSIM_PAYLOAD_IGNORED) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_EXTRA_BYTE, now,
                     "Byte %02X followed command %02X in one transaction, and was ignored.", byte,
                     command);
    } else if (!is_address(command)) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_UNADDRESSED_DATA, now,
                     "Byte %02X followed data command %02X in one transaction, so it was taken as "
                     "display data for address %02X.",
                     byte, command, registers_of(protocol).address);
    } else if (protocol->read_mode) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_WRITE_IN_READ_MODE, now,
                     "Display data followed address command %02X, but the last data command was a "
                     "key read.",
                     command);
    }
}

static void check_write(segsim_protocol *protocol, size_t byte_number, segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    const unsigned address = registers_of(protocol).address;
    if (address < segsim_spec_ram_size(spec)) {
        protocol->written |= (uint16_t)(1U << address);
    } else if (!protocol->overflowed && protocol->addressing_known) {
        protocol->overflowed = true;
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_ADDRESS_OVERFLOW, now,
                     "Data byte %zu of a write fell past the %s's last address, %02X, and was "
                     "dropped.",
                     byte_number, spec->name, segsim_spec_ram_size(spec) - 1);
    }
}

void segsim_protocol_host_byte(segsim_protocol *protocol, const segsim_transaction *transaction,
                               uint8_t byte, segsim_ns now) {
    const uint8_t command = transaction->host[0];
    if (transaction->host_count == 1) {
        check_command(protocol, command, now);
        return;
    }
    if (transaction->host_count == 2) {
        check_first_data_byte(protocol, command, byte, now);
    }
    if (segsim_command_payload(protocol->engine->spec, command) == SEGSIM_PAYLOAD_DISPLAY_DATA) {
        check_write(protocol, transaction->host_count - 1, now);
    }
}

void segsim_protocol_chip_byte(segsim_protocol *protocol, const segsim_transaction *transaction,
                               segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    if (transaction->chip_count == spec->keys.bytes + 1U) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_READ_OVERRUN, now,
                     "The host read byte %zu, but the %s has only %u key byte%s.",
                     transaction->chip_count, spec->name, spec->keys.bytes,
                     spec->keys.bytes == 1 ? "" : "s");
    }
}

static uint8_t reversed(uint8_t byte) {
    unsigned bits = (unsigned)(byte >> 4 | byte << 4);
    bits = (bits & 0xCC) >> 2 | (bits & 0x33) << 2;
    return (uint8_t)((bits & 0xAA) >> 1 | (bits & 0x55) << 1);
}

static bool makes_sense(const segsim_spec *spec, uint8_t command, bool has_data) {
    /* A fixed address is common enough to count as sense on any chip. */
    const bool fixed = command == (SEGSIM_COMMAND_DATA | SEGSIM_DATA_FIXED);
    return (fixed || !segsim_command_fault(spec, command)) && !is_bad_address(spec, command) &&
           (!has_data || is_address(command));
}

/* One odd command is a slip, however often it is sent. Different ones that make sense only
 * backwards, among few that do not, are a habit. */
static void check_bit_order(segsim_protocol *protocol, const segsim_transaction *transaction) {
    const segsim_spec *spec = protocol->engine->spec;
    const uint8_t command = transaction->host[0];
    const bool has_data = transaction->host_count > 1;
    if (!makes_sense(spec, reversed(command), has_data)) {
        protocol->nonsense_backwards++;
        return;
    }
    if (makes_sense(spec, command, has_data)) {
        return;
    }
    if (protocol->sense_only_backwards++ == 0) {
        protocol->first_backwards = command;
    }
    if (command != protocol->first_backwards &&
        protocol->sense_only_backwards > 2 * protocol->nonsense_backwards) {
        SEGSIM_RAISE(
            protocol->findings, SEGSIM_CHECK_BIT_ORDER, transaction->end,
            "The commands make sense only with their bits reversed: %02X and %02X would be "
            "%02X and %02X. The %s takes the %s significant bit first.",
            protocol->first_backwards, command, reversed(protocol->first_backwards),
            reversed(command), spec->name, spec->msb_first ? "most" : "least");
    }
}

void segsim_protocol_transaction(segsim_protocol *protocol, const segsim_transaction *transaction) {
    const segsim_spec *spec = protocol->engine->spec;
    const size_t data_count = transaction->host_count - 1;
    if (spec->ratings.demands_whole_writes && is_address(transaction->host[0]) &&
        data_count < segsim_spec_ram_size(spec) && protocol->addressing_known &&
        !registers_of(protocol).fixed_address) {
        SEGSIM_RAISE(protocol->findings, SEGSIM_CHECK_SHORT_WRITE, transaction->start,
                     "An auto-increment write had %zu data byte%s; the %s's datasheet demands %u.",
                     data_count, data_count == 1 ? "" : "s", spec->name,
                     segsim_spec_ram_size(spec));
    }
    check_bit_order(protocol, transaction);
    protocol->reading = false;
}
