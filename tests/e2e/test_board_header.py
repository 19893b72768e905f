"""segsim boards --c-header: a driver that knows only the header works the panel in libsegsim."""

import os
import re
import subprocess

import harness
from harness import ROOT

STRICT = ["-Wall", "-Wextra", "-Wconversion", "-pedantic-errors", "-Werror"]

# The bus, which is told how the chip frames its bytes.
HOST = r"""
#include <segsim.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static segsim_device *chip;
static bool strobe, msb_first, acks;
static char **led_names, **key_names;

static void set(segsim_bus_pin pin, bool high) {
    if (high && pin == SEGSIM_DIO) segsim_device_release_pin(chip, pin);
    else segsim_device_drive_pin(chip, pin, high);
    segsim_device_delay_ns(chip, 10000);
}
static bool clock_bit(bool bit) {
    set(SEGSIM_CLK, 0); set(SEGSIM_DIO, bit); set(SEGSIM_CLK, 1);
    return segsim_device_read_pin(chip, SEGSIM_DOUT);
}
static uint8_t exchange(uint8_t out) {
    uint8_t in = 0;
    for (int i = 0; i < 8; i++) {
        const int bit = msb_first ? 7 - i : i;
        in |= clock_bit(out >> bit & 1) << bit;
    }
    if (acks) clock_bit(1);
    return in;
}
static void transact(uint8_t command, const uint8_t *out, uint8_t *in, unsigned count) {
    set(strobe ? SEGSIM_STB : SEGSIM_DIO, 0);
    exchange(command);
    for (unsigned i = 0; i < count; i++) {
        if (in) in[i] = exchange(0xFF); else exchange(out[i]);
    }
    if (!strobe) clock_bit(0);
    set(strobe ? SEGSIM_STB : SEGSIM_DIO, 1);
}
static void send(uint8_t command, const uint8_t *bytes, unsigned count) {
    transact(command, bytes, NULL, count);
}
static void look(const char *what) {
    segsim_device_settle(chip);
    printf("%s '%s'", what, segsim_device_text(chip));
    for (int i = 0; *led_names[i]; i++) {
        if (segsim_device_led(chip, led_names[i])) printf(" %d", i);
    }
    puts("");
}
void read_with_key_held(unsigned key, uint8_t command, uint8_t *bytes, unsigned count) {
    segsim_device_press_key(chip, key_names[key]);
    segsim_device_settle(chip);
    transact(command, NULL, bytes, count);
    segsim_device_release_key(chip, key_names[key]);
}
typedef void driver(void (*)(uint8_t, const uint8_t *, unsigned), void (*)(const char *), const char *);
extern driver *const drivers[];

/* Arguments: the driver, chip, board, bus and text, the LEDs' names, "", and the keys' names. */
int main(int argc, char **argv) {
    (void)argc;
    chip = segsim_device_create(argv[2], *argv[3] ? argv[3] : NULL, NULL, 0);
    strobe = strstr(argv[4], "STB");
    msb_first = strstr(argv[4], "highest");
    acks = strstr(argv[4], "acknowledges");
    for (key_names = led_names = argv + 6; **key_names++;) {}
    set(SEGSIM_CLK, 1);
    drivers[atoi(argv[1])](send, look, argv[5]);
    printf("%s", segsim_device_diagnostics(chip, SEGSIM_ERROR));
    segsim_device_destroy(chip);
}
"""

DRIVER = r"""
#include <stdio.h>
void read_with_key_held(unsigned key, uint8_t command, uint8_t *bytes, unsigned count);
void DRIVER(panel_send *send, void (*look)(const char *), const char *text) {
    uint8_t ram[PANEL_RAM_SIZE] = {0};
    (void)text;
#if PANEL_DIGITS
    panel_put_text(ram, text);
    panel_show(send, ram, 7);
    look("text");
    panel_put_text(ram, "");
#endif
#if PANEL_LEDS
    for (unsigned led = 0; led < PANEL_LEDS; led++) {
        panel_put_led(ram, led, 1);
        panel_show(send, ram, led);
        look("led");
        panel_put_led(ram, led, 0);
    }
#endif
#if PANEL_MATRICES
    panel_put_dot(ram, PANEL_MATRICES - 1, 1, 2, 1);
    panel_show(send, ram, 7);
    look("dot");
#endif
#if PANEL_KEYS
    for (unsigned held = 0; held < PANEL_KEYS; held++) {
        uint8_t read[PANEL_READ_SIZE];
        read_with_key_held(held, PANEL_READ_COMMAND, read, PANEL_READ_SIZE);
        printf("key");
        for (unsigned key = 0; key < PANEL_KEYS; key++) {
            if (panel_is_held(read, key)) printf(" %u", key);
        }
        puts("");
    }
#endif
}
"""

AWKWARD = ["\u706b\u529b", "\u5b9a\u65f6", "*/", "/*", "a*/b/*/c", "int", "class", "1st", "a b", "a-b", "A_B_2",
           "a__b", "_x", "what??/", "???)", "end\\", "two\nlines", "\u202eright", "\\u0041", "%s%n", "1", "+",
           "x" * 94 + "a", "x" * 94 + "b", '"']


def pins(kind, *numbers):
    return [f"{kind}{number}" for number in numbers]


# The six grids of this board leave SEG12 a segment pin, which the chip's power-on mode does not.
SCATTERED = {"chip": "sm1612", "digits": [
    {"segments": [None, ["SEG12", "GRID6"], ["SEG9", "GRID1"], None, None, None, None]},
    {"common": "GRID2", "segments": [*pins("SEG", 10, 3, 1, 12, 5, 9), ["SEG2", "GRID3"], "SEG8"]}],
    "leds": [{"name": "on", "colours": {"red": ["SEG1", "GRID1"], "blue": ["SEG1", "GRID6"]}}],
    "matrices": [{"name": "a", "rows": pins("SEG", 1, 2), "columns": pins("GRID", 4, 5)},
                 {"name": "b", "rows": pins("GRID", 5, 4), "columns": pins("SEG", 8, 9, 10)}]}
NAMED = {"chip": "sm1623b", "name": "*/ ??/",
         "leds": [{"name": name, "seg": f"SEG{n % 10 + 1}", "grid": f"GRID{n // 10 + 1}"}
                  for n, name in enumerate(AWKWARD)],
         "matrices": [{"name": "*/\\", "rows": pins("GRID", 4, 5), "columns": pins("SEG", 1, 2, 3)}],
         "keys": [{"name": name, "at": f"K{n // 10 + 1}:KS{n % 10 + 1}"} for n, name in enumerate(AWKWARD)]}


def led_names(board):
    names = [led["name"] + ending for led in board["leds"]
             for ending in [f".{colour}" for colour in led.get("colours", [])] or [""]]
    return names + [f"{matrix['name']}.r{row + 1}c{column + 1}" for matrix in board.get("matrices", [])
                    for row in range(len(matrix["rows"])) for column in range(len(matrix["columns"]))]


def text_for(board):
    """A different character on each digit, with a point and the colon where the board has them."""
    text = "1234567890AbCdEF"[:len(board["digits"])]
    point = "." if text and len(board["digits"][1]["segments"]) == 8 else ""
    return text[:2] + point + (":" if "colon" in led_names(board) else "") + text[2:]


def expected_lines(board):
    names, text = led_names(board), text_for(board)
    colon = f" {names.index('colon')}" if ":" in text else ""
    return ([f"text '{text.replace(':', '')}'{colon}"] * bool(text)
            + [f"led '' {n}" for n in range(len(names))]
            + [f"dot '' {names.index(matrix['name'] + '.r2c3')}" for matrix in board.get("matrices", [])[-1:]]
            + [f"key {n}" for n in range(len(board["keys"]))])


@harness.needs_tool("cc", "c++", "pkg-config")
class Header(harness.Case):
    def compile(self, *command):
        result = subprocess.run(command, cwd=self.dir, capture_output=True, text=True, errors="replace")
        self.assertEqual(result.returncode, 0, result.stderr)

    def build_host(self, headers):
        """One program with a driver for each header."""
        self.write("driver.c", DRIVER)
        units = [self.write(f"{n}.c", f'{header}#define DRIVER driver{n}\n#include "driver.c"\n')
                 for n, header in enumerate(headers)]
        self.compile("cc", "-std=c99", *STRICT, "-c", *units)
        drivers = ", ".join(f"driver{n}" for n in range(len(headers)))
        self.write("host.c", f"{HOST}driver {drivers};\ndriver *const drivers[] = {{{drivers}}};\n")
        needs = subprocess.check_output(["pkg-config", "--libs", "libcjson", "libpng"], text=True).split()
        sanitize = [f"-fsanitize={os.environ['SEGSIM_SANITIZE']}"] if harness.SANITIZED else []
        self.compile(os.environ.get("SEGSIM_CC", "cc"), *sanitize, f"-I{ROOT}/sim/include", "host.c",
                     *(unit.with_suffix(".o") for unit in units),
                     harness.SEGSIM.parent / "sim" / "libsegsim.a", *needs, "-lm", "-o", "host")

    def test_a_driver_works_every_digit_led_and_key_of_every_board(self):
        choices = [[board["name"]] for board in self.report("boards")["boards"]]
        # No one mode scans the TM1618's plain board, whose last segments share their pads with grids.
        choices += [["--chip", chip["name"]] for chip in self.report("chips")["chips"] if chip["name"] != "tm1618"]
        tm1618 = self.report("boards", "--chip", "tm1618")
        choices += [[self.write("tm1618.json", {**tm1618, "digits": tm1618["digits"][:4]})]]
        choices += [[self.write("scattered.json", SCATTERED)], [self.write("1 named.json", NAMED)]]
        headers = [self.segsim("boards", *choice, "--c-header").stdout for choice in choices]
        self.build_host(headers)
        for n, (choice, header) in enumerate(zip(choices, headers)):
            with self.subTest(choice):
                board = self.report("boards", *choice)
                bus = re.search(r"takes each transaction.*?\*/", header, re.S)[0]
                printed = subprocess.check_output(
                    [self.dir / "host", str(n), board["chip"], choice[0] if len(choice) == 1 else "", bus,
                     text_for(board), *led_names(board), "", *(key["name"] for key in board["keys"])], text=True)
                self.assertEqual(printed.splitlines(), expected_lines(board))

    def test_any_name_stays_valid_c_and_cpp(self):
        board = self.write("*??.json", {**NAMED, "digits": [{"common": "GRID6", "segments": pins("SEG", *range(1, 8))}]})
        header = self.segsim("boards", board, "--c-header").stdout
        self.assertIn("\u706b\u529b", header)
        self.assertNotRegex(header, r"PANEL_\w*__")
        constants = re.findall(r"^    (PANEL_\w+)", header, re.M)
        self.assertEqual(len({name[:63] for name in constants}), 2 * len(AWKWARD) + 1)
        self.write("panel.h", header)
        self.write("use.c", '#include "panel.h"\n#include "panel.h"\n'
                            "typedef char in_order[PANEL_LED_INT == 5 && PANEL_KEY_1ST == 7 ? 1 : -1];\n")
        self.compile("cc", "-std=c99", *STRICT, "-fsyntax-only", "use.c")
        for standard in ("c++98", "c++20"):
            self.compile("c++", f"-std={standard}", *STRICT, "-fsyntax-only", "-x", "c++", "use.c")

    def test_a_colon_that_is_also_a_digits_point_is_lit(self):
        board = self.write("clock.json", {
            "chip": "tm1637", "leds": [{"name": "colon", "seg": "SEG8", "grid": "GRID2"}],
            "digits": [{"common": grid, "segments": pins("SEG", *range(1, 9))} for grid in pins("GRID", 1, 2, 3)]})
        self.write("use.c", self.segsim("boards", board, "--c-header").stdout + """
            #include <stdio.h>
            int main(void) {
                uint8_t ram[PANEL_RAM_SIZE] = {0};
                const char *texts[] = {"11:1", "111", "11.1"};
                for (int i = 0; i < 3; i++) { panel_put_text(ram, texts[i]); printf("%02X ", ram[1]); }
            }""")
        self.compile("cc", "use.c", "-o", "use")
        self.assertEqual(subprocess.check_output(self.dir / "use", text=True), "86 06 86 ")

    def test_bad_usage(self):
        self.refuses(["boards", "--c-header"], "name it")
        self.refuses(["boards", "cooker", "--c-header", "--json"], "leave one out")


if __name__ == "__main__":
    harness.main()
