/* The numbers, times, dates and cells of text captures. */
#include "tests/unit/support.h"

#include <math.h>

#include "sim/base/text.h"
#include "sim/hosts/capture/formats/csv_cell.h"

#define REFUSED INT64_MIN

typedef struct example {
    const char *text;
    int64_t value;
} example;

#define CHECK(read, ...)                                                                           \
    check(read, (const example[]){__VA_ARGS__}, SEGSIM_COUNT(((const example[]){__VA_ARGS__})))

/* A digit follows the view, so that a read past its end changes the result. */
static void check(bool (*read)(segsim_strview, int64_t *), const example *list, size_t count) {
    for (const example *each = list; each < list + count; each++) {
        char text[128] = "";
        int64_t value = 0;
        segsim_append(text, sizeof text, "%s7", each->text);
        if (!read((segsim_strview){text, text + strlen(each->text)}, &value)) {
            value = REFUSED;
        }
        if (value != each->value) {
            fail_msg("\"%s\" gave %lld, not %lld", each->text, (long long)value,
                     (long long)each->value);
        }
    }
}

static bool thousandths(segsim_strview text, int64_t *value) {
    return segsim_take_decimal(&text, 3, value) && text.start == text.end;
}

static bool real_millionths(segsim_strview text, int64_t *value) {
    double real = 0;
    const bool taken = segsim_take_real(&text, &real);
    *value = llround(real * 1e6);
    return taken && text.start == text.end;
}

TEST(decimals_are_exact_and_rounded_to_the_nearest) {
    CHECK(thousandths, {"0", 0}, {"+12", 12000}, {"-1.5", -1500}, {"0,25", 250}, {".5", 500},
          {"5.", 5000}, {"0.0004", 0}, {"0.0005", 1}, {"0.00049", 0}, {"0.0019", 2},
          {"-0.0015", -2}, {"1e2", 100000}, {"1E+2", 100000}, {"25e-3", 25}, {"1e-99999", 0},
          {"0e99999", 0}, {"9223372036854775.807", INT64_MAX}, {"9223372036854775.808", REFUSED},
          {"1.00000000000000000000000009", 1000}, {"1000000000000000000000000e-20", 10000000},
          {"1.8446744073709551619", 1845}, {"1799999999999999999.5e-3", 1800000000000000000},
          {"1e16", REFUSED}, {"1e17", REFUSED}, {"1e", REFUSED}, {"e1", REFUSED}, {"-", REFUSED},
          {".", REFUSED}, {"", REFUSED}, {"+-1", REFUSED});
    CHECK(real_millionths, {"3", 3000000}, {"-0.25", -250000}, {"1.5e3", 1500000000},
          {"1e1", 10000000}, {"1.000000001", 1000000}, {"2.5000000001", 2500000}, {"4e-6", 4},
          {"x", REFUSED});
}

TEST(times_take_their_units) {
    CHECK(segsim_read_time_with_unit, {"2s", 2000000000}, {"2 seconds", 2000000000},
          {"4.860 530 ms", 4860530}, {"-3us", -3000}, {"3\u00B5s", 3000}, {"3\xB5s", 3000},
          {"7 NS", 7}, {"1500ps", 2}, {"4000000fs", 4}, {"2毫秒", 2000000}, {"5", REFUSED},
          {"ms", REFUSED}, {"5 min", REFUSED}, {"1e12 s", REFUSED});
}

/* The seconds are those that `date -u +%s` prints. */
TEST(dates_count_from_1970) {
    const int64_t s = SEGSIM_SECOND;
    CHECK(segsim_read_date, {"1970-01-01T00:00:00", 0}, {"1970-01-01 00:01:01.5Z", 61 * s + s / 2},
          {"2000-02-29T00:00:00", 951782400 * s}, {"2000-03-01T00:00:00", 951868800 * s},
          {"2023-12-31T23:59:59.000000001", 1704067199 * s + 1},
          {"2100-03-01T00:00:00", 4107542400 * s}, {"2199-12-31T00:00:00", 7258032000 * s},
          {"2024-05-01T12:00:00+02:30", 1714555800 * s},
          {"2024-05-01T12:00:00-05:00", 1714582800 * s},
          {"2024-05-01T12:00:00+0230", 1714555800 * s},
          {"2016-12-31T23:59:60.5Z", 1483228800 * s + s / 2}, {"2024-05-01T12:00:61", REFUSED},
          {"2024-05-01T12:60:00", REFUSED}, {"2024-05-01T24:00:00", REFUSED},
          {"2024-05-32T00:00:00", REFUSED}, {"2024-05-01T12:00:00Z+", REFUSED},
          {"2024-05-01T12:00:00+00:00", 1714564800 * s}, {"1969-12-31T00:00:00", REFUSED},
          {"2200-01-01T00:00:00", REFUSED}, {"2024-00-01T00:00:00", REFUSED},
          {"2024-13-01T00:00:00", REFUSED}, {"2024-05-00T00:00:00", REFUSED},
          {"2024-5-01T00:00:00", REFUSED}, {"2024-05T00:00:00", REFUSED},
          {"2024T00:00:00", REFUSED}, {"2024-05-01", REFUSED}, {"2024-05-01T12:00", REFUSED},
          {"2024-05-01T1:00:00", REFUSED}, {"2024-05-01T12:0:00", REFUSED},
          {"2024-05-01T12:00:-1", REFUSED}, {"2024-05-01T12:00:999", REFUSED},
          {"2024-05-01T12:00:00+02", REFUSED}, {"2024-05-01T12:00:00Zx", REFUSED});
    static const int days_before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    for (size_t month = 0; month < SEGSIM_COUNT(days_before); month++) {
        char text[32] = "";
        segsim_append(text, sizeof text, "1970-%02zu-01T00:00:00", month + 1);
        CHECK(segsim_read_date, {text, days_before[month] * (86400 * s)});
    }
}

static bool rate(segsim_strview text, int64_t *value) {
    *value = segsim_read_sample_rate(text);
    return *value;
}

static bool rate_in_comment(segsim_strview text, int64_t *value) {
    *value = segsim_find_sample_rate(text);
    return *value;
}

TEST(sample_rates) {
    CHECK(rate, {"1", 1}, {" 1.5 kHz", 1500}, {"24MHz", 24000000}, {"50 MS/s", 50000000},
          {"2 GHz", 2000000000}, {"4294967295", UINT32_MAX}, {"4294967297", REFUSED},
          {"0", REFUSED}, {"-5", REFUSED}, {"fast", REFUSED});
    CHECK(rate, {"1,000,000", 1000000}, {"500,000 Hz", 500000}, {"1 000 kHz", 1000000},
          {"24.000.000", 24000000}, {"2'000", 2000}, {"1,500,000 kHz", 1500000000},
          {"1,500 kHz", 1500}, {"250.000", 250}, {"1,5 MHz", 1500000}, {"2000,000", 2000},
          {"2,0000", 2}, {"1 000,1,2", 1000}, {"1e003", 1000});
    CHECK(rate_in_comment, {"; Samplerate: 1 MHz", 1000000}, {"Sample rate = 2k", 2000},
          {"sample_rate,\"3\"", 3}, {"Sampling Rate;\t4", 4}, {"with 2/8 channels at 5 kHz", 5000},
          {"Samplerate:", REFUSED}, {"1 MHz", REFUSED});
}

static bool level(segsim_strview text, int64_t *value) {
    *value = segsim_csv_level_of(text);
    return *value != SEGSIM_CSV_NO_LEVEL;
}

static bool millivolts(segsim_strview text, int64_t *value) {
    double volts = 0;
    const bool read = segsim_csv_read_volts(text, 2, &volts);
    *value = isnan(volts) ? 0 : llround(fmax(fmin(volts * 1000, 99999), -99999));
    return read;
}

static bool word_in(unsigned radix, segsim_strview text, int64_t *value) {
    uint32_t word = 0;
    const bool read = segsim_csv_read_word(text, radix, &word);
    *value = word;
    return read;
}

static bool decimal_word(segsim_strview text, int64_t *value) {
    return word_in(10, text, value);
}

static bool hex_word(segsim_strview text, int64_t *value) {
    return word_in(16, text, value);
}

TEST(cells_hold_levels_voltages_or_words) {
    CHECK(level, {"0", SEGSIM_CSV_LOW}, {"FALSE", SEGSIM_CSV_LOW}, {"0.00", SEGSIM_CSV_LOW},
          {"1", SEGSIM_CSV_HIGH}, {"true", SEGSIM_CSV_HIGH}, {"1,0", SEGSIM_CSV_HIGH},
          {"Z", SEGSIM_CSV_RELEASED}, {"X", SEGSIM_CSV_UNCHANGED}, {"", SEGSIM_CSV_UNCHANGED},
          {"2", REFUSED}, {"0.5", REFUSED}, {"1x", REFUSED}, {"high", REFUSED});
    CHECK(millivolts, {"1.5", 3000}, {"1.5 V", 1500}, {"-20mV", -20}, {"3 Volts", 3000}, {"", 0},
          {"9.9E+37", 99999}, {"-9.9E+37", -99999}, {"-\u221E", -99999}, {"+inf", 99999},
          {"Infinity", 99999}, {"3 A", REFUSED}, {"volts", REFUSED});
    double gap = 0;
    assert_true(segsim_csv_read_volts(segsim_strview_of(""), 1, &gap) && isnan(gap));
    CHECK(decimal_word, {"0", 0}, {"19", 19}, {"0x1F", 31}, {"0b101", 5}, {"0b1 0000", 16},
          {"3.000000E+00", 3}, {"0.0", 0}, {"4294967295", UINT32_MAX}, {"4294967295.0", UINT32_MAX},
          {"4294967296", REFUSED}, {"4294967296.0", REFUSED}, {"1 0", REFUSED}, {"1A", REFUSED},
          {"0b2", REFUSED}, {"0x", REFUSED}, {"1.5", REFUSED}, {"-1.0", REFUSED}, {"1.0x", REFUSED},
          {"", REFUSED});
    CHECK(hex_word, {"10", 16}, {"0b", 11}, {"0xfF", 255}, {"G", REFUSED});
}

/* The texts before the NULL are of the kind, and those after it are not. */
static void check_kind(bool (*is)(segsim_strview), const char *const *texts, size_t count) {
    bool wanted = true;
    for (size_t i = 0; i < count; i++) {
        wanted = wanted && texts[i];
        if (texts[i] && is(segsim_strview_of(texts[i])) != wanted) {
            fail_msg("\"%s\" was misjudged", texts[i]);
        }
    }
}

#define CHECK_KIND(is, ...)                                                                        \
    check_kind(is, (const char *const[]){__VA_ARGS__},                                             \
               SEGSIM_COUNT(((const char *const[]){__VA_ARGS__})))

static bool is_damaged_row(segsim_strview line) {
    static segsim_csv_row row;
    segsim_csv_split(line, ',', &row);
    return segsim_csv_is_damaged_row(&row, ',');
}

TEST(comments_are_told_from_damaged_rows) {
    CHECK_KIND(segsim_is_whole_number, "0", "-12", NULL, "", "-", "1.0", "1e3");
    CHECK_KIND(segsim_csv_is_value, "z", "2.5", "3us", "0x1F", "2024-05-01T12:00:00", NULL, "",
               "CLK");
    CHECK_KIND(segsim_csv_is_error, "#VALUE!", "#NV", "##", "#N/A", "Err:502", NULL, "#", "#1",
               "#-1", "# A", "#Aa", "#Az", "NV");
    CHECK_KIND(segsim_csv_may_be_filler, "", " ,\"\",;", "# a", "// a", "; a", NULL, "a", "1", ";1",
               ",a");
    CHECK_KIND(is_damaged_row, "#VALUE!,1,0", "#q,1,a", "#,1", "#REF!", "#NAME?,,", "#N/A", "#A,#B",
               NULL, "# 1,1,0", "#0.5,1,0", "//,1", "/*,1", ";a,1", "#q,1,a,b", "####", "#TODO",
               "#REF!,a", "#done!");
    CHECK_KIND(segsim_is_analog_line, "A0: 0.08 V DC", "A0: -1", NULL, "A0:1", "A0: x", "1,A0: 1",
               "A0: 1x", "A0");
}

static void assert_cells(const char *line, char separator, const char *wanted) {
    static segsim_csv_row row;
    char cells[128] = "";
    segsim_csv_split(segsim_strview_of(line), separator, &row);
    for (size_t i = 0; i < row.count; i++) {
        segsim_append(cells, sizeof cells, "<%.*s>", SEGSIM_QUOTED(row.cells[i]));
    }
    assert_string_equal(cells, wanted);
}

TEST(rows_split_into_cells) {
    assert_cells("1,0,,12, a ,", ',', "<1><0><><12><a><>");
    assert_cells("\"a,b\",\" c \",\"\",\"", ',', "<a,b><c><><\">");
    assert_cells("  1   0 x", ' ', "<1><0><x>");
    assert_cells("1 0 ", ' ', "<1><0>");
    assert_cells("1,5; ;;0", ';', "<1,5><><><0>");
    static const char *const titles[] = {"t (ms)", "t[ms] ", "t_ms", "t/ms", "t ms", "ms"};
    for (size_t i = 0; i < SEGSIM_COUNT(titles); i++) {
        assert_true(segsim_strview_is(segsim_csv_unit_of(segsim_strview_of(titles[i])), "ms"));
    }
}

TEST(a_lone_hash_starts_a_comment_only_before_a_space) {
    static segsim_csv_row row;
    segsim_csv_split(segsim_strview_of("# 1 1"), ' ', &row);
    assert_false(segsim_csv_is_damaged_row(&row, ' '));
    segsim_csv_split(segsim_strview_of("\"\" 1 1"), ' ', &row);
    assert_true(segsim_csv_is_damaged_row(&row, ' '));
    segsim_csv_split(segsim_strview_of("#\t1\t1"), '\t', &row);
    assert_true(segsim_csv_is_damaged_row(&row, '\t'));
}

TEST(nothing_outside_a_view_is_read) {
    static segsim_csv_row row;
    const char *text = ")1,";
    const segsim_strview empty = {text + 1, text + 1};
    segsim_csv_split((segsim_strview){text + 1, text + 2}, ',', &row);
    assert_int_equal(row.count, 1);
    assert_true(segsim_csv_may_be_filler(empty));
    assert_ptr_equal(segsim_csv_unit_of(empty).end, empty.end);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimals_are_exact_and_rounded_to_the_nearest),
        cmocka_unit_test(times_take_their_units),
        cmocka_unit_test(dates_count_from_1970),
        cmocka_unit_test(sample_rates),
        cmocka_unit_test(cells_hold_levels_voltages_or_words),
        cmocka_unit_test(comments_are_told_from_damaged_rows),
        cmocka_unit_test(rows_split_into_cells),
        cmocka_unit_test(a_lone_hash_starts_a_comment_only_before_a_space),
        cmocka_unit_test(nothing_outside_a_view_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
