#include "sim/module/families/tm1650/commands.h"

#include "models/tm1650/command.h"
#include "models/tm1650/keys.h"
#include "models/tm1650/tm1650.h"
#include "sim/base/text.h"
#include "sim/module/diagnostics/protocol.h"

enum {
    UNUSED_CONTROL_BITS = 0x82,
    POINT = 0x80,
    /* The bits that every code of a held key has. */
    CODE_FORM = 0xC4,
    HELD_FORM = 0x44,
};

static segsim_command_kind kind_of(const segsim_spec *spec, uint8_t command) {
    (void)spec;
    if (command == SEGSIM_TM1650_CONTROL) {
        return SEGSIM_SETS_DISPLAY;
    }
    if (segsim_tm1650_is(command, SEGSIM_TM1650_WRITE)) {
        return SEGSIM_WRITES_RAM;
    }
    return segsim_tm1650_is(command, SEGSIM_TM1650_READ) ? SEGSIM_READS_KEYS : SEGSIM_DOES_NOTHING;
}

static bool is_sensible(const segsim_spec *spec, uint8_t command, size_t host_count) {
    return kind_of(spec, command) != SEGSIM_DOES_NOTHING && host_count <= 2;
}

/* Real chips differ in the code that they send for no key. The datasheet allows any under 40. */
static bool decode_keys(const segsim_spec *spec, const uint8_t *bytes, size_t count,
                        segsim_keys *keys) {
    (void)spec, (void)count;
    *keys = segsim_tm1650_keys_of(*bytes);
    return *bytes < SEGSIM_TM1650_HELD || (*bytes & CODE_FORM) == HELD_FORM;
}

static void encode_keys(const segsim_spec *spec, segsim_keys keys, uint8_t *bytes) {
    *bytes = keys ? segsim_tm1650_scan_result(keys, 0) : spec->keys.idle;
}

#define SAY(...) segsim_append(meaning, SEGSIM_MEANING_SIZE, __VA_ARGS__)

static void describe(const segsim_transaction *transaction, const segsim_board *board,
                     char *meaning) {
    const segsim_command_kind kind = kind_of(board->chip, transaction->host[0]);
    const uint8_t byte = transaction->host[1];
    if (kind == SEGSIM_READS_KEYS) {
        segsim_describe_read(transaction, board, meaning);
    } else if (kind == SEGSIM_DOES_NOTHING) {
        SAY("unknown command, ignored");
    } else if (transaction->host_count == 1) {
        SAY("a command without its second byte, ignored");
    } else if (kind == SEGSIM_WRITES_RAM) {
        SAY("write DIG%u", segsim_tm1650_digit(transaction->host[0]) + 1);
    } else {
        SAY("display %s, level %d of 8%s%s", (byte & SEGSIM_TM1650_ON) ? "on" : "off",
            segsim_tm1650_brightness(byte >> SEGSIM_TM1650_LEVEL_SHIFT) + 1,
            (byte & SEGSIM_TM1650_SEVEN_SEGMENT) ? ", seven segments" : "",
            (byte & SEGSIM_TM1650_STANDBY) ? ", standby" : "");
    }
    if (kind != SEGSIM_DOES_NOTHING && transaction->host_count > 2) {
        SAY(", %zu ignored byte%s", transaction->host_count - 2,
            transaction->host_count == 3 ? "" : "s");
    }
}

static uint16_t idle_segs(const segsim_registers *registers) {
    return registers->own[SEGSIM_TM1650_OWN_SEVEN_SEGMENT] ? POINT : 0;
}

static void encode_byte(const segsim_registers *state, unsigned address,
                        segsim_messages *messages) {
    *segsim_add_message(messages, SEGSIM_TM1650_WRITE | address << 1, 1) = state->ram[address];
}

static void encode(const segsim_spec *spec, const segsim_registers *state, unsigned parts,
                   segsim_messages *messages) {
    for (unsigned digit = 0; (parts & SEGSIM_SEND_RAM) && digit < spec->max_grids; digit++) {
        encode_byte(state, digit, messages);
    }
    if (parts & SEGSIM_SEND_DISPLAY) {
        unsigned control =
            (state->brightness + 1U) << SEGSIM_TM1650_LEVEL_SHIFT & SEGSIM_TM1650_LEVEL;
        control |= state->display_on || state->own[SEGSIM_TM1650_OWN_ON] ? SEGSIM_TM1650_ON : 0;
        control |= state->own[SEGSIM_TM1650_OWN_STANDBY] ? SEGSIM_TM1650_STANDBY : 0;
        control |= state->own[SEGSIM_TM1650_OWN_SEVEN_SEGMENT] ? SEGSIM_TM1650_SEVEN_SEGMENT : 0;
        *segsim_add_message(messages, SEGSIM_TM1650_CONTROL, 1) = (uint8_t)control;
    }
}

static void raise_third_byte(segsim_protocol *protocol, uint8_t command, uint8_t byte,
                             segsim_ns now) {
    SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_EXTRA_BYTE, now,
                 "Byte %02X was the third of a transaction, after command %02X, and was ignored.",
                 byte, command);
    segsim_diagnostics_get(protocol->diagnostics, SEGSIM_DIAG_EXTRA_BYTE)->cure =
        "Send each digit in a transaction of its own, after 68, 6A, 6C or 6E: this chip has no "
        "auto-increment.";
}

static void check_byte(segsim_protocol *protocol, const segsim_transaction *transaction,
                       uint8_t byte, segsim_ns now) {
    const segsim_spec *spec = protocol->engine->spec;
    const uint8_t command = transaction->host[0];
    const segsim_command_kind kind = kind_of(spec, command);
    if (kind == SEGSIM_DOES_NOTHING) {
        if (transaction->host_count == 1) {
            SEGSIM_RAISE(
                protocol->diagnostics, SEGSIM_DIAG_UNDOCUMENTED_COMMAND, now,
                "Command %02X is not in the %s's datasheet, which has 48, 68 to 6E, and 4F.",
                command, spec->name);
        }
    } else if (transaction->host_count == 3) {
        raise_third_byte(protocol, command, byte, now);
    } else if (transaction->host_count == 2 && kind == SEGSIM_WRITES_RAM) {
        segsim_protocol_note_write(protocol, segsim_tm1650_digit(command));
    } else if (transaction->host_count == 2 && (byte & UNUSED_CONTROL_BITS)) {
        SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_UNDOCUMENTED_COMMAND, now,
                     "Control byte %02X is not in the %s's datasheet: it has unused bits set.",
                     byte, spec->name);
    }
    if (transaction->host_count > 2 && kind == SEGSIM_WRITES_RAM && byte) {
        segsim_diagnostics_blame(protocol->diagnostics, SEGSIM_DIAG_EXTRA_BYTE,
                                 SEGSIM_HARM_CERTAIN);
    }
}

static void check_transaction(segsim_protocol *protocol, const segsim_transaction *transaction) {
    const segsim_registers chip = segsim_protocol_registers(protocol);
    if (!chip.display_on || !chip.own[SEGSIM_TM1650_OWN_SEVEN_SEGMENT]) {
        return;
    }
    for (unsigned digit = 0; digit < chip.grids; digit++) {
        const bool hides = (protocol->written >> digit & 1) && (chip.ram[digit] & POINT);
        if (hides && !segsim_diagnostics_count(protocol->diagnostics, SEGSIM_DIAG_HIDDEN_RAM)) {
            SEGSIM_RAISE(protocol->diagnostics, SEGSIM_DIAG_HIDDEN_RAM, transaction->end,
                         "DIG%u has its point set, but in seven-segment mode DP is the key "
                         "interrupt, and stays dark.",
                         digit + 1);
            segsim_diagnostic *hidden =
                segsim_diagnostics_get(protocol->diagnostics, SEGSIM_DIAG_HIDDEN_RAM);
            hidden->cure = "Clear bit 3 of the control byte, for eight segments.";
            hidden->harm = SEGSIM_HARM_POSSIBLE;
        }
    }
}

static void take_rtl_registers(const segsim_rtl_registers *ports, segsim_registers *registers) {
    registers->brightness = segsim_tm1650_brightness(ports->brightness);
    registers->display_on = ports->display_on && !ports->standby;
    registers->keys = segsim_tm1650_keys_of(ports->key_code);
    registers->own[SEGSIM_TM1650_OWN_ON] = ports->display_on;
    registers->own[SEGSIM_TM1650_OWN_STANDBY] = ports->standby;
    registers->own[SEGSIM_TM1650_OWN_SEVEN_SEGMENT] = ports->seven_segment;
    registers->own[SEGSIM_TM1650_OWN_KEY_INTERRUPT] = ports->key_interrupt;
    registers->own[SEGSIM_TM1650_OWN_KEY_CODE] = ports->key_code;
    registers->own[SEGSIM_TM1650_OWN_LAST_RESULT] = ports->last_result;
}

const segsim_family segsim_tm1650_family = {
    .model = &segsim_tm1650_model,
    .own_registers = {"on", "standby", "seven_segment", "key_interrupt", "key_code", "last_result"},
    .shown_registers = 1 << SEGSIM_TM1650_OWN_STANDBY | 1 << SEGSIM_TM1650_OWN_SEVEN_SEGMENT |
                       1 << SEGSIM_TM1650_OWN_KEY_INTERRUPT | 1 << SEGSIM_TM1650_OWN_KEY_CODE,
    .take_rtl_registers = take_rtl_registers,
    .pulse_64ths = {7, 14, 21, 28, 35, 42, 49, 56},
    .read_command =
        SEGSIM_TM1650_READ | SEGSIM_TM1650_DIGIT_BITS, /* some makers' chips take no other */
    .display_on_advice =
        "Send 48 and a control byte with bit 0 set and bit 2 clear, such as 48 01.",
    .kind_of = kind_of,
    .is_sensible = is_sensible,
    .describe = describe,
    .decode_keys = decode_keys,
    .encode_keys = encode_keys,
    .encode = encode,
    .encode_byte = encode_byte,
    .idle_segs = idle_segs,
    .check_byte = check_byte,
    .check_transaction = check_transaction,
};
