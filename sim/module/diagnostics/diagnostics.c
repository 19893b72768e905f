#include "sim/module/diagnostics/diagnostics.h"

#include <stdarg.h>

#include "sim/base/text.h"

/* clang-format off */
const segsim_diagnostic_info segsim_diagnostic_table[SEGSIM_DIAG_COUNT] = {
    [SEGSIM_DIAG_CLOCK_PULSE] = {"clock-pulse", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_UNLIKELY,
        "Add a delay after each change of CLK.", NULL},
    [SEGSIM_DIAG_CLOCK_RATE] = {"clock-rate", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_UNLIKELY,
        "Slow the clock down: lengthen the delay in each bit, or divide the SPI clock further.", NULL},
    [SEGSIM_DIAG_SETUP] = {"setup", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_UNLIKELY,
        "Set the data bit, wait, and then raise CLK.", NULL},
    [SEGSIM_DIAG_HOLD] = {"hold", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_UNLIKELY,
        "Change the data line only after CLK has fallen, or wait before a START or STOP.", NULL},
    [SEGSIM_DIAG_STROBE_PULSE] = {"strobe-pulse", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_NONE,
        "Wait after raising STB, before the next transaction.", NULL},
    [SEGSIM_DIAG_CLOCK_TO_STROBE] = {"clock-to-strobe", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_NONE,
        "Wait after the last clock, before raising STB.", NULL},
    [SEGSIM_DIAG_READ_WAIT] = {"read-wait", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_UNLIKELY,
        "Wait after the read command, before the next falling clock.", NULL},
    [SEGSIM_DIAG_ACK_WIDTH] = {"ack-width", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_NONE,
        "Give the ninth clock the same delays as the other eight.", NULL},
    [SEGSIM_DIAG_SLOW_EDGE] = {"slow-edge", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_UNLIKELY,
        "Lengthen the driver's delays, fit a stronger pull-up, or remove the capacitors.", NULL},
    [SEGSIM_DIAG_CONTENTION] = {"contention", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Release the line (make the pin an input) before the clock falls into an ACK or a read.", NULL},
    [SEGSIM_DIAG_STOP_BLOCKED] = {"stop-blocked", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_UNLIKELY,
        "Finish the ACK clock first; in a read, take every key byte or stop in a byte's seventh clock.",
        "The chip is assumed to see no START or STOP while it pulls DIO low."},
    [SEGSIM_DIAG_MISSING_STOP] = {"missing-stop", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_UNLIKELY,
        "End each transaction with STOP: data rising while CLK is high.", NULL},
    [SEGSIM_DIAG_MISSING_ACK] = {"missing-ack", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_POSSIBLE,
        "Check the chip's power and wiring, and that the host releases the line for the ninth clock.", NULL},
    [SEGSIM_DIAG_PARTIAL_BYTE] = {"partial-byte", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_UNLIKELY,
        "Clock all eight bits of a byte before ending the transaction.", NULL},
    [SEGSIM_DIAG_BAD_ADDRESS] = {"bad-address", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Keep addresses inside the RAM: check whether this chip has one byte a grid or two.", NULL},
    [SEGSIM_DIAG_ADDRESS_OVERFLOW] = {"address-overflow", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Send no more bytes than lie between the address and the end of the RAM.",
        "The chip is assumed to drop such bytes; a real one may wrap to address 00."},
    [SEGSIM_DIAG_UNDOCUMENTED_COMMAND] = {"undocumented-command", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_UNLIKELY,
        "Use this chip's own commands, with unused bits at 0.",
        "The chip is assumed to ignore what its datasheet does not define."},
    [SEGSIM_DIAG_EXTRA_BYTE] = {"extra-byte", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_UNLIKELY,
        "Give each command a transaction of its own.",
        "The chip is assumed to ignore such bytes."},
    [SEGSIM_DIAG_UNADDRESSED_DATA] = {"unaddressed-data", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "End the transaction after the data command, and start the next with an address.", NULL},
    [SEGSIM_DIAG_SHORT_WRITE] = {"short-write", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Write all six bytes, or choose a fixed address with command 44.", NULL},
    [SEGSIM_DIAG_WRITE_IN_READ_MODE] = {"write-in-read-mode", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Send a write command, such as 40, between a key read and the next display data.", NULL},
    [SEGSIM_DIAG_READ_OVERRUN] = {"read-overrun", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Stop after the last key byte.",
        "The chip is assumed to leave the line released there."},
    [SEGSIM_DIAG_BIT_ORDER] = {"bit-order", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_CERTAIN,
        "Shift each byte out from its other end.", NULL},
    [SEGSIM_DIAG_DISPLAY_LEFT_OFF] = {"display-left-off", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_CERTAIN,
        "Turn the display on.", NULL},
    [SEGSIM_DIAG_HIDDEN_RAM] = {"hidden-ram", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Choose a mode that drives those LEDs, or clear that RAM. From command 00, with four grids, each higher mode turns one SEG pin into a grid.", NULL},
    [SEGSIM_DIAG_UNWRITTEN_RAM] = {"unwritten-ram", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Write all of the RAM before turning the display on.", NULL},
    [SEGSIM_DIAG_KEY_SHORT] = {"key-short", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_UNLIKELY,
        "Put keys that are held together on different K lines, or fit a diode or 510 ohms between each SEG line and its keys.", NULL},
    [SEGSIM_DIAG_BUZZER_NOT_CLEARED] = {"buzzer-not-cleared", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Send a data command with buzzer bits 00, such as 40, before each beep.",
        "Only buzzer bits 00 are assumed to clear the timer."},
    [SEGSIM_DIAG_BUZZER_CUT] = {"buzzer-cut", SEGSIM_LEVEL_NOTE, SEGSIM_HARM_NONE,
        "During a beep, use buzzer bits 10: 60 to write and 62 to read.", NULL},
    [SEGSIM_DIAG_MISSED_KEY] = {"missed-key", SEGSIM_LEVEL_NOTE, SEGSIM_HARM_POSSIBLE,
        "Read the keys more often; a press must also last a whole key scan to be seen.", NULL},
    [SEGSIM_DIAG_NO_TRANSACTION] = {"no-transaction", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_CERTAIN,
        "Check that each line is on the pin that the driver names, and that it frames its bytes for this chip.", NULL},
    [SEGSIM_DIAG_SWAPPED_LINES] = {"swapped-lines", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_CERTAIN,
        "Exchange the wires, or the pin numbers in the driver or in --map.", NULL},
    [SEGSIM_DIAG_WRONG_CHIP] = {"wrong-chip", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_CERTAIN,
        "Read the marking on the chip, and use a driver for it; or name the right one with --chip or --board.", NULL},
    [SEGSIM_DIAG_FOREIGN_TRAFFIC] = {"foreign-traffic", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Give the chip pins of its own: it has no address, so it cannot share an I2C bus.", NULL},
    [SEGSIM_DIAG_UNDRIVEN_DATA] = {"undriven-data", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_CERTAIN,
        "Check the data pin's number, and make it an output before each write, also after an ACK or a key read.", NULL},
    [SEGSIM_DIAG_LOST_COMMAND] = {"lost-command", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_NONE,
        "Set every line high when the pins are set up, before the first command.", NULL},
    [SEGSIM_DIAG_EARLY_READ] = {"early-read", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_UNLIKELY,
        "Wait after CLK falls, or read the bit after CLK has risen again.", NULL},
    [SEGSIM_DIAG_FIXED_ADDRESS_BURST] = {"fixed-address-burst", SEGSIM_LEVEL_WARNING, SEGSIM_HARM_CERTAIN,
        "Send 40 for auto-increment before a run of bytes, or give each byte its own address.", NULL},
    [SEGSIM_DIAG_UNWIRED_BITS] = {"unwired-bits", SEGSIM_LEVEL_NOTE, SEGSIM_HARM_UNLIKELY,
        "Check that the board is the one you have, and which addresses and bits the driver uses.", NULL},
    [SEGSIM_DIAG_WRONG_BOARD] = {"wrong-board", SEGSIM_LEVEL_NOTE, SEGSIM_HARM_CERTAIN,
        "Choose that board if it is the one you have. Otherwise give the driver this board's layout.", NULL},
    [SEGSIM_DIAG_FLICKER] = {"flicker", SEGSIM_LEVEL_NOTE, SEGSIM_HARM_POSSIBLE,
        "Write the new picture over the old one, without clearing it or turning the display off.", NULL},
    [SEGSIM_DIAG_FLOATING_LINE] = {"floating-line", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_UNLIKELY,
        "Fit a pull-up of about 10 k, or turn on the MCU's own.", NULL},
    [SEGSIM_DIAG_LOGIC_LEVEL] = {"logic-level", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_NONE,
        "Run the chip from the host's supply, fit a level shifter, or drive the lines open drain.", NULL},
    [SEGSIM_DIAG_SUPPLY_RANGE] = {"supply-range", SEGSIM_LEVEL_ERROR, SEGSIM_HARM_NONE,
        "Supply the chip within that range.", NULL},
    [SEGSIM_DIAG_PULL_UP_RANGE] = {"pull-up-range", SEGSIM_LEVEL_NOTE, SEGSIM_HARM_NONE,
        "Fit a pull-up within that range.", NULL},
};
/* clang-format on */

bool segsim_find_diagnostic(const char *name, segsim_diagnostic_id *id, segsim_error *error) {
    segsim_suggestion nearest = {.typed = name};
    for (segsim_diagnostic_id candidate = 0; candidate < SEGSIM_DIAG_COUNT; candidate++) {
        if (segsim_same_name(name, segsim_diagnostic_table[candidate].name)) {
            *id = candidate;
            return true;
        }
        segsim_suggestion_consider(&nearest, segsim_diagnostic_table[candidate].name);
    }
    return SEGSIM_FAIL(error, "unknown diagnostic \"%.60s\"; did you mean \"%s\"?", name,
                       nearest.best);
}

void segsim_append_ids(char *buffer, size_t size, segsim_diagnostic_set ids) {
    for (; ids; ids &= ids - 1) {
        segsim_append_item(buffer, size, segsim_diagnostic_table[__builtin_ctzll(ids)].name);
    }
}

const char *segsim_level_name(segsim_diagnostic_level level) {
    static const char *const names[] = {"note", "warning", "error"};
    return names[level];
}

bool segsim_diagnostics_repeat(segsim_diagnostics *diagnostics, segsim_diagnostic_id id) {
    if (!(diagnostics->raised & SEGSIM_DIAG_BIT(id))) {
        return false;
    }
    diagnostics->list[diagnostics->index[id]].count++;
    return true;
}

void segsim_diagnostics_add(segsim_diagnostics *diagnostics, segsim_diagnostic_id id,
                            segsim_ns time, const char *format, ...) {
    diagnostics->raised |= SEGSIM_DIAG_BIT(id);
    diagnostics->index[id] = (uint8_t)diagnostics->count;
    segsim_diagnostic *diagnostic = &diagnostics->list[diagnostics->count++];
    *diagnostic = (segsim_diagnostic){.id = id,
                                      .time = time,
                                      .count = 1,
                                      .harm = segsim_diagnostic_table[id].harm,
                                      .assumption = segsim_diagnostic_table[id].assumption,
                                      .cure = segsim_diagnostic_table[id].cure};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(diagnostic->message, sizeof diagnostic->message, format, arguments);
    va_end(arguments);
}

segsim_diagnostic *segsim_diagnostics_get(segsim_diagnostics *diagnostics,
                                          segsim_diagnostic_id id) {
    return (diagnostics->raised & SEGSIM_DIAG_BIT(id)) ? &diagnostics->list[diagnostics->index[id]]
                                                       : NULL;
}

void segsim_diagnostics_blame(segsim_diagnostics *diagnostics, segsim_diagnostic_id id,
                              segsim_harm harm) {
    segsim_diagnostic *diagnostic = segsim_diagnostics_get(diagnostics, id);
    if (diagnostic && diagnostic->harm < harm) {
        diagnostic->harm = harm;
    }
}

segsim_diagnostic_set segsim_diagnostics_failing(const segsim_diagnostics *diagnostics,
                                                 bool strict) {
    segsim_diagnostic_set failing = 0;
    for (size_t i = 0; i < diagnostics->count; i++) {
        const segsim_diagnostic_id id = diagnostics->list[i].id;
        if (segsim_diagnostic_table[id].level >=
            (strict ? SEGSIM_LEVEL_WARNING : SEGSIM_LEVEL_ERROR)) {
            failing |= SEGSIM_DIAG_BIT(id);
        }
    }
    return failing;
}
