#include "sim/hosts/capture/formats/byte_framing.h"

#include "sim/base/text.h"
#include "sim/module/families/family.h"

enum {
    BYTES_TO_JUDGE = 4096,
};

static segsim_ns time_between(int64_t earlier, int64_t later) {
    return later > earlier ? (segsim_ns)later - (segsim_ns)earlier : 0;
}

void segsim_apply_byte_framing(const segsim_byte_framing *framing, int64_t previous_time,
                               segsim_logged_byte *byte) {
    byte->opens |= framing->gap && time_between(previous_time, byte->time) > framing->gap;
    if (framing->reversed) {
        byte->value = segsim_reversed(byte->value);
        byte->reply = segsim_reversed(byte->reply);
    }
}

/* A damaged line only ends the sample. It is reported when the log is played. */
static bool sample_byte(segsim_byte_log *log, segsim_logged_byte *byte) {
    segsim_error ignored;
    return segsim_byte_log_next(log, byte, &ignored) && byte->exists;
}

/* This export has a transaction's first byte only as an address beside each later one, with or
 * without its direction bit, and may give every transaction the same number. */
static bool check_addresses(const segsim_byte_log *log, segsim_error *error) {
    return !log->columns[SEGSIM_COLUMN_PACKET] || !log->columns[SEGSIM_COLUMN_ADDRESS] ||
           SEGSIM_FAIL(error, "this export of Saleae's I2C analyzer does not show how each "
                              "transaction starts; export Logic 2's data table, or the raw data");
}

/* Only a table has times. */
static bool find_gap(segsim_byte_framing *framing, segsim_byte_log log, segsim_error *error) {
    size_t bytes = 0;
    size_t transactions = 0;
    segsim_ns shortest = SEGSIM_MAX_TIME;
    int64_t last = 0;
    for (segsim_logged_byte byte; sample_byte(&log, &byte); last = byte.time) {
        const segsim_ns interval = bytes++ ? time_between(last, byte.time) : 0;
        shortest = interval ? segsim_min(shortest, interval) : shortest;
        transactions += byte.opens;
    }
    if (transactions == 1 && !log.marks_ends && shortest < SEGSIM_MAX_TIME) {
        framing->gap = shortest + shortest / 2;
    }
    const bool is_sigrok_spi = log.layout == SEGSIM_BYTES_FROM_SIGROK && log.is_spi;
    return !is_sigrok_spi || bytes < 4 || transactions < bytes ||
           SEGSIM_FAIL(error, "with one byte a line, it does not show where a transaction ends; "
                              "run sigrok-cli with cs= and -A spi=mosi-transfer");
}

static bool makes_sense(const segsim_spec *chip, uint8_t command, size_t count) {
    if (segsim_kind_of(chip, command) == SEGSIM_READS_KEYS) {
        return segsim_command_is_sensible(chip, command) && count <= 1U + chip->keys.bytes;
    }
    return segsim_family_of(chip)->is_sensible(chip, command, count) &&
           count <= 1 + segsim_spec_ram_size(chip);
}

/* Counts the bytes of the transactions that make sense. */
static size_t score(const segsim_byte_framing *framing, segsim_byte_log log) {
    size_t total = 0;
    size_t count = 0;
    uint8_t command = 0;
    segsim_logged_byte byte = {.exists = true};
    for (size_t i = 0; byte.exists; i++) {
        const int64_t last = byte.time;
        byte.exists = i < BYTES_TO_JUDGE && sample_byte(&log, &byte);
        segsim_apply_byte_framing(framing, last, &byte);
        if (byte.opens || !byte.exists) {
            total += count && makes_sense(framing->chip, command, count) ? count : 0;
            command = byte.value;
            count = 0;
        }
        count++;
    }
    return total;
}

static bool suits_decoder(const segsim_spec *chip, const segsim_byte_log *log) {
    return !chip->is_uncommon && (!log->is_spi || chip->bus == SEGSIM_BUS_STROBE) &&
           (!log->is_i2c || chip->acks);
}

/* Of chips that do equally well, the one with least RAM is likeliest, as drivers fill it. */
bool segsim_find_byte_framing(segsim_byte_framing *framing, const segsim_byte_log *log,
                              const segsim_spec *chip, segsim_error *error) {
    segsim_byte_framing tried = {0};
    if (!check_addresses(log, error) || !find_gap(&tried, *log, error)) {
        return false;
    }
    *framing = tried;
    size_t best = 0;
    for (size_t i = 0; i < 2 * segsim_spec_count; i++) {
        tried.reversed = i >= segsim_spec_count;
        tried.chip = segsim_specs[tried.reversed ? i - segsim_spec_count : i];
        if (chip ? tried.chip != chip : !suits_decoder(tried.chip, log)) {
            continue;
        }
        const size_t own = score(&tried, *log);
        if (!framing->chip || own > best ||
            (own == best && tried.reversed == framing->reversed &&
             segsim_spec_ram_size(tried.chip) < segsim_spec_ram_size(framing->chip))) {
            *framing = tried;
            best = own;
        }
    }
    return true;
}
