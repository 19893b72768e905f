#include "sim/module/families/tm16xx/checks.h"

#include "models/tm16xx/command.h"
#include "models/tm16xx/tm16xx.h"
#include "sim/base/units.h"

static const char *data_command_fault(const segsim_spec *spec, uint8_t command) {
    if (command & SEGSIM_DATA_INVALID) {
        return "has bit 0 set, which is invalid";
    }
    if ((command & SEGSIM_DATA_READ) && !segsim_spec_has_keys(spec)) {
        return "reads keys, and this chip has none";
    }
    if ((command & SEGSIM_DATA_BUZZER) && !spec->has_buzzer) {
        return "has buzzer bits set, and this chip has no buzzer";
    }
    if ((command & SEGSIM_DATA_FIXED) && spec->ratings.lacks_fixed_address) {
        return "asks for a fixed address, which only related chips offer";
    }
    const unsigned known =
        SEGSIM_COMMAND_KIND | SEGSIM_DATA_BUZZER | SEGSIM_DATA_FIXED | SEGSIM_DATA_READ;
    return (command & ~known) ? "has bit 3 set, a test mode on related chips" : NULL;
}

/* Why this chip's datasheet does not allow a command, or NULL if it does. */
static const char *command_fault(const segsim_spec *spec, uint8_t command) {
    const unsigned grids = SEGSIM_FEWEST_MODE_GRIDS + (command & SEGSIM_MODE_GRIDS);
    unsigned known = SEGSIM_COMMAND_KIND;
    switch (command & SEGSIM_COMMAND_KIND) {
    case SEGSIM_COMMAND_MODE:
        if (!segsim_spec_has_modes(spec)) {
            return "sets a display mode, and this chip has only one";
        }
        if (grids < spec->min_grids || grids > spec->max_grids) {
            return "sets a display mode that only related chips have";
        }
        known |= SEGSIM_MODE_GRIDS;
        break;
    case SEGSIM_COMMAND_DATA:
        return data_command_fault(spec, command);
    case SEGSIM_COMMAND_DISPLAY:
        known |= SEGSIM_DISPLAY_ON | SEGSIM_DISPLAY_BRIGHTNESS;
        break;
    default:
        known |= SEGSIM_ADDRESS_BITS;
        break;
    }
    return (command & ~known) ? "has unused bits set" : NULL;
}

bool segsim_tm16xx_is_sensible(const segsim_spec *spec, uint8_t command, size_t host_count) {
    /* A fixed address is in wide use where it is not documented. */
    const bool known =
        command == (SEGSIM_COMMAND_DATA | SEGSIM_DATA_FIXED) || !command_fault(spec, command);
    return known && (host_count == 1 ||
                     segsim_command_payload(spec, command) == SEGSIM_PAYLOAD_DISPLAY_DATA);
}

static bool is_address(uint8_t command) {
    return (command & SEGSIM_COMMAND_KIND) == SEGSIM_COMMAND_ADDRESS;
}

static bool is_display(uint8_t command) {
    return (command & SEGSIM_COMMAND_KIND) == SEGSIM_COMMAND_DISPLAY;
}

static void blame(const segsim_protocol *protocol, segsim_diagnostic_id id) {
    segsim_diagnostics_blame(protocol->diagnostics, id, SEGSIM_HARM_CERTAIN);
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
    const segsim_registers chip = segsim_protocol_registers(protocol);
    if (chip.buzzer_timer < chip.buzzer_limit && protocol->timer_known) {
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_BUZZER_CUT, now,
                     "Command %02X has buzzer bits 00, and ended a beep of %s after %s.", command,
                     nominal_time(spec, chip.buzzer_limit).text,
                     nominal_time(spec, chip.buzzer_timer).text);
    }
}

/* The datasheet lets a host keep a beep's bits in its later commands, and such a host does not know
 * when the beep ends. Any other command with a length asks for a new beep. */
static void check_second_beep(segsim_protocol *protocol, uint8_t command, segsim_ns now) {
    const segsim_registers chip = segsim_protocol_registers(protocol);
    const bool sounding = chip.buzzer_timer < chip.buzzer_limit;
    const bool same_length = (command & SEGSIM_DATA_BUZZER) == protocol->beep;
    protocol->beep_echoed = same_length && (protocol->beep_echoed || sounding);
    if (!protocol->beep_echoed && !(same_length && (command & SEGSIM_DATA_READ))) {
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_BUZZER_NOT_CLEARED, now,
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

static void check_undocumented(segsim_protocol *protocol, uint8_t command, const char *fault,
                               segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    const bool first =
        !segsim_diagnostics_count(protocol->diagnostics, SEGSIM_DIAG_UNDOCUMENTED_COMMAND);
    SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_UNDOCUMENTED_COMMAND, now,
                 "Command %02X is not in the %s's datasheet: it %s.", command, spec->name, fault);
    segsim_diagnostic *diagnostic =
        segsim_diagnostics_get(protocol->diagnostics, SEGSIM_DIAG_UNDOCUMENTED_COMMAND);
    /* Drivers for several chips of the family send a mode or a fixed address to all of them. */
    const bool customary =
        command <= SEGSIM_MODE_GRIDS || segsim_command_is_sensible(spec, command);
    if (first && customary) {
        diagnostic->harm = SEGSIM_HARM_NONE;
    } else if (is_display(command) && !(command & SEGSIM_DISPLAY_ON)) {
        blame(protocol, SEGSIM_DIAG_UNDOCUMENTED_COMMAND);
    } else if (!customary) {
        segsim_diagnostics_blame(protocol->diagnostics, SEGSIM_DIAG_UNDOCUMENTED_COMMAND,
                                 SEGSIM_HARM_UNLIKELY);
    }
}

static void check_command(segsim_protocol *protocol, uint8_t command, segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    const char *fault = command_fault(spec, command);
    if (fault) {
        check_undocumented(protocol, command, fault, now);
    }
    if (is_bad_address(spec, command)) {
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_BAD_ADDRESS, now,
                     "Command %02X sets address %02X, but the %s's RAM ends at %02X, so data is "
                     "dropped.",
                     command, command & SEGSIM_ADDRESS_BITS, spec->name,
                     segsim_spec_ram_size(spec) - 1);
    }
    const segsim_payload payload = segsim_command_payload(spec, command);
    if (!is_address(command) && payload != SEGSIM_PAYLOAD_IGNORED) {
        protocol->addressing_known = true;
        protocol->read_mode = payload == SEGSIM_PAYLOAD_KEYS;
        if (spec->has_buzzer) {
            check_beep(protocol, command, now);
        }
    }
    protocol->overflowed = is_bad_address(spec, command);
    protocol->burst = false;
}

static void check_first_data_byte(segsim_protocol *protocol, uint8_t command, uint8_t byte,
                                  segsim_ns now) {
    if (segsim_command_payload(protocol->engine->spec, command) == SEGSIM_PAYLOAD_IGNORED) {
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_EXTRA_BYTE, now,
                     "Byte %02X followed command %02X in one transaction, and was ignored.", byte,
                     command);
    } else if (!is_address(command)) {
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_UNADDRESSED_DATA, now,
                     "Byte %02X followed data command %02X in one transaction, so it was taken as "
                     "display data for address %02X.",
                     byte, command, segsim_protocol_registers(protocol).own[SEGSIM_TM16XX_ADDRESS]);
        const bool meant_as_address =
            is_address(byte) && !command_fault(protocol->engine->spec, byte);
        if (!protocol->address_waits) {
            segsim_diagnostics_blame(protocol->diagnostics, SEGSIM_DIAG_UNADDRESSED_DATA,
                                     meant_as_address ? SEGSIM_HARM_CERTAIN : SEGSIM_HARM_UNLIKELY);
        }
    } else if (protocol->read_mode) {
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_WRITE_IN_READ_MODE, now,
                     "Display data followed address command %02X, but the last data command was a "
                     "key read.",
                     command);
    }
}

/* A byte of a fill, which clears or lights all of the RAM, carries no part of a picture. */
static bool is_picture_data(const segsim_transaction *transaction, uint8_t byte) {
    return byte &&
           (transaction->host_count == 2 ? byte != UINT8_MAX : byte != transaction->host[1]);
}

static void check_dropped_byte(segsim_protocol *protocol, const segsim_transaction *transaction,
                               uint8_t byte, segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    if (!protocol->overflowed && protocol->addressing_known) {
        protocol->overflowed = true;
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_ADDRESS_OVERFLOW, now,
                     "Data byte %zu of a write fell past the %s's last address, %02X, and was "
                     "dropped.",
                     transaction->host_count - 1, spec->name, segsim_spec_ram_size(spec) - 1);
    }
    if (is_picture_data(transaction, byte)) {
        const bool bad_start = is_bad_address(spec, transaction->host[0]);
        segsim_diagnostics_blame(protocol->diagnostics,
                                 bad_start ? SEGSIM_DIAG_BAD_ADDRESS : SEGSIM_DIAG_ADDRESS_OVERFLOW,
                                 SEGSIM_HARM_POSSIBLE);
    }
}

/* `byte` replaces a different one that came in the same transaction. */
static void check_replaced_byte(segsim_protocol *protocol, const segsim_registers *chip,
                                size_t byte_number, uint8_t byte, segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    if (chip->own[SEGSIM_TM16XX_FIXED_ADDRESS] && protocol->replacements++ == 0) {
        protocol->first_replacement =
            (segsim_replacement){now, byte_number, chip->own[SEGSIM_TM16XX_ADDRESS],
                                 chip->ram[chip->own[SEGSIM_TM16XX_ADDRESS]], byte};
    }
    if (chip->own[SEGSIM_TM16XX_FIXED_ADDRESS] && !protocol->burst &&
        (protocol->replacements > 1 || !byte)) {
        protocol->burst = true;
        segsim_protocol_raise_burst(protocol, protocol->diagnostics);
    } else if (!chip->own[SEGSIM_TM16XX_FIXED_ADDRESS] && !protocol->overflowed &&
               protocol->addressing_known) {
        protocol->overflowed = true;
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_ADDRESS_OVERFLOW, now,
                     "A write was longer than the %s's %u bytes of RAM. The address wrapped, and "
                     "data byte %zu replaced an earlier one at address %02X.",
                     spec->name, segsim_spec_ram_size(spec), byte_number,
                     chip->own[SEGSIM_TM16XX_ADDRESS]);
        blame(protocol, SEGSIM_DIAG_ADDRESS_OVERFLOW);
        segsim_diagnostics_get(protocol->diagnostics, SEGSIM_DIAG_ADDRESS_OVERFLOW)->assumption =
            NULL;
    }
}

static void check_write(segsim_protocol *protocol, const segsim_transaction *transaction,
                        uint8_t byte, segsim_ns now) {
    const unsigned size = segsim_spec_ram_size(protocol->engine->spec);
    const segsim_registers chip = segsim_protocol_registers(protocol);
    const size_t byte_number = transaction->host_count - 1;
    if (chip.own[SEGSIM_TM16XX_ADDRESS] >= size) {
        check_dropped_byte(protocol, transaction, byte, now);
        return;
    }
    segsim_protocol_note_write(protocol, chip.own[SEGSIM_TM16XX_ADDRESS]);
    if (byte_number > (chip.own[SEGSIM_TM16XX_FIXED_ADDRESS] ? 1 : size) &&
        byte != chip.ram[chip.own[SEGSIM_TM16XX_ADDRESS]]) {
        check_replaced_byte(protocol, &chip, byte_number, byte, now);
    }
}

void segsim_tm16xx_check_byte(segsim_protocol *protocol, const segsim_transaction *transaction,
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
        check_write(protocol, transaction, byte, now);
    } else if (transaction->host_count == 2 ? is_display(byte) || is_address(byte) : byte != 0) {
        /* The chip has missed a command, or display data. */
        blame(protocol, SEGSIM_DIAG_EXTRA_BYTE);
    }
}

static bool makes_sense(const segsim_spec *spec, uint8_t command, bool has_data) {
    return segsim_command_is_sensible(spec, command) && !is_bad_address(spec, command) &&
           (!has_data || is_address(command));
}

/* The bit order is wrong if several different commands make sense only with their bits reversed. */
static void check_bit_order(segsim_protocol *protocol, const segsim_transaction *transaction) {
    const segsim_spec *spec = protocol->engine->spec;
    const uint8_t command = transaction->host[0];
    const bool has_data = transaction->host_count > 1;
    if (!makes_sense(spec, segsim_reversed(command), has_data)) {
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
            protocol->diagnostics, SEGSIM_DIAG_BIT_ORDER, transaction->end,
            "The commands make sense only with their bits reversed: %02X and %02X would be "
            "%02X and %02X. The %s takes the %s significant bit first.",
            protocol->first_backwards, command, segsim_reversed(protocol->first_backwards),
            segsim_reversed(command), spec->name, spec->msb_first ? "most" : "least");
    }
}

void segsim_tm16xx_check_transaction(segsim_protocol *protocol,
                                     const segsim_transaction *transaction) {
    const segsim_spec *spec = protocol->engine->spec;
    const size_t data_count = transaction->host_count - 1;
    if (spec->ratings.demands_whole_writes && is_address(transaction->host[0]) &&
        data_count < segsim_spec_ram_size(spec) && protocol->addressing_known &&
        !segsim_protocol_registers(protocol).own[SEGSIM_TM16XX_FIXED_ADDRESS]) {
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_SHORT_WRITE, transaction->start,
                     "An auto-increment write had %zu data byte%s; the %s's datasheet demands %u.",
                     data_count, data_count == 1 ? "" : "s", spec->name,
                     segsim_spec_ram_size(spec));
    }
    check_bit_order(protocol, transaction);
    protocol->address_waits = is_address(transaction->host[0]) && !data_count;
}
