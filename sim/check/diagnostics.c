#include "sim/check/diagnostics.h"

#include <stdarg.h>

#include "sim/base/text.h"

/* clang-format off */
const segsim_check_info segsim_checks[SEGSIM_CHECK_COUNT] = {
    [SEGSIM_CHECK_CLOCK_PULSE] = {"clock-pulse", SEGSIM_LEVEL_ERROR,
        "Add a delay after each change of CLK."},
    [SEGSIM_CHECK_CLOCK_RATE] = {"clock-rate", SEGSIM_LEVEL_ERROR,
        "Slow the clock down: lengthen the delay in each bit, or divide the SPI clock further."},
    [SEGSIM_CHECK_SETUP] = {"setup", SEGSIM_LEVEL_ERROR,
        "Set the data bit, wait, and then raise CLK."},
    [SEGSIM_CHECK_HOLD] = {"hold", SEGSIM_LEVEL_ERROR,
        "Change the data line only after CLK has fallen, or wait before a START or STOP."},
    [SEGSIM_CHECK_STROBE_PULSE] = {"strobe-pulse", SEGSIM_LEVEL_ERROR,
        "Wait after raising STB, before the next transaction."},
    [SEGSIM_CHECK_CLOCK_TO_STROBE] = {"clock-to-strobe", SEGSIM_LEVEL_ERROR,
        "Wait after the last clock, before raising STB."},
    [SEGSIM_CHECK_READ_WAIT] = {"read-wait", SEGSIM_LEVEL_ERROR,
        "Wait after the read command, before the next falling clock."},
    [SEGSIM_CHECK_ACK_WIDTH] = {"ack-width", SEGSIM_LEVEL_ERROR,
        "Give the ninth clock the same delays as the other eight."},
    [SEGSIM_CHECK_SLOW_EDGE] = {"slow-edge", SEGSIM_LEVEL_ERROR,
        "Lengthen the driver's delays, fit a stronger pull-up, or remove the capacitors."},
    [SEGSIM_CHECK_CONTENTION] = {"contention", SEGSIM_LEVEL_WARNING,
        "Release the line (make the pin an input) before the clock falls into an ACK or a read."},
    [SEGSIM_CHECK_STOP_BLOCKED] = {"stop-blocked", SEGSIM_LEVEL_WARNING,
        "Finish the ACK clock first; in a read, take every key byte or stop in a byte's seventh clock."},
    [SEGSIM_CHECK_MISSING_STOP] = {"missing-stop", SEGSIM_LEVEL_WARNING,
        "End each transaction with STOP: data rising while CLK is high."},
    [SEGSIM_CHECK_MISSING_ACK] = {"missing-ack", SEGSIM_LEVEL_WARNING,
        "Check the chip's power and wiring, and that the host releases the line for the ninth clock."},
    [SEGSIM_CHECK_PARTIAL_BYTE] = {"partial-byte", SEGSIM_LEVEL_WARNING,
        "Clock all eight bits of a byte before ending the transaction."},
    [SEGSIM_CHECK_BAD_ADDRESS] = {"bad-address", SEGSIM_LEVEL_WARNING,
        "Keep addresses inside the RAM: check whether this chip has one byte a grid or two."},
    [SEGSIM_CHECK_ADDRESS_OVERFLOW] = {"address-overflow", SEGSIM_LEVEL_WARNING,
        "Send no more bytes than lie between the address and the end of the RAM."},
    [SEGSIM_CHECK_UNDOCUMENTED_COMMAND] = {"undocumented-command", SEGSIM_LEVEL_WARNING,
        "Use this chip's own commands, with unused bits at 0."},
    [SEGSIM_CHECK_EXTRA_BYTE] = {"extra-byte", SEGSIM_LEVEL_WARNING,
        "Give each command a transaction of its own."},
    [SEGSIM_CHECK_UNADDRESSED_DATA] = {"unaddressed-data", SEGSIM_LEVEL_WARNING,
        "End the transaction after the data command, and start the next with an address."},
    [SEGSIM_CHECK_SHORT_WRITE] = {"short-write", SEGSIM_LEVEL_WARNING,
        "Write all six bytes, or choose a fixed address with command 44."},
    [SEGSIM_CHECK_WRITE_IN_READ_MODE] = {"write-in-read-mode", SEGSIM_LEVEL_WARNING,
        "Send a write command, such as 40, between a key read and the next display data."},
    [SEGSIM_CHECK_READ_OVERRUN] = {"read-overrun", SEGSIM_LEVEL_WARNING,
        "Stop after the last key byte."},
    [SEGSIM_CHECK_BIT_ORDER] = {"bit-order", SEGSIM_LEVEL_WARNING,
        "Shift each byte out from its other end."},
    [SEGSIM_CHECK_DISPLAY_LEFT_OFF] = {"display-left-off", SEGSIM_LEVEL_WARNING,
        "Send a display-on command, 88 to 8F, and again after any change of mode."},
    [SEGSIM_CHECK_HIDDEN_RAM] = {"hidden-ram", SEGSIM_LEVEL_WARNING,
        "Choose a mode with more grids (command 03 scans all seven), or clear that RAM."},
    [SEGSIM_CHECK_UNWRITTEN_RAM] = {"unwritten-ram", SEGSIM_LEVEL_WARNING,
        "Write all of the RAM before turning the display on."},
    [SEGSIM_CHECK_KEY_SHORT] = {"key-short", SEGSIM_LEVEL_WARNING,
        "Fit a diode to each key, or put keys that are held together on different K lines."},
    [SEGSIM_CHECK_BUZZER_NOT_CLEARED] = {"buzzer-not-cleared", SEGSIM_LEVEL_WARNING,
        "Send a data command with buzzer bits 00, such as 40, before each beep."},
    [SEGSIM_CHECK_BUZZER_CUT] = {"buzzer-cut", SEGSIM_LEVEL_NOTE,
        "During a beep, use buzzer bits 10: 60 to write and 62 to read."},
    [SEGSIM_CHECK_MISSED_KEY] = {"missed-key", SEGSIM_LEVEL_NOTE,
        "Read the keys more often; a press must also last a whole key scan to be seen."},
};
/* clang-format on */

bool segsim_find_check(const char *id, segsim_check *check, segsim_error *error) {
    segsim_suggestion nearest = {.typed = id};
    for (segsim_check candidate = 0; candidate < SEGSIM_CHECK_COUNT; candidate++) {
        if (segsim_same_name(id, segsim_checks[candidate].id)) {
            *check = candidate;
            return true;
        }
        segsim_suggestion_consider(&nearest, segsim_checks[candidate].id);
    }
    return SEGSIM_FAIL(error, "unknown diagnostic \"%.60s\"; did you mean \"%s\"?", id,
                       nearest.best);
}

const char *segsim_level_name(segsim_level level) {
    static const char *const names[] = {"note", "warning", "error"};
    return names[level];
}

bool segsim_findings_repeat(segsim_findings *findings, segsim_check check) {
    if (!(findings->raised & SEGSIM_CHECK_BIT(check))) {
        return false;
    }
    findings->list[findings->index[check]].count++;
    return true;
}

bool segsim_findings_add(segsim_findings *findings, segsim_check check, segsim_ns time,
                         const char *format, ...) {
    findings->raised |= SEGSIM_CHECK_BIT(check);
    findings->index[check] = (uint8_t)findings->count;
    segsim_finding *finding = &findings->list[findings->count++];
    *finding = (segsim_finding){.check = check, .time = time, .count = 1};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);
    return true;
}

segsim_check_set segsim_findings_failing(const segsim_findings *findings, bool strict) {
    segsim_check_set failing = 0;
    for (size_t i = 0; i < findings->count; i++) {
        const segsim_check check = findings->list[i].check;
        if (segsim_checks[check].level >= (strict ? SEGSIM_LEVEL_WARNING : SEGSIM_LEVEL_ERROR)) {
            failing |= SEGSIM_CHECK_BIT(check);
        }
    }
    return failing;
}
