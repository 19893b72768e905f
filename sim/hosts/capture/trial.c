#include "sim/hosts/capture/trial.h"

#include "models/serial.h"
#include "sim/base/memory_shortage.h"
#include "sim/base/text.h"

enum {
    EDGES_TO_FIND_A_START = 1 << 14,
    LONGEST_WRITE = 1 + 2 * SEGSIM_MAX_RAM, /* that a driver could mean */
    MEMORY_READ_HEADER = 4,                 /* a command and three address bytes */
};

typedef struct running_trial {
    segsim_trial trial;
    const segsim_module *module;
    uint64_t missing_acks;
    bool between_transactions;
} running_trial;

/* Looks for a START that the analyser merged with a clock edge: both lines fall on a free bus, and
 * whole bytes follow up to a STOP. On a chip with ACKs, no fall inside a transaction has whole
 * bytes after it, so the bus may be taken as free at the start of the capture too. */
static void find_merged_starts(const segsim_trial_setup *setup, const segsim_samples *prefix,
                               segsim_wire_capture *capture) {
    const segsim_channel_set clock = setup->map.of[SEGSIM_LINE_CLK];
    const segsim_channel_set both = clock | setup->map.of[SEGSIM_LINE_DATA];
    const size_t per_byte = segsim_clocks_per_byte(setup->chip);
    bool first = true;
    bool is_free = setup->chip->acks;
    bool merged = false;
    size_t clocks = 0;
    for (size_t i = 1; i < segsim_min(prefix->count, EDGES_TO_FIND_A_START); i++) {
        const segsim_channel_set before = prefix->list[i - 1].low & both;
        const segsim_channel_set after = prefix->list[i].low & both;
        if (before == after) {
            continue;
        }
        if ((before | after) & clock) {
            merged |= is_free && !before && after == both;
            is_free = false;
            clocks += (before & ~after & clock) != 0;
        } else if (merged && clocks > per_byte && clocks % per_byte == 1) {
            capture->merges_starts = true;
            capture->bus_is_free = first;
            return;
        } else {
            is_free = !after;
            first = merged = false;
            clocks = 0;
        }
    }
}

segsim_module_config segsim_capture_config(const segsim_trial_setup *setup,
                                           const segsim_board *board,
                                           const segsim_samples *prefix) {
    segsim_module_config config = {
        .board = board,
        .ram_fill = SEGSIM_RAM_ZERO,
        .capture =
            {
                .present = !setup->host_drive,
                .has_dout = setup->chip->has_dout && setup->map.of[SEGSIM_LINE_DOUT],
                .sample_period = setup->sample_period,
            },
    };
    if (config.capture.present && setup->chip->bus == SEGSIM_BUS_TWO_WIRE) {
        find_merged_starts(setup, prefix, &config.capture);
    }
    segsim_channel_map_drives(&setup->map, prefix->list, config.drives);
    return config;
}

/* An SPI memory's host sends a header, and then only filler while it listens. A display driver
 * that sends such bytes is clearing or testing the panel, and does so for whole grids. */
static bool is_memory_read(const segsim_transaction *transaction, const segsim_spec *chip) {
    const size_t count = segsim_kept(transaction->host_count);
    if (chip->bus != SEGSIM_BUS_STROBE || count < MEMORY_READ_HEADER + 2 ||
        (count - 1) % chip->bytes_per_grid == 0) {
        return false;
    }
    const uint8_t filler = transaction->host[MEMORY_READ_HEADER] ? UINT8_MAX : 0;
    for (size_t i = MEMORY_READ_HEADER; i < count; i++) {
        if (transaction->host[i] != filler) {
            return false;
        }
    }
    return true;
}

static bool is_address(const segsim_spec *chip, uint8_t command) {
    return segsim_kind_of(chip, command) == SEGSIM_WRITES_RAM &&
           segsim_command_is_sensible(chip, command);
}

static void count_evidence(segsim_trial *trial, const segsim_transaction *transaction,
                           const segsim_spec *chip, bool half_answered) {
    const uint8_t command = transaction->host[0];
    const size_t count = transaction->host_count;
    const segsim_command_kind kind = segsim_kind_of(chip, command);
    const bool sensible = command && segsim_family_of(chip)->is_sensible(chip, command, count);
    if (sensible && !trial->first_end) {
        trial->first_start = transaction->start;
        trial->first_end = transaction->end;
    }
    if (is_address(chip, command) && count > 1) {
        const bool doubtful =
            half_answered || count > LONGEST_WRITE || is_memory_read(transaction, chip);
        ++*(doubtful ? &trial->doubtful : &trial->ram_writes);
    } else if (sensible && kind == SEGSIM_READS_KEYS) {
        trial->doubtful += !transaction->chip_count;
    } else if (sensible && kind == SEGSIM_PREPARES_WRITE && count > 1) {
        trial->joined_writes += count > 2 && is_address(chip, transaction->host[1]);
    } else if (sensible && kind != SEGSIM_WRITES_RAM) {
        trial->lone_commands++;
    }
    segsim_keys keys = 0;
    trial->key_reads += transaction->chip_count != 0;
    trial->plausible_reads += segsim_transaction_keys(transaction, chip, &keys);
}

static void on_transaction(void *context, const segsim_transaction *transaction) {
    running_trial *running = context;
    segsim_trial *trial = &running->trial;
    const segsim_spec *chip = segsim_module_board(running->module)->chip;
    const segsim_command_kind kind = segsim_kind_of(chip, transaction->host[0]);
    if (kind == SEGSIM_SETS_MODE && segsim_spec_has_modes(chip) && !trial->first_grids) {
        trial->first_grids = segsim_module_registers(running->module).grids;
    }
    trial->sets_display |= kind == SEGSIM_SETS_DISPLAY;
    const uint64_t missing_acks = segsim_diagnostics_count(
        segsim_module_diagnostics(running->module), SEGSIM_DIAG_MISSING_ACK);
    const bool half_answered = !transaction->chip_count && transaction->host_count > 1 &&
                               missing_acks == running->missing_acks + 1;
    trial->half_answered += half_answered;
    count_evidence(trial, transaction, chip, half_answered);
    running->missing_acks = missing_acks;
    running->between_transactions = true;
}

/* A transaction opens when STB falls, or on a two-wire bus when the data line does. Until then the
 * chip ignores the other lines, so only their last state is played. */
static void play(running_trial *running, segsim_module *module, const segsim_samples *prefix,
                 const segsim_trial_setup *setup, size_t most_edges) {
    const segsim_channel_map *map = &setup->map;
    const bool strobed = setup->chip->bus == SEGSIM_BUS_STROBE;
    const segsim_channel_set bus = segsim_channel_map_channels(map);
    const segsim_channel_set opener = map->of[strobed ? SEGSIM_LINE_STB : SEGSIM_LINE_DATA];
    const segsim_sample *end = prefix->list + prefix->count;
    const segsim_sample *skipped = NULL;
    for (const segsim_sample *sample = prefix->list + 1; sample < end && most_edges; sample++) {
        if (!(segsim_changed_channels(sample - 1, sample) & bus)) {
            continue;
        }
        if (running->between_transactions && !((sample[-1].low | sample->low) & opener)) {
            skipped = sample;
            continue;
        }
        if (skipped) {
            segsim_play_sample(module, map, skipped);
            skipped = NULL;
        }
        running->between_transactions = strobed;
        segsim_play_sample(module, map, sample);
        running->between_transactions &= strobed || !(sample->low & opener);
        most_edges--;
    }
}

static uint64_t count_faults(const segsim_diagnostics *diagnostics) {
    static const segsim_diagnostic_id faults[] = {
        SEGSIM_DIAG_PARTIAL_BYTE,    SEGSIM_DIAG_MISSING_STOP, SEGSIM_DIAG_MISSING_ACK,
        SEGSIM_DIAG_EXTRA_BYTE,      SEGSIM_DIAG_BAD_ADDRESS,  SEGSIM_DIAG_ADDRESS_OVERFLOW,
        SEGSIM_DIAG_UNADDRESSED_DATA};
    uint64_t sum = 0;
    for (size_t i = 0; i < SEGSIM_COUNT(faults); i++) {
        sum += segsim_diagnostics_count(diagnostics, faults[i]);
    }
    return sum;
}

segsim_trial segsim_run_trial(const segsim_samples *prefix, const segsim_trial_setup *setup,
                              size_t most_edges) {
    segsim_board board;
    segsim_error ignored;
    segsim_board_plain(&board, setup->chip);
    const segsim_module_config config = segsim_capture_config(setup, &board, prefix);
    segsim_module *module = segsim_module_create(&config, &ignored);
    if (!module) {
        segsim_note_memory_shortage();
        return (segsim_trial){0};
    }
    running_trial running = {.module = module, .between_transactions = true};
    segsim_observer observer = {.context = &running, .on_transaction = on_transaction};
    segsim_module_observe(module, &observer);
    play(&running, module, prefix, setup, most_edges);
    const segsim_diagnostics *diagnostics = segsim_module_diagnostics(module);
    running.trial.raised = diagnostics->raised;
    running.trial.cut_bytes = segsim_diagnostics_count(diagnostics, SEGSIM_DIAG_PARTIAL_BYTE);
    running.trial.faults = count_faults(diagnostics);
    running.trial.writes_data = segsim_module_written_ram(module);
    segsim_module_finish(module);
    running.trial.tally = segsim_module_traffic(module)->tally;
    segsim_module_destroy(module);
    return running.trial;
}
