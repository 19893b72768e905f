"""Writes the JSON Schemas beside this file. Scenario keys, diagnostics and chips come from their
tables in the C source. Each schema stands alone, though a scenario can hold a board, and names in
it ignore case. Run: python3 packaging/schemas.py"""

import json
import re
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

ROOT = Path(__file__).resolve().parents[1]


def source(path: str) -> str:
    return "".join(file.read_text(encoding="utf-8") for file in sorted(ROOT.glob(path)))


def key_tables() -> dict[str, list[tuple[str, str, str]]]:
    """The rows of each table in keys.h: a key, its kind and its description."""
    tables = re.findall(r"#define SEGSIM_(\w+)_KEYS\(KEY\)((?:.*\\\n)+.*)",
                        source("sim/hosts/scenario/keys.h"))
    return {name: re.findall(r'"(\w+)", +(\w+), +"(.*)"\)', rows) for name, rows in tables}


KEY_TABLES = key_tables()
DIAGNOSTICS = re.findall(r'"([a-z0-9-]+)",\s*SEGSIM_LEVEL_',
                         source("sim/module/diagnostics/diagnostics.c"))
CHIPS = re.findall(r'"(\w+)"', " ".join(re.findall(r'\.name = "\w+"|\.other_names = \{.*?\}',
                                                   source("models/chips/*.c"))))
COLOURS = "red orange amber yellow green cyan blue white".split()

TEXT: Schema = {"type": "string"}
NAME: Schema = {"type": "string", "minLength": 1}
TRUTH: Schema = {"type": "boolean"}


def any_case(words: list[str]) -> str:
    """A pattern for one of the words. JSON Schema's patterns have no flag for case."""
    def letter(each: str) -> str:
        return f"[{each.upper()}{each.lower()}]" if each.isascii() and each.isalpha() else each
    return "(" + "|".join("".join(map(letter, word)) for word in words) + ")"


def matching(pattern: str, *examples: str) -> Schema:
    return {"type": "string", "pattern": f"^{pattern}$", "examples": list(examples)}


def choice(words: list[str]) -> Schema:
    return matching(any_case(words), *words)


def quantity(units: str, example: str, after: str = "") -> Schema:
    decimal = r"([0-9]+\.?[0-9]*|\.[0-9]+)"
    return matching(rf"\s*{decimal}\s*{any_case(units.split())}{after}\s*", example)


def number(low: float, high: float, kind: str = "number") -> Schema:
    return {"type": kind, "minimum": low, "maximum": high}


def either(*schemas: Schema) -> Schema:
    return {"anyOf": list(schemas)}


def array(item: Schema, **limits: int) -> Schema:
    return {"type": "array", "items": item, **limits}


def one_or_more(item: Schema, **limits: int) -> Schema:
    return either(item, array(item, **limits))


def table(value: Schema) -> Schema:
    """An object whose keys are the user's."""
    return {"type": "object", "properties": {"comment": {}}, "additionalProperties": value}


def record(required: str, **members: tuple[Schema, str]) -> Schema:
    """An object with these keys and no others, each given with its description."""
    properties: Schema = {key: {"description": text, **value}
                          for key, (value, text) in members.items()}
    schema: Schema = {"type": "object", "properties": {**properties, "comment": {}},
                      "additionalProperties": False}
    return {**schema, "required": required.split()} if required else schema


def defined(name: str) -> Schema:
    return {"allOf": [{"$ref": f"#/definitions/{name}"}]}


CHIP = (defined("chip"), "A name from `segsim chips`.")
FREQUENCY = quantity("Hz kHz MHz", "100kHz")
RESISTANCE = quantity("R k M ohm kohm Mohm \u03a9 k\u03a9 M\u03a9 \u2126 k\u2126 M\u2126", "10k",
                      after="[0-9]*")
VOLTAGE = quantity("V mV", "3.3V", after="[0-9]*")
NUMBERED_PIN = any_case(["SEG", "GRID", "KS", "DIG", "KI"]) + "[1-9].*"
LETTERED_PIN = any_case([*"ABCDEFG", "DP"]) + "(/.*)?"
LED_PIN = matching(rf"\s*({NUMBERED_PIN}|{LETTERED_PIN})", "SEG1", "GRID1")
PIN_PAIR = array(LED_PIN, minItems=2, maxItems=2)
SEGMENT = either(LED_PIN, PIN_PAIR, {"type": "null"})
COLOUR = (matching(f"(#[0-9A-Fa-f]{{6}}|{any_case(COLOURS)})", *COLOURS),
          "A name, or #rrggbb. A part's default is the board's colour, and the board's is red.")
LABEL = (TEXT, "The text on a key or under an LED. The default is its name, and an empty text "
               "prints nothing. The font is DejaVu Sans, and other fonts fill its gaps.")
LOOK = {
    "position": (array(number(-1000, 1000), minItems=2, maxItems=2),
                 "[x, y] of the centre, in millimetres, with y going down. Without it, the first "
                 "digit is at [0, 0], and matrices, LEDs and keys go in rows below the digits. "
                 "An LED within 3.5 mm of the digits is behind the same glass."),
    "size": (one_or_more(number(0.5, 200), minItems=2, maxItems=2),
             "A height or [width, height], in millimetres. The first digit is 14 high by default. "
             "A key with equal sides is round."),
    "colour": COLOUR,
}

DIGIT = record(
    "segments",
    common=(LED_PIN, "The pin that its segments share. Leave it out if they are all pairs."),
    segments=(array(SEGMENT, minItems=7, maxItems=8),
              "Segments a to g, then an optional point. Each is a pin, a pair of pins, or null."),
    **LOOK)
LED = record(
    "name",
    name=(NAME, "What scenarios call it."),
    seg=(LED_PIN, "Its SEG pin."),
    grid=(LED_PIN, "Its GRID pin."),
    colours=({**table(PIN_PAIR), "minProperties": 2,
              "propertyNames": either(COLOUR[0], {"const": "comment"})},
             "In place of seg and grid: two or three colours, each with its pair of pins."),
    label=LABEL,
    shape=(choice(["round", "bar", "colon", "text"]),
           "How it is drawn: round, bar, colon, or text, which is its label lit from behind."),
    **LOOK)
LED["oneOf"] = [{"required": ["seg", "grid"]}, {"required": ["colours"]}]
MATRIX = record(
    "name rows columns",
    name=(NAME, "What scenarios call it."),
    rows=(array(LED_PIN, minItems=1, maxItems=16), "The pin of each row, from the top."),
    columns=(array(LED_PIN, minItems=1, maxItems=16), "The pin of each column, from the left."),
    **LOOK)
KEY = record(
    "name at",
    name=(NAME, "What scenarios call it."),
    at=(matching(r"\s*[A-Za-z]+[1-9].+[1-9]0?\s*", "K1:KS1"), "Its place in the key matrix."),
    shortcut=(NAME, "What presses it in the window: a character, Up, Down, Left, Right, Space, "
                    "Return, Enter, Escape, Tab, Backspace, Delete, Insert, Home, End, PageUp, "
                    "PageDown, or F1 to F12."),
    label=LABEL,
    **LOOK)
BOARD = record(
    "",
    version=(number(1, 2, "integer"),
             "The format's version. `segsim boards --json` writes 2 only for absent segments, "
             "pairs of pins, colours or matrices."),
    name=(NAME, "A title."),
    chip=CHIP,
    digits=(array(DIGIT), "From left to right."),
    leds=(array(LED), "Indicators and colons."),
    matrices=(array(MATRIX), "Dot matrices."),
    keys=(array(KEY), "The keys that are fitted."),
    key_diodes=(TRUTH, "Whether each key has a diode."),
    pull_up=(either(RESISTANCE, choice(["none"])), "On each bus line."),
    capacitance=(quantity("p n u pF nF uF \u00b5F \u03bcF", "100pF"), "On each bus line."),
    supply=(VOLTAGE, "The chip's VDD."),
    host_voltage=(VOLTAGE, "The host's high level."),
    colour=COLOUR)

HZ = either({"type": "number", "minimum": 0}, FREQUENCY)
LEVEL = either({"enum": [0, 1, False, True]}, choice(["0", "1", "low", "high"]))

# The kinds of value that keys.h names.
KINDS: dict[str, Schema] = {
    "BOARD": either(NAME, defined("board")),
    "BYTES": one_or_more(either(NAME, number(0, 255, "integer")), minItems=1),
    "CHIP": defined("chip"),
    "CHIPS": array(defined("chip"), minItems=1, uniqueItems=True),
    "COUNT": {"type": "integer", "minimum": 0},
    "DIAGNOSTICS": defined("diagnostics"),
    "DRIVES": table(either(LEVEL, choice(["z"]))),
    "DURATION": quantity("ns us \u00b5s \u03bcs ms s min h", "20ms"),
    "EXPECTATION": defined("expectation"),
    "FIRMWARE": either(NAME, defined("firmware")),
    "FRACTION": matching(" *[0-9]+ */ *[0-9]+ *", "14/16"),
    "FREQUENCY": FREQUENCY,
    "HOLDS": table(either(LEVEL, choice(["z", "release"]))),
    "HZ": HZ,
    "KEYS": one_or_more(NAME, minItems=1),
    "LEDS": either(table(either(TRUTH, array(matching("[#.]+", "#..#")))), array(NAME)),
    "LEVELS": table(LEVEL),
    "MAP": either(NAME, table(either(NAME, number(0, 255, "integer")))),
    "MODULES": array(either(NAME, defined("module")), minItems=1, maxItems=8),
    "MODULE_NUMBER": number(1, 8, "integer"),
    "NAME": NAME,
    "NAMES": one_or_more(NAME),
    "POWER": choice(["cycle"]),
    "RAM_FILL": choice(["random", "zero", "ones"]),
    "READ_COUNT": number(0, 256, "integer"),
    "RESET": choice(["mcu"]),
    "SEED": either({"type": "integer", "minimum": 0}, matching("[0-9]+", "1")),
    "STEPS": array(defined("step")),
    "TEXT": TEXT,
    "TRUTH": TRUTH,
    "VERSION": number(1, 1, "integer"),
    "VOLTAGES": table(VOLTAGE),
}


def keyed(required: str, *tables: str) -> Schema:
    """An object with the keys of these tables."""
    return record(required, **{key: (KINDS[kind], text)
                               for name in tables for key, kind, text in KEY_TABLES[name]})


def with_key(*keys: str) -> list[Schema]:
    return [{"required": [key]} for key in keys]


def keys_of(name: str) -> list[str]:
    return [key for key, _, _ in KEY_TABLES[name]]


SCENARIO = keyed("steps", "SCENARIO", "SETTING")
SHARED_DEFINITIONS = {"chip": choice(CHIPS)}
DEFINITIONS = {
    **SHARED_DEFINITIONS,
    "board": BOARD,
    "diagnostics": one_or_more(choice(DIAGNOSTICS)),
    "expectation": {**keyed("", "SUBJECT", "TARGET"), "anyOf": with_key(*keys_of("SUBJECT"))},
    "firmware": keyed("file", "FIRMWARE"),
    "module": {**keyed("", "SETTING", "MODULE"), "anyOf": with_key("chip", "board")},
    "step": {
        **keyed("", "ACTION", "STEP", "TARGET"),
        "dependencies": {"read": ["send"], "steps": ["repeat"], "repeat": ["steps"]},
        "oneOf": [*with_key(*keys_of("ACTION")), {"required": ["comment"], "maxProperties": 1}],
    },
}


def document(title: str, root: Schema, **more: Any) -> str:
    properties = {"$schema": TEXT, **root["properties"]}
    schema = {"$schema": "http://json-schema.org/draft-07/schema#", "title": title,
              "$comment": "Generated by packaging/schemas.py.",
              **root, "properties": properties, **more}
    return json.dumps(schema, indent=1) + "\n"


FILES = {
    "board.schema.json": document("segsim board", BOARD, required=["chip"],
                                  definitions=SHARED_DEFINITIONS),
    "scenario.schema.json": document(
        "segsim scenario", SCENARIO,
        anyOf=with_key("chip", "chips", "board", "modules", "firmware"),
        definitions=DEFINITIONS, **{"not": {"required": ["chip", "chips"]}}),
}

if __name__ == "__main__":
    for file_name, content in FILES.items():
        Path(__file__).with_name(file_name).write_text(content)
