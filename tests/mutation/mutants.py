"""Makes small faults out of C and Verilog text, by rule.

Both are formatted with spaces around binary operators, which is how those are told from unary ones.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

SWAPS = {
    "==": "!=", "!=": "==", "<": "<=", "<=": "<", ">": ">=", ">=": ">", "&&": "||", "||": "&&",
    "+": "-", "-": "+", "*": "+", "/": "*", "%": "/", "<<": ">>", ">>": "<<", "&": "|", "|": "&",
    "^": "|", "+=": "-=", "-=": "+=", "|=": "&=", "&=": "|=", "^=": "|=", ">>=": "<<=", "<<=": ">>=",
}
WORD_SWAPS = {"true": "false", "false": "true", "++": "--", "--": "++", "posedge": "negedge",
              "negedge": "posedge"}
RADIXES = {"b": 2, "d": 10, "h": 16}

COMMENTS = r"/\*.*?\*/|//[^\n]*"
STRINGS = r'"(?:\\.|[^"\\])*"'
CHARACTERS = r"'(?:\\\w+|\\.|[^'\\])'"
# A chip's description in C, and its row in Verilog.
CHIP_ROW = r'(?:\.name = |CHIP == )"(\w+)"'
# A function, or an enumerator or macro with its value.
DEFINITION = (r"^\w[^;{}=#]*?\b(?P<function>\w+)\([^;{}]*\) \{$.*?^\}"
              r"|^ +(?P<enumerator>[A-Z_0-9]+) =[^\n]*|^#define (?P<macro>\w+)[^\n]*")

# These are kept beside the models, but only the diagnostics and the comparison itself use them.
NOT_CHIP_LOGIC = r"^static inline \w+ segsim_(?:spec_key_delay_cycles|same_outputs)\(.*?^\}"

# The files of sim/ that are mutated, by what they do.
SIM_PARTS = {
    "circuit": ["circuit/*.c", "module/*.c", *(f"module/board/{name}.c" for name in
                                               ("wires", "electrics", "key_matrix", "light_meter"))],
    "engines": ["module/engine/*.c"],
    "diagnostics": ["module/diagnostics/*.c", "module/families/*/*.c", "verdict/*.c"],
    "readers": ["hosts/capture/formats/*.c"],
}

Edit = tuple[int, int, str]  # from, to, new text


@dataclass(frozen=True)
class Mutant:
    part: str  # models, rtl, or one of SIM_PARTS
    path: str
    edit: Edit
    scope: str  # the function or constant, or else the chip whose row it is in, or ""
    in_row: bool
    name: str  # made of the text alone, so that it outlives changes elsewhere in the file
    statement_lines: range  # the numbers of the lines that hold its statement

    def apply(self, text: str) -> str:
        start, end, new = self.edit
        return text[:start] + new + text[end:]


def blank(pattern: str, text: str) -> str:
    """Replaces each match with spaces, which keeps all other text in its place."""
    return re.sub(pattern, lambda match: re.sub(r"\S", " ", match[0]), text, flags=re.S | re.M)


def definitions(text: str) -> Iterator[tuple[str, re.Match[str]]]:
    for match in re.finditer(DEFINITION, blank(f"{STRINGS}|{CHARACTERS}|{COMMENTS}", text), re.S | re.M):
        yield match["function"] or match["enumerator"] or match["macro"], match


def operator_edits(code: str) -> Iterator[Edit]:
    for match in re.finditer(r"(?<=\s)[-+*/%&|^<>=!]+(?=\s)", code):
        if match[0] in SWAPS:
            yield *match.span(), SWAPS[match[0]]
    for match in re.finditer(r"\b(?:true|false|posedge|negedge)\b|\+\+|--", code):
        yield *match.span(), WORD_SWAPS[match[0]]
    for match in re.finditer(r"[!~](?!=)", code):
        yield *match.span(), ""


def condition_edits(code: str) -> Iterator[Edit]:
    for match in re.finditer(r"\bif \(", code):
        end, depth = match.end(), 1
        while depth:
            depth += {"(": 1, ")": -1}.get(code[end], 0)
            end += 1
        yield match.end(), end - 1, "0"
        yield match.end(), end - 1, "1"


def c_edits(code: str) -> Iterator[Edit]:
    yield from operator_edits(code)
    yield from condition_edits(code)
    for match in re.finditer(r"(?<!\.)\b(0x[0-9A-F]+|[1-9]\d*|0)(?=U?L*\b(?!\.))", code):
        value = int(match[0], 0)
        for new in (value + 1, value - 1)[: 2 if value else 1]:
            yield *match.span(), f"0x{new:02X}" if "x" in match[0] else str(new)
    for match in re.finditer(r"\b\d+\.\d+\b", code):
        yield *match.span(), str(2 * float(match[0]) or 1.0)
    # Assignments and calls are left out, one at a time.
    statement = r"(?:;|(?:\)|else) \{|:|\})\n\s+(?=(\*?[a-z][\w.>-]*(?:\[.*?\])?(?: \S{0,2}=\s|\(|\+\+)[^;]*);)"
    for match in re.finditer(statement, code):
        yield *match.span(1), ""


def narrowing_edits(code: str) -> Iterator[Edit]:
    """A variable that holds a time or a count of cycles is cut to 32 bits."""
    for match in re.finditer(r"\b(?:uint64_t|segsim_ns)(?= \w+ = )", code):
        yield *match.span(), "uint32_t"


def verilog_edits(code: str) -> Iterator[Edit]:
    yield from operator_edits(blank(r" <= ", code))
    yield from condition_edits(blank(r"\bif \((?:rst|idle)\)", code))
    # The lowest bit of a sized constant, or of a bit's index, is flipped.
    for match in re.finditer(r"(?<=\d'([bdh]))[0-9a-f_]+", code):
        value = int(match[0], RADIXES[match[1]]) ^ 1
        yield *match.span(), format(value, match[1].replace("h", "x"))
    for match in re.finditer(r"(?<=\w\[)\d+(?=\])|(?<== )\d+_000", code):
        yield *match.span(), str(int(match[0]) ^ 1)


def c_logic(text: str, all_code: str) -> str:
    """Blanks what is no behaviour: types, array sizes, and table fields that no logic reads."""
    code = blank(rf"{COMMENTS}|{STRINGS}|^#[^\n]*|{NOT_CHIP_LOGIC}", text)
    code = blank(r"^typedef struct.*?^\}|^ +SEGSIM_(?:MAX_\w+|OWN_REGISTERS) =[^\n]*|[^\n]*\bsizeof\b[^\n]*", code)
    code = blank(r"^static const char \*const pinout[^\n]*", code)
    for field in set(re.findall(r"\.(\w+) =", code)):
        if not re.search(rf"(?:\w\.|->){field}\b", all_code):
            code = blank(rf"\.{field} = (?:\{{[^}}]*\}}|[^,}}]*)", code)
    return code


def sim_logic(text: str) -> str:
    """Blanks what is no behaviour: types, and the sizes in declarations of arrays."""
    code = blank(rf"{STRINGS}|{CHARACTERS}|{COMMENTS}|^#(?:[^\n]*\\\n)*[^\n]*", text)
    code = blank(r"^typedef struct.*?^\}", code)
    return blank(r"^ *(?:static |const )*(?!return )\w+ \*?\w+\[[^]\n]*\]", code)


def verilog_logic(text: str) -> str:
    """Blanks the properties, and the resets' place in sensitivity lists."""
    return blank(rf"{COMMENTS}|{STRINGS}|^`ifdef FORMAL.*?^`endif| or posedge \w+", text)


def name_mutants(part: str, path: str, text: str, edits: Iterable[Edit]) -> Iterator[Mutant]:
    spans = [] if path.endswith(".v") else [(name, match.span()) for name, match in definitions(text)]
    seen: Counter[str] = Counter()
    for start, end, new in sorted(set(edits)):
        line_start, line_end = text.rfind("\n", 0, start) + 1, text.index("\n", end)
        scopes = [name for name, (first, last) in spans if first <= start < last]
        before = text[line_start:line_end] if path.endswith(".v") else text[:start]
        rows = [] if scopes or part in SIM_PARTS else re.findall(CHIP_ROW, before)[-1:]
        scope = "".join(scopes + rows)
        line = f"{text[line_start:start]}«{text[start:end]} → {new}»{text[end:line_end]}"
        name = " ".join(f"{path} {scope}".split()) + ": " + " ".join(re.sub(COMMENTS, "", line).split())
        seen[name] += 1
        twin = f" (#{seen[name]})" if seen[name] > 1 else ""
        previous_end = max(text.rfind(mark + "\n", 0, start) for mark in ";{}")
        lines = range(text.count("\n", 0, previous_end + 1) + 2, text.count("\n", 0, end) + 2)
        yield Mutant(part, path, (start, end, new), scope, bool(rows), name + twin, lines)


def chip_mutants(root: Path) -> list[Mutant]:
    """Every mutant of models/ and rtl/."""
    paths = sorted([*root.glob("models/**/*.[ch]"), *root.glob("rtl/*.v")])
    texts = {path.relative_to(root).as_posix(): path.read_text() for path in paths}
    all_c = blank(f"{COMMENTS}|{NOT_CHIP_LOGIC}", "".join(text for path, text in texts.items() if path[-1] != "v"))
    found: list[Mutant] = []
    for path, text in texts.items():
        edits = verilog_edits(verilog_logic(text)) if path.endswith(".v") else c_edits(c_logic(text, all_c))
        found += name_mutants(path.split("/")[0], path, text, edits)
    return found


def sim_files(root: Path) -> dict[str, str]:
    """Each file of SIM_PARTS, with its part."""
    return {path.relative_to(root).as_posix(): part for part, patterns in SIM_PARTS.items()
            for pattern in patterns for path in sorted((root / "sim").glob(pattern))}


def sim_mutants(root: Path) -> list[Mutant]:
    found: list[Mutant] = []
    for path, part in sim_files(root).items():
        text = (root / path).read_text()
        code = sim_logic(text)
        found += name_mutants(part, path, text, [*c_edits(code), *narrowing_edits(code)])
    return found
