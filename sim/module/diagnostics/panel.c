#include "sim/module/diagnostics/panel.h"

#include <string.h>

#include "sim/base/text.h"

/* Arbitrary segments that are gone sooner than this look like a normal start-up. */
static const segsim_ns noticeable = 100 * SEGSIM_MS;

enum {
    POINT_SEGMENT = SEGSIM_DIGIT_SEGMENTS - 1
};

void segsim_panel_check_start(segsim_panel_check *panel, const segsim_board *board,
                              const segsim_protocol *protocol, bool unknown_past, segsim_ns now) {
    const segsim_spec *spec = board->chip;
    *panel = (segsim_panel_check){
        .board = board,
        .protocol = protocol,
        .unknown_past = unknown_past,
        .powered_at = now,
        .wanted_on = unknown_past,
        .ever_on = unknown_past,
        .mode_known = !unknown_past,
    };
    panel->chip = segsim_protocol_registers(panel->protocol);
    segsim_board_fitted_leds(board, panel->fitted);
    for (unsigned address = 0; !unknown_past && address < segsim_spec_ram_size(spec); address++) {
        const unsigned row = panel->fitted[address / spec->bytes_per_grid];
        if (row >> 8 * (address % spec->bytes_per_grid) & 0xFF) {
            panel->fitted_addresses |= (uint16_t)(1U << address);
        }
    }
}

/* The RAM address of the lowest SEG bit in `segs`. */
static unsigned address_of(const segsim_spec *spec, unsigned grid, unsigned segs) {
    return grid * spec->bytes_per_grid + (unsigned)__builtin_ctz(segs) / 8;
}

/* The set bits of a grid that the mode does not show: all of a grid that it does not scan, and
 * those for LEDs on a SEG pin that it has turned into a grid. */
static unsigned hidden_segs(const segsim_panel_check *panel, unsigned grid) {
    if (grid >= panel->chip.grids) {
        return panel->wanted[grid];
    }
    /* A plain board's LEDs are a guess, and so is a capture's mode until its first mode command. */
    const bool is_known = !panel->board->is_plain && panel->mode_known;
    const unsigned segs = segsim_spec_segs_in_mode(panel->board->chip, panel->chip.grids);
    return is_known ? panel->wanted[grid] & panel->fitted[grid] & ~segs : 0;
}

static void raise_hidden_ram(const segsim_panel_check *panel, unsigned grid, segsim_ns now) {
    const segsim_registers *chip = &panel->chip;
    const unsigned segs = hidden_segs(panel, grid);
    const unsigned address = address_of(panel->board->chip, grid, segs);
    if (grid < chip->grids) {
        SEGSIM_RAISE(panel->protocol->diagnostics, SEGSIM_DIAG_HIDDEN_RAM, now,
                     "Address %02X holds %02X for an LED on SEG%d, but the mode with %u grids uses "
                     "that pin as a grid.",
                     address, chip->ram[address], __builtin_ctz(segs) + 1, chip->grids);
    } else {
        SEGSIM_RAISE(panel->protocol->diagnostics, SEGSIM_DIAG_HIDDEN_RAM, now,
                     "Address %02X holds %02X for GRID%u, but the mode scans only %u grids.",
                     address, chip->ram[address], grid + 1, chip->grids);
    }
}

static void check_hidden_ram(segsim_panel_check *panel, segsim_ns now) {
    const segsim_spec *spec = panel->board->chip;
    unsigned grid = 0;
    while (grid < spec->max_grids && !hidden_segs(panel, grid)) {
        grid++;
    }
    const bool hides = panel->chip.display_on && grid < spec->max_grids;
    if (hides && !panel->hiding) {
        raise_hidden_ram(panel, grid, now);
    }
    panel->hiding = hides;
}

/* The first grid that has a set bit with no LED, or the number of grids. */
static unsigned first_unwired_grid(const segsim_panel_check *panel) {
    unsigned grid = 0;
    while (grid < panel->chip.grids && !(panel->wanted[grid] & ~panel->fitted[grid])) {
        grid++;
    }
    return grid;
}

static void check_unwired_bits(segsim_panel_check *panel, segsim_ns now) {
    const unsigned grid = first_unwired_grid(panel);
    const bool found = panel->chip.display_on && grid < panel->chip.grids;
    if (found && !panel->has_unwired_bits) {
        const unsigned segs = panel->wanted[grid] & ~panel->fitted[grid];
        const int seg = __builtin_ctz(segs);
        SEGSIM_RAISE(
            panel->protocol->diagnostics, SEGSIM_DIAG_UNWIRED_BITS, now,
            "Bit %d of address %02X is set, but this board has no LED on SEG%d and GRID%u%s.",
            seg % 8, address_of(panel->board->chip, grid, segs), seg + 1, grid + 1,
            seg == POINT_SEGMENT && panel->fitted[grid] ? ", where a point would be" : "");
    }
    panel->has_unwired_bits = found;
}

/* A plain board stands for one that may have any LED. */
static bool is_lit(const segsim_panel_check *panel) {
    for (unsigned grid = 0; panel->chip.display_on && grid < panel->chip.grids; grid++) {
        if (panel->wanted[grid] & (panel->board->is_plain ? UINT16_MAX : panel->fitted[grid])) {
            return true;
        }
    }
    return false;
}

static void check_picture(segsim_panel_check *panel, segsim_ns now) {
    const segsim_spec *spec = panel->board->chip;
    uint8_t ram[SEGSIM_MAX_RAM];
    for (unsigned address = 0; address < SEGSIM_MAX_RAM; address++) {
        ram[address] = (panel->written >> address & 1) ? panel->chip.ram[address] : 0;
    }
    for (unsigned grid = 0; grid < spec->max_grids; grid++) {
        panel->wanted[grid] = segsim_ram_row(ram, spec, grid);
    }
    check_hidden_ram(panel, now);
    if (!panel->board->is_plain) {
        check_unwired_bits(panel, now);
    }
    const bool lit = is_lit(panel);
    if (lit != panel->flicker.lit) {
        const unsigned frame = segsim_spec_frame_cycles(spec, panel->chip.grids);
        segsim_flicker_check_change(&panel->flicker, lit, panel->chip.display_on,
                                    segsim_time_of_cycle(frame, spec->oscillator_hz),
                                    panel->protocol->diagnostics, now);
    }
}

static void follow_display(segsim_panel_check *panel, const segsim_transaction *transaction,
                           const segsim_registers *chip) {
    const segsim_command_kind kind = segsim_kind_of(panel->board->chip, transaction->host[0]);
    if (kind == SEGSIM_SETS_DISPLAY) {
        memcpy(panel->display_bytes, transaction->host, sizeof panel->display_bytes);
        panel->display_byte_count =
            segsim_min(transaction->host_count, sizeof panel->display_bytes);
        panel->display_command_time = transaction->start;
        panel->wanted_on = chip->display_on;
        panel->ever_on |= chip->display_on;
        panel->off_by_mode = false;
    } else if (kind == SEGSIM_SETS_MODE) {
        /* A capture's first mode command may only repeat what the real chip already had. */
        if (panel->mode_known && chip->grids != panel->chip.grids && panel->wanted_on) {
            panel->off_by_mode = true;
            panel->mode_changed = transaction->start;
        }
        panel->mode_known = true;
    }
}

bool segsim_panel_check_transaction(segsim_panel_check *panel,
                                    const segsim_transaction *transaction) {
    const segsim_registers chip = segsim_protocol_registers(panel->protocol);
    const segsim_registers *before = &panel->chip;
    const bool changed = memcmp(chip.ram, before->ram, sizeof chip.ram) != 0 ||
                         chip.grids != before->grids || chip.display_on != before->display_on ||
                         chip.brightness != before->brightness ||
                         panel->written != panel->protocol->written;
    follow_display(panel, transaction, &chip);
    if (changed) {
        panel->chip = chip;
        panel->written = panel->protocol->written;
        check_picture(panel, transaction->end);
    }
    return changed;
}

void segsim_panel_check_frame(segsim_panel_check *panel, const segsim_frame *frame, segsim_ns now) {
    const segsim_spec *spec = panel->board->chip;
    const unsigned unwritten = panel->fitted_addresses & ~panel->protocol->written;
    const uint16_t segs = segsim_spec_segs_in_mode(spec, panel->chip.grids);
    bool shows = false;
    if (panel->unwritten_is_lit && now - panel->unwritten_since >= noticeable) {
        segsim_diagnostics_blame(panel->protocol->diagnostics, SEGSIM_DIAG_UNWRITTEN_RAM,
                                 SEGSIM_HARM_POSSIBLE);
    }
    panel->unwritten_is_lit = false;
    for (unsigned address = 0; unwritten >> address; address++) {
        const unsigned grid = address / spec->bytes_per_grid;
        const unsigned leds =
            panel->fitted[grid] & segs & 0xFFU << 8 * (address % spec->bytes_per_grid);
        if (!(unwritten >> address & 1) || !(frame->pulsed_grids >> grid & 1) || !leds) {
            continue;
        }
        if (!shows && !panel->showing_unwritten) {
            panel->unwritten_since = now;
            SEGSIM_RAISE(panel->protocol->diagnostics, SEGSIM_DIAG_UNWRITTEN_RAM, now,
                         "GRID%u shows address %02X, which was never written; a real chip "
                         "starts with arbitrary RAM.",
                         grid + 1, address);
        }
        shows = true;
        panel->unwritten_is_lit |= (frame->lit[grid] & leds) != 0;
    }
    panel->showing_unwritten = shows;
}

segsim_quantity_text segsim_panel_display_command(const segsim_panel_check *panel) {
    segsim_quantity_text command;
    segsim_format_hex(command.text, sizeof command.text, panel->display_bytes,
                      panel->display_byte_count);
    return command;
}

bool segsim_panel_holds_data(const segsim_panel_check *panel) {
    const uint16_t blank[SEGSIM_MAX_GRIDS] = {0};
    return memcmp(panel->wanted, blank, sizeof blank) != 0;
}

static void check_display_left_off(const segsim_panel_check *panel, segsim_diagnostics *diagnostics,
                                   segsim_ns now) {
    if (panel->off_by_mode) {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_DISPLAY_LEFT_OFF, now,
                     "The RAM holds data, but the mode change at %s turned the display off and it "
                     "stayed off.",
                     segsim_format_duration(panel->mode_changed).text);
    } else if (panel->ever_on) {
        return;
    } else if (panel->display_byte_count) {
        SEGSIM_RAISE(
            diagnostics, SEGSIM_DIAG_DISPLAY_LEFT_OFF, now,
            "The RAM holds data, but the display was never turned on: command %s leaves it off.",
            segsim_panel_display_command(panel).text);
    } else if (panel->powered_at) {
        SEGSIM_RAISE(
            diagnostics, SEGSIM_DIAG_DISPLAY_LEFT_OFF, now,
            "The RAM holds data, but the display was not turned on since the power cycle at %s.",
            segsim_format_duration(panel->powered_at).text);
    } else {
        SEGSIM_RAISE(diagnostics, SEGSIM_DIAG_DISPLAY_LEFT_OFF, now,
                     "The RAM holds data, but the display was never turned on.");
    }
}

/* Whether an LED that the host asked for stays dark because of the mode. */
static bool hides_an_led(const segsim_panel_check *panel) {
    bool hides = false;
    for (unsigned grid = 0; grid < panel->board->chip->max_grids; grid++) {
        hides |= (hidden_segs(panel, grid) & panel->fitted[grid]) != 0;
    }
    /* A working appliance may well leave bytes for grids that it does not have. */
    return hides && !(panel->board->is_plain && panel->unknown_past);
}

/* Drivers light a colon by setting the point of every digit, and then no point is lost. */
static bool loses_a_point(const segsim_panel_check *panel) {
    const unsigned point = 1U << POINT_SEGMENT;
    bool lost = false;
    for (unsigned grid = 0; grid < panel->chip.grids; grid++) {
        if (panel->wanted[grid] & panel->fitted[grid] & point) {
            return false;
        }
        lost |= (panel->wanted[grid] & point) && panel->fitted[grid] == point - 1;
    }
    return lost;
}

void segsim_panel_check_ending(const segsim_panel_check *panel, segsim_diagnostics *diagnostics,
                               segsim_ns now) {
    if (!segsim_protocol_registers(panel->protocol).display_on && segsim_panel_holds_data(panel)) {
        check_display_left_off(panel, diagnostics, now);
    }
    if (panel->hiding && hides_an_led(panel)) {
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_HIDDEN_RAM, SEGSIM_HARM_CERTAIN);
    }
    if (panel->has_unwired_bits && (loses_a_point(panel) || !panel->flicker.ever_lit)) {
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_UNWIRED_BITS, SEGSIM_HARM_CERTAIN);
    }
    if (panel->showing_unwritten) {
        /* On a plain board, the digits that the driver leaves alone may not exist. */
        const segsim_harm lit = panel->board->is_plain ? SEGSIM_HARM_POSSIBLE : SEGSIM_HARM_CERTAIN;
        segsim_diagnostics_blame(diagnostics, SEGSIM_DIAG_UNWRITTEN_RAM,
                                 panel->unwritten_is_lit ? lit : SEGSIM_HARM_UNLIKELY);
    }
}
