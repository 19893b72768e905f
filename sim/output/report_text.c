#include "sim/output/report.h"

#include <inttypes.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/base/units.h"

static void print_time(segsim_terminal terminal, segsim_ns time) {
    segsim_say(terminal, SEGSIM_INK_FAINT, "%6" PRIu64 ".%06" PRIu64 " s  ", time / SEGSIM_SECOND,
               time % SEGSIM_SECOND / SEGSIM_US);
}

static void print_reading(segsim_terminal terminal, const segsim_board *board,
                          const segsim_reading *reading) {
    char text[SEGSIM_TEXT_SIZE];
    segsim_reading_text(reading, text);
    segsim_say(terminal, SEGSIM_INK_BOLD, "\"%s\"", text);
    const char *before = " with ";
    for (size_t i = 0; i < board->led_count; i++) {
        if (reading->leds[i]) {
            segsim_say(terminal, SEGSIM_INK_PLAIN, "%s%s", before, board->leds[i].name);
            before = ", ";
        }
    }
    fputc('\n', terminal.stream);
}

static void print_transaction(segsim_terminal terminal, const segsim_board *board,
                              const segsim_transaction *transaction) {
    char hex[3 * SEGSIM_KEPT_BYTES];
    char bytes[2 * sizeof hex] = "";
    char meaning[SEGSIM_MEANING_SIZE];
    segsim_format_hex(bytes, sizeof bytes, transaction->host, segsim_kept(transaction->host_count));
    if (transaction->chip_count) {
        segsim_format_hex(hex, sizeof hex, transaction->chip, segsim_kept(transaction->chip_count));
        segsim_append(bytes, sizeof bytes, " -> %s", hex);
    }
    segsim_transaction_meaning(transaction, board, meaning);
    print_time(terminal, transaction->start);
    segsim_say(terminal, SEGSIM_INK_CYAN, "%-20s", bytes);
    segsim_say(terminal, SEGSIM_INK_PLAIN, "  %s\n", meaning);
}

void segsim_print_timeline(segsim_terminal terminal, segsim_journal *journal) {
    if (!journal) {
        return;
    }
    const segsim_board *board = segsim_sim_board(journal->sim);
    const segsim_journal_part part =
        journal->keeps_transactions ? SEGSIM_JOURNAL_TRANSACTIONS : SEGSIM_JOURNAL_KEY_READS;
    segsim_display_entry display;
    segsim_transaction transaction;
    bool has_display = segsim_journal_next_display(journal, &display);
    bool has_transaction = segsim_journal_next_transaction(journal, part, &transaction);
    while (has_display || has_transaction) {
        if (has_display && (!has_transaction || display.time <= transaction.start)) {
            print_time(terminal, display.time);
            fputs("shows ", terminal.stream);
            print_reading(terminal, board, &display.reading);
            has_display = segsim_journal_next_display(journal, &display);
        } else {
            print_transaction(terminal, board, &transaction);
            has_transaction = segsim_journal_next_transaction(journal, part, &transaction);
        }
    }
}

void segsim_print_console(segsim_terminal terminal, const segsim_rig *rig) {
    const char *text = rig->host->console ? rig->host->console(rig->host) : "";
    while (*text) {
        const size_t length = segsim_min(strcspn(text, "\r\n"), 1000);
        segsim_say(terminal, SEGSIM_INK_FAINT, "uart     ");
        segsim_say(terminal, SEGSIM_INK_PLAIN, "%.*s\n", (int)length, text);
        text += length;
        text += *text == '\r';
        text += *text == '\n';
    }
}

void segsim_print_state(segsim_terminal terminal, const segsim_rig *rig) {
    const segsim_board *board = segsim_sim_board(rig->sim);
    const segsim_registers chip = segsim_sim_registers(rig->sim);
    const segsim_reading reading = segsim_read_panel(board, segsim_sim_frame(rig->sim));
    segsim_print_digits(terminal, 2, reading.digits, board->digit_count);
    fputs("\nshows    ", terminal.stream);
    print_reading(terminal, board, &reading);
    fprintf(terminal.stream, "chip     %s after %s\ndisplay  %s, pulse %u/16, %u grids\nRAM     ",
            board->chip->name, segsim_format_duration(segsim_sim_now(rig->sim)).text,
            chip.display_on ? "on" : "off", segsim_pulse_width(chip.brightness), chip.grids);
    for (unsigned address = 0; address < segsim_spec_ram_size(board->chip); address++) {
        if (segsim_sim_written_ram(rig->sim) >> address & 1) {
            fprintf(terminal.stream, " %02X", chip.ram[address]);
        } else {
            segsim_say(terminal, SEGSIM_INK_FAINT, " --");
        }
    }
    fputc('\n', terminal.stream);
}

void segsim_word_mismatch(const segsim_mismatch *mismatch, segsim_ns time, char *buffer,
                          size_t size) {
    snprintf(buffer, size,
             "The C model and the RTL differ at %" PRIu64 " ns: %s is %" PRIu32
             " in the model and %" PRIu32 " in the RTL.",
             time, mismatch->signal, mismatch->model, mismatch->rtl);
}

bool segsim_describe_mismatch(const segsim_sim *sim, char *buffer, size_t size) {
    segsim_ns time = 0;
    const segsim_mismatch *mismatch = segsim_sim_mismatch(sim, &time);
    if (mismatch) {
        segsim_word_mismatch(mismatch, time, buffer, size);
    }
    return mismatch;
}

static void print_finding(segsim_terminal terminal, const segsim_finding *finding) {
    static const segsim_ink inks[] = {SEGSIM_INK_CYAN, SEGSIM_INK_YELLOW, SEGSIM_INK_RED};
    const segsim_check_info *check = &segsim_checks[finding->check];
    segsim_say(terminal, inks[check->level], "%s: %s", segsim_level_name(check->level), check->id);
    fprintf(terminal.stream, " at %s", segsim_format_duration(finding->time).text);
    if (finding->count > 1) {
        fprintf(terminal.stream, ", %" PRIu64 " times in all", finding->count);
    }
    segsim_say(terminal, SEGSIM_INK_PLAIN, "\n  %s\n", finding->message);
    segsim_say(terminal, SEGSIM_INK_GREEN, "  %s", check->cure);
    fputc('\n', terminal.stream);
}

void segsim_print_findings(segsim_terminal terminal, const segsim_rig *rig) {
    const segsim_findings *findings = segsim_sim_findings(rig->sim);
    char mismatch[256];
    if (segsim_describe_mismatch(rig->sim, mismatch, sizeof mismatch)) {
        segsim_say(terminal, SEGSIM_INK_RED, "mismatch");
        fprintf(terminal.stream, ": %s\n", mismatch);
    }
    for (size_t i = 0; i < findings->count; i++) {
        if (!(rig->allowed & SEGSIM_CHECK_BIT(findings->list[i].check))) {
            print_finding(terminal, &findings->list[i]);
        }
    }
    for (size_t i = 0; i < rig->note_count; i++) {
        segsim_say(terminal, SEGSIM_INK_CYAN, "note");
        segsim_say(terminal, SEGSIM_INK_PLAIN, ": %s\n", rig->notes[i]);
    }
}
