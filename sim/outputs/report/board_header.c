#include "sim/outputs/report/board_header.h"

#include "sim/base/text.h"
#include "sim/module/board/glyphs.h"
#include "sim/module/families/family.h"
#include "sim/outputs/report/c_text.h"

static const char bit_code[] =
    "\n"
    "/* An LED's place in the display RAM. The mask is 0 for one that is not fitted. */\n"
    "typedef struct panel_bit {\n"
    "    uint8_t address;\n"
    "    uint8_t mask;\n"
    "} panel_bit;\n"
    "\n"
    "static inline void panel_put_bit(uint8_t *ram, panel_bit bit, int lit) {\n"
    "    ram[bit.address] &= (uint8_t)~bit.mask;\n"
    "    if (lit) {\n"
    "        ram[bit.address] |= bit.mask;\n"
    "    }\n"
    "}\n";

static const char digit_code[] =
    "\n"
    "/* Digits count from 0 at the left. In a pattern, bit 0 is a, bit 6 is g and bit 7 the point. "
    "*/\n"
    "static inline void panel_put_pattern(uint8_t *ram, unsigned digit, unsigned pattern) {\n"
    "    for (unsigned segment = 0; digit < PANEL_DIGITS && segment < 8; segment++) {\n"
    "        panel_put_bit(ram, panel_segments[digit][segment], (pattern >> segment & 1) != 0);\n"
    "    }\n"
    "}\n"
    "\n"
    "/* Fills the digits from the left. After a digit, '.' is its point and ':' the colon. */\n"
    "static inline void panel_put_text(uint8_t *ram, const char *text) {\n"
    "    int has_colon = 0;\n"
    "    panel_put_bit(ram, panel_colon, 0);\n"
    "    for (unsigned digit = 0; digit < PANEL_DIGITS; digit++) {\n"
    "        unsigned pattern = 0;\n"
    "        if (*text && *text != '.') {\n"
    "            const unsigned index = (unsigned char)*text++ - 32U;\n"
    "            pattern = index < sizeof panel_font ? panel_font[index] : 0U;\n"
    "        }\n"
    "        if (*text == '.') {\n"
    "            pattern |= 0x80;\n"
    "            text++;\n"
    "        }\n"
    "        if (*text == ':') {\n"
    "            has_colon = 1;\n"
    "            text++;\n"
    "        }\n"
    "        panel_put_pattern(ram, digit, pattern);\n"
    "    }\n"
    "    if (has_colon) { /* last, since it may share its bit with a point */\n"
    "        panel_put_bit(ram, panel_colon, 1);\n"
    "    }\n"
    "}\n";

static const char led_code[] =
    "\n"
    "static inline void panel_put_led(uint8_t *ram, unsigned led, int lit) {\n"
    "    if (led < PANEL_LEDS) {\n"
    "        panel_put_bit(ram, panel_leds[led], lit);\n"
    "    }\n"
    "}\n";

static const char dot_code[] =
    "\n"
    "/* Rows and columns count from 0 at the top left. */\n"
    "static inline void panel_put_dot(uint8_t *ram, unsigned matrix, unsigned row, unsigned "
    "column,\n"
    "                                 int lit) {\n"
    "    if (matrix < PANEL_MATRICES && row < panel_matrices[matrix].rows &&\n"
    "        column < panel_matrices[matrix].columns) {\n"
    "        const panel_matrix *dots = &panel_matrices[matrix];\n"
    "        panel_put_led(ram, dots->first_led + row * dots->columns + column, lit);\n"
    "    }\n"
    "}\n";

static const char key_code[] =
    "\n"
    "/* `read` holds the PANEL_READ_SIZE bytes that follow PANEL_READ_COMMAND. */\n"
    "static inline int panel_is_held(const uint8_t *read, unsigned key) {\n"
    "    return key < PANEL_KEYS &&\n"
    "           (read[panel_keys[key].byte] & panel_keys[key].mask) == panel_keys[key].value;\n"
    "}\n";

static const char send_code[] =
    "\n"
    "/* Your function that sends one transaction: a command, and then `count` bytes. */\n"
    "typedef void panel_send(uint8_t command, const uint8_t *bytes, unsigned count);\n"
    "\n"
    "/* Sends all PANEL_RAM_SIZE bytes, and turns the display on at a brightness from 0 to 7. */\n"
    "static inline void panel_show(panel_send *send, const uint8_t *ram, unsigned brightness) {\n";

static void end_row(FILE *stream, const char *name) {
    fputs(" /* ", stream);
    segsim_print_in_c_comment(stream, name);
    fputs(" */\n", stream);
}

static void print_opening(FILE *stream, const char *id, const segsim_board *board) {
    const segsim_spec *chip = board->chip;
    segsim_c_names names = {0};
    const char *guard = segsim_c_names_add(&names, id);
    fputs("/* The panel ", stream);
    segsim_print_in_c_comment(stream, *board->name ? board->name : id);
    fprintf(stream,
            ", from `segsim boards --c-header`.\n *\n"
            " * Keep an array of PANEL_RAM_SIZE bytes that starts as zeros, change it with the "
            "panel_put\n"
            " * functions, and send it with panel_show().\n *\n"
            " * The %s takes each transaction %s, %s bit first.%s */\n"
            "#ifndef SEGSIM_PANEL_%s_H\n#define SEGSIM_PANEL_%s_H\n\n#include <stdint.h>\n\n"
            "#define PANEL_RAM_SIZE %u\n#define PANEL_DIGITS %zu\n#define PANEL_LEDS %zu\n"
            "#define PANEL_MATRICES %zu\n#define PANEL_KEYS %zu\n",
            chip->name,
            chip->bus == SEGSIM_BUS_STROBE ? "while STB is low" : "between a START and a STOP",
            chip->msb_first ? "highest" : "lowest",
            chip->acks ? "\n * It acknowledges each byte on a ninth clock." : "", guard, guard,
            segsim_spec_ram_size(chip), board->digit_count, board->led_count, board->matrix_count,
            board->key_count);
}

static void print_bit(FILE *stream, const segsim_spec *chip, segsim_wiring wiring, bool fitted) {
    fprintf(stream, "{%u, 0x%02X}", segsim_wiring_address(chip, wiring),
            (unsigned)fitted << segsim_wiring_bit(wiring));
}

static void print_font(FILE *stream) {
    fputs("\n/* The pattern of each ASCII character from the space on, or 0 if it has none. */\n"
          "static const uint8_t panel_font[96] = {\n",
          stream);
    for (uint32_t first = ' '; first < 0x80; first += 8) {
        char characters[16] = "";
        fputs("   ", stream);
        for (uint32_t character = first; character < first + 8; character++) {
            uint8_t pattern = 0;
            segsim_glyph_pattern(character, &pattern);
            fprintf(stream, " 0x%02X,", pattern);
            segsim_append(characters, sizeof characters, "%c", (int)character);
        }
        end_row(stream, characters);
    }
    fputs("};\n", stream);
}

static void print_digits(FILE *stream, const segsim_board *board) {
    fputs("\n/* Segments a to g and the point of each digit, from the left. */\n"
          "static const panel_bit panel_segments[PANEL_DIGITS][8] = {\n",
          stream);
    for (size_t i = 0; i < board->digit_count; i++) {
        const segsim_digit *digit = &board->digits[i];
        for (unsigned segment = 0; segment < SEGSIM_DIGIT_SEGMENTS; segment++) {
            fputs(segment ? ", " : "    {", stream);
            print_bit(stream, board->chip, digit->segments[segment],
                      segsim_digit_has(digit, segment));
        }
        fputs("},\n", stream);
    }
    size_t colon = 0;
    segsim_error ignored;
    const bool has_colon = segsim_board_find_led(board, "colon", &colon, &ignored);
    fputs("};\n\nstatic const panel_bit panel_colon = ", stream);
    print_bit(stream, board->chip, has_colon ? board->leds[colon].wiring : (segsim_wiring){0},
              has_colon);
    fputs(";\n", stream);
    print_font(stream);
    fputs(digit_code, stream);
}

/* The next of an enum's `count` constants. */
static void print_constant(FILE *stream, const char *kind, segsim_c_names *names, const char *name,
                           size_t count) {
    fputs(names->count ? "" : "\nenum {\n", stream);
    fprintf(stream, "    PANEL_%s_%s", kind, segsim_c_names_add(names, name));
    fputs(names->count < count ? "," : "", stream);
    end_row(stream, name);
    fputs(names->count < count ? "" : "};\n", stream);
}

static void print_leds(FILE *stream, const segsim_board *board) {
    const size_t named = segsim_board_loose_leds(board);
    segsim_c_names names = {0};
    for (size_t i = 0; i < named; i++) {
        print_constant(stream, "LED", &names, board->leds[i].name, named);
    }
    fputs("\nstatic const panel_bit panel_leds[PANEL_LEDS] = {\n", stream);
    for (size_t i = 0; i < board->led_count; i++) {
        fputs("    ", stream);
        print_bit(stream, board->chip, board->leds[i].wiring, true);
        fputc(',', stream);
        end_row(stream, board->leds[i].name);
    }
    fprintf(stream, "};\n%s", led_code);
}

static void print_matrices(FILE *stream, const segsim_board *board) {
    segsim_c_names names = {0};
    for (size_t i = 0; i < board->matrix_count; i++) {
        print_constant(stream, "MATRIX", &names, board->matrices[i].name, board->matrix_count);
    }
    fputs("\ntypedef struct panel_matrix {\n    uint8_t first_led, rows, columns;\n} "
          "panel_matrix;\n\n"
          "static const panel_matrix panel_matrices[PANEL_MATRICES] = {\n",
          stream);
    for (size_t i = 0; i < board->matrix_count; i++) {
        const segsim_dot_matrix *matrix = &board->matrices[i];
        fprintf(stream, "    {%zu, %zu, %zu},", matrix->first_led, matrix->rows, matrix->columns);
        end_row(stream, matrix->name);
    }
    fprintf(stream, "};\n%s", dot_code);
}

/* Where a key shows in a read. */
typedef struct key_bits {
    unsigned byte;
    unsigned changed; /* the bits that differ from a read with no key held */
    unsigned value;   /* of the whole byte */
} key_bits;

static key_bits bits_of(const segsim_spec *chip, segsim_keys key) {
    uint8_t idle[SEGSIM_MAX_KEY_BYTES];
    uint8_t held[SEGSIM_MAX_KEY_BYTES];
    segsim_family_of(chip)->encode_keys(chip, 0, idle);
    segsim_family_of(chip)->encode_keys(chip, key, held);
    unsigned byte = 0;
    while (byte + 1 < chip->keys.bytes && idle[byte] == held[byte]) {
        byte++;
    }
    return (key_bits){byte, idle[byte] ^ held[byte], held[byte]};
}

/* False for a chip whose read returns the code of one key. */
static bool has_a_bit_for_each_key(const segsim_spec *chip) {
    for (unsigned ks = 0; ks < chip->keys.ks_lines; ks++) {
        if (__builtin_popcount(
                bits_of(chip, segsim_spec_key(chip, chip->keys.first_k, ks)).changed) != 1) {
            return false;
        }
    }
    return true;
}

static void print_keys(FILE *stream, const segsim_board *board) {
    const segsim_spec *chip = board->chip;
    const segsim_family *family = segsim_family_of(chip);
    const bool is_bitmap = has_a_bit_for_each_key(chip);
    fprintf(stream, "\n#define PANEL_READ_COMMAND 0x%02X\n#define PANEL_READ_SIZE %u\n",
            family->read_command, chip->keys.bytes);
    segsim_c_names names = {0};
    for (size_t i = 0; i < board->key_count; i++) {
        print_constant(stream, "KEY", &names, board->keys[i].name, board->key_count);
    }
    fprintf(
        stream,
        "\ntypedef struct panel_key {\n    uint8_t byte, mask, value;\n} panel_key;\n\n/* %s */\n"
        "static const panel_key panel_keys[PANEL_KEYS] = {\n",
        is_bitmap ? "Each key has a bit of its own."
                  : "The chip reports one key at a time, as a code.");
    for (size_t i = 0; i < board->key_count; i++) {
        const key_bits bits = bits_of(chip, board->keys[i].position);
        const unsigned mask = is_bitmap ? bits.changed : UINT8_MAX;
        fprintf(stream, "    {%u, 0x%02X, 0x%02X},", bits.byte, mask, bits.value & mask);
        end_row(stream, board->keys[i].name);
    }
    fprintf(stream, "};\n%s", key_code);
}

/* A family turns the display on with one message, and its writes carry the RAM in order. */
static void print_show(FILE *stream, const segsim_board *board) {
    const segsim_spec *chip = board->chip;
    uint16_t fitted[SEGSIM_MAX_GRIDS];
    segsim_board_fitted_leds(board, fitted);
    const unsigned grids = segsim_mode_for(chip, fitted);
    segsim_registers state = {.grids = (uint8_t)(grids ? grids : chip->max_grids),
                              .display_on = true};
    const size_t length = segsim_encode(chip, &state, SEGSIM_SEND_DISPLAY).list[0].count;
    fprintf(stream, "%s    static const uint8_t display_on[8][%zu] = {", send_code, length);
    for (; state.brightness <= SEGSIM_BRIGHTEST; state.brightness++) {
        const segsim_messages on = segsim_encode(chip, &state, SEGSIM_SEND_DISPLAY);
        fputs(state.brightness % 4 ? " {" : "\n        {", stream);
        for (size_t i = 0; i < length; i++) {
            fprintf(stream, "%s0x%02X", i ? ", " : "", on.list[0].bytes[i]);
        }
        fputs("},", stream);
    }
    fputs("\n    };\n", stream);
    if (!grids) {
        fputs("    /* No one mode scans every part. This one has the most grids, and leaves some "
              "dark. */\n",
              stream);
    }
    const segsim_messages writes = segsim_encode(chip, &state, SEGSIM_SEND_MODE | SEGSIM_SEND_RAM);
    size_t address = 0;
    for (size_t i = 0; i < writes.count; i++) {
        const size_t count = writes.list[i].count - 1;
        fprintf(stream, "    send(0x%02X, ram", writes.list[i].bytes[0]);
        if (address) {
            fprintf(stream, " + %zu", address);
        }
        fprintf(stream, ", %zu);\n", count);
        address += count;
    }
    fprintf(stream,
            "    send(display_on[brightness & 7][0], display_on[brightness & 7] + 1, %zu);\n}\n",
            length - 1);
}

void segsim_print_board_header(FILE *stream, const char *id, const segsim_board *board) {
    print_opening(stream, id, board);
    fputs(bit_code, stream);
    if (board->digit_count) {
        print_digits(stream, board);
    }
    if (board->led_count) {
        print_leds(stream, board);
    }
    if (board->matrix_count) {
        print_matrices(stream, board);
    }
    if (board->key_count) {
        print_keys(stream, board);
    }
    print_show(stream, board);
    fputs("\n#endif\n", stream);
}
