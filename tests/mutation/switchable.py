"""Puts many mutants of one C file into one text, so that they are compiled and linked only once.

A function gets a copy of its body for each of its mutants, and an environment variable chooses the copy.
"""

import re

from mutants import Mutant, definitions

VARIABLE = "SEGSIM_FAULT"
PREAMBLE = f"""#include <stdlib.h>
static int segsim_fault;
__attribute__((constructor)) static void segsim_choose_fault(void) {{
    segsim_fault = atoi(getenv("{VARIABLE}"));
}}
"""
NO_FAULT = 0


def function_bodies(text: str) -> list[range]:
    return [range(match.start() + match[0].index(") {\n") + 2, match.end())
            for _, match in definitions(text) if match["function"]]


def is_switchable(mutant: Mutant, bodies: list[range]) -> bool:
    """A table or a constant outside the functions cannot be chosen while the program runs."""
    return any(mutant.edit[0] in body for body in bodies)


def switchable_text(text: str, mutants: dict[int, Mutant]) -> str:
    """Each mutant has a number above 0."""
    pieces, done = [PREAMBLE], 0
    for body in function_bodies(text):
        pieces += [text[done:body.start], "{ switch (segsim_fault) {"]
        for number, mutant in mutants.items():
            start, end, new = mutant.edit
            if start in body:
                copy = text[body.start:start] + new + text[end:body.stop]
                pieces.append(f'\n#line 1 "fault-{number}"\ncase {number}: {copy} break;')
        pieces.append(f'\n#line 1 "original"\ndefault: {text[body.start:body.stop]} }} }}')
        done = body.stop
    return "".join(pieces) + text[done:]


def numbers_in_errors(compiler_output: str) -> set[int]:
    return {int(number) for number in re.findall(r"^fault-(\d+):\d+:\d+: error", compiler_output, re.M)}
