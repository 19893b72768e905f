"""Plants small faults, one at a time in a scratch copy, and sees that a check catches each.

  chips  in models/ or rtl/; the cross-check must find a mismatch
  sim    in the circuit, the engines, the diagnostics or the capture readers; a test must fail
  pairs  the same fault in both engines, from pairs.txt; the scenarios of its sentence must fail

It fails if a fault survives that equivalent.txt does not explain.
"""

import argparse
import math
import os
import random
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from crosscheck_trial import Outcome, Result, try_on_crosscheck
from frozen_build import FrozenBuild
from mutants import Mutant, chip_mutants, sim_mutants
from pairs import read_pairs, try_pairs
from suite_trial import try_on_suite

ROOT = Path(__file__).resolve().parents[2]
EQUIVALENT = Path(__file__).with_name("equivalent.txt")
CAUGHT = "caught.txt"  # in the cache
FEWEST_CAUGHT = {"models": 100, "rtl": 40}  # in a full run

Outcomes = dict[Mutant, Outcome]


def read_equivalent() -> set[str]:
    """Mutants' names are the indented lines; the lines before them give the reason."""
    return {line.strip() for line in EQUIVALENT.read_text("utf-8").splitlines() if line.startswith(" ")}


def read_caught(cache: Path) -> set[str]:
    return set((cache / CAUGHT).read_text("utf-8").splitlines()) if (cache / CAUGHT).exists() else set()


def remember_caught(cache: Path, mutant: Mutant) -> None:
    with (cache / CAUGHT).open("a", encoding="utf-8") as file:
        print(mutant.name, file=file)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev mutate", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("text", nargs="*", help="only mutants with one of these in their name")
    parser.add_argument("--in", dest="where", choices=["chips", "sim", "pairs"], default="chips")
    parser.add_argument("--sample", type=int, metavar="N",
                        help="only N. In chips: N from models/ and N/4 from rtl/, none of them listed as equivalent")
    parser.add_argument("--seed", type=int, default=1, help="of the sample")
    parser.add_argument("--patience", type=float, default=math.inf, metavar="SECONDS",
                        help="in sim: a mutant survives once tests have passed for this much processor time")
    parser.add_argument("--again", action="store_true",
                        help="in sim: skip the mutants that earlier runs caught, and keep their measured coverage")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--list", action="store_true", help="name the mutants, and build nothing")
    parser.add_argument("--verbose", action="store_true", help="give every mutant's outcome, not only survivors")
    parser.add_argument("--cache", type=Path, default=ROOT / "build/mutation", metavar="DIR")
    return parser.parse_args()


def choose(arguments: argparse.Namespace, equivalent: set[str]) -> list[Mutant]:
    mutants = (sim_mutants if arguments.where == "sim" else chip_mutants)(ROOT)
    mutants = [each for each in mutants if any(text in each.name for text in arguments.text or [""])]
    if arguments.again:
        caught = read_caught(arguments.cache)
        mutants = [each for each in mutants if each.name not in caught]
    if arguments.sample is None:
        return mutants
    # A mutant's place depends on its name alone, so a seed draws much the same sample after an edit.
    mutants.sort(key=lambda each: random.Random(f"{arguments.seed} {each.name}").random())
    if arguments.where == "sim":
        return mutants[:arguments.sample]
    return [each for part, count in (("models", arguments.sample), ("rtl", arguments.sample // 4))
            for each in [each for each in mutants if each.part == part and each.name not in equivalent][:count]]


def results_of(mutants: list[Mutant], arguments: argparse.Namespace) -> Iterator[tuple[Mutant, Result]]:
    home = arguments.cache.resolve()
    if arguments.where == "sim":
        build = FrozenBuild(ROOT, home, arguments.jobs)
        return try_on_suite(mutants, build, home, arguments.patience, keeps_coverage=arguments.again)
    return zip(mutants, try_on_crosscheck(mutants, ROOT, home, arguments.jobs), strict=True)


def label_of(mutant: Mutant, outcome: Outcome, equivalent: set[str]) -> str:
    return "equivalent" if outcome == Outcome.SURVIVED and mutant.name in equivalent else outcome.value


def try_all(mutants: list[Mutant], arguments: argparse.Namespace, equivalent: set[str]) -> Outcomes:
    outcomes = {}
    for mutant, (outcome, detail) in results_of(mutants, arguments):
        outcomes[mutant] = outcome
        if outcome == Outcome.CAUGHT:
            remember_caught(arguments.cache, mutant)
        label = label_of(mutant, outcome, equivalent)
        if arguments.verbose or label == Outcome.SURVIVED.value:
            print(f"{label:13} {mutant.name}" + f"  [{detail}]" * bool(detail), flush=True)
        if sys.stderr.isatty():
            print(f"{len(outcomes)} of {len(mutants)}", end="\r", file=sys.stderr)
    return outcomes


def print_table(outcomes: Outcomes, equivalent: set[str]) -> None:
    columns = ["planted", "equivalent", *(outcome.value for outcome in Outcome)]
    print("\n" + " " * 11 + "".join(f"  {column}" for column in columns))
    for part in [*sorted({mutant.part for mutant in outcomes}), "all"]:
        counts = Counter(label_of(mutant, outcome, equivalent)
                         for mutant, outcome in outcomes.items() if part in (mutant.part, "all"))
        counts["planted"] = counts.total()
        print(f"{part:11}" + "".join(f"  {counts[column]:{len(column)}}" for column in columns))


def problems(outcomes: Outcomes, equivalent: set[str], is_full: bool) -> list[str]:
    survivors = {mutant.name for mutant, outcome in outcomes.items() if outcome == Outcome.SURVIVED}
    caught = Counter(mutant.part for mutant, outcome in outcomes.items() if outcome == Outcome.CAUGHT)
    found = []
    if survivors - equivalent:
        found.append(f"{len(survivors - equivalent)} survived: strengthen the tests or the cross-check's stimulus, "
                     f"or say in {EQUIVALENT.name} why each changes nothing.")
    if not caught:
        found.append("No mutant was caught.")
    if is_full:
        parts = {mutant.part for mutant in outcomes}
        folders = {mutant.path.split("/")[0] for mutant in outcomes}
        found += [f"Remove from {EQUIVALENT.name}, as it is no survivor: {name}"
                  for name in sorted(equivalent - survivors) if name.split("/")[0] in folders]
        found += [f"Fewer than {fewest} were caught in {part}/."
                  for part, fewest in FEWEST_CAUGHT.items() if part in parts and caught[part] < fewest]
    return found


def plant_pairs(arguments: argparse.Namespace) -> int:
    pairs = [each for each in read_pairs() if any(text in each.name for text in arguments.text or [""])]
    if arguments.sample is not None:
        pairs = random.Random(arguments.seed).sample(pairs, min(arguments.sample, len(pairs)))
    if arguments.list:
        print("\n".join(pair.name for pair in pairs))
        return 0
    count = 0
    build = FrozenBuild(ROOT, arguments.cache.resolve(), arguments.jobs)
    for (caught, detail), pair in zip(try_pairs(pairs, build), pairs):
        count += caught
        if arguments.verbose or not caught:
            print(f"{'caught' if caught else 'NOT CAUGHT':13} {pair.name}  [{detail}]", flush=True)
    print(f"{count} of {len(pairs)} passed the cross-check and failed a scenario of their sentence.")
    return 0 if 0 < count == len(pairs) else 1


def main() -> int:
    arguments = parse_arguments()
    if arguments.where == "pairs":
        return plant_pairs(arguments)
    equivalent = read_equivalent()
    mutants = choose(arguments, equivalent)
    if arguments.list:
        print("\n".join(mutant.name for mutant in mutants))
        return 0
    outcomes = try_all(mutants, arguments, equivalent)
    print_table(outcomes, equivalent)
    is_full = not arguments.text and arguments.sample is None and not arguments.again
    found = problems(outcomes, equivalent, is_full)
    for problem in found:
        print(problem)
    return 1 if found else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        sys.exit(f"The sources do not build with no fault planted:\n{error.stdout}{error.stderr}")
