"""Tries mutants of sim/ on the project's tests: those that execute the mutated line, the quickest first."""

import itertools
import os
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path

import cases
import switchable
from case_coverage import Counters, Coverage
from crosscheck_trial import Outcome, Result
from frozen_build import FrozenBuild
from mutants import Mutant

# CI runs the tests under both sanitizers too. AddressSanitizer is slower, so it gets only the survivors.
PLAIN = ("-fsanitize=undefined", "-fsanitize-undefined-trap-on-error")
WITH_ADDRESS_CHECKS = ("-fsanitize=address",)
ADDRESS_CHECKS_SHARE = 0.25  # of the patience


@dataclass(frozen=True)
class Trial:
    mutant: Mutant
    durations: dict[str, float]  # of the cases that may catch it


class Worker:
    """Has a process and a folder to itself, since a Python test finds the program once, as it is loaded."""

    current: "Worker"

    def __init__(self, build: FrozenBuild, counters: Counters, scratch: Path, patience: float) -> None:
        self.build, self.counters, self.patience = build, counters, patience
        self.runner = cases.Runner(build, Path(tempfile.mkdtemp(dir=scratch)))
        self.catches: dict[str, Counter[str]] = defaultdict(Counter)
        self.can_switch = False
        self.passes_unmutated: dict[str, bool] = {}
        Worker.current = self

    def compile(self, mutants: dict[int, Mutant], options: tuple[str, ...]) -> dict[int, Mutant]:
        """Gives the runner an object with these mutants of one file, and returns those that compile."""
        while mutants:
            first = next(iter(mutants.values()))
            original = (self.build.source / first.path).read_text()
            self.can_switch = switchable.is_switchable(first, switchable.function_bodies(original))
            text = switchable.switchable_text(original, mutants) if self.can_switch else first.apply(original)
            try:
                made = self.build.compile(first.path, text, self.runner.folder / "mutant.o", "-O0", *options)
                self.runner.forget_programs()
                self.passes_unmutated.clear()
                self.runner.use([made], *options)
                break
            except subprocess.CalledProcessError as error:
                broken = switchable.numbers_in_errors(error.stderr) if self.can_switch else set(mutants)
                if not broken:
                    raise
                mutants = {number: each for number, each in mutants.items() if number not in broken}
        return mutants

    def run_with_no_fault(self, case: cases.Case, path: str, limit: float) -> bool:
        """In the very same program, where the fault can be switched off."""
        fault, objects, options = os.environ[switchable.VARIABLE], self.runner.objects, self.runner.options
        if not self.can_switch:
            original = (self.build.source / path).read_text()
            self.runner.use([self.build.compile(path, original, self.runner.folder / "original.o", "-O0", *options)],
                            *options)
        os.environ[switchable.VARIABLE] = str(switchable.NO_FAULT)
        passed = self.runner.run(case, limit)[0]
        os.environ[switchable.VARIABLE] = fault
        self.runner.use(objects, *options)
        return passed

    def passes_with_no_fault(self, case: cases.Case, path: str, limit: float) -> bool:
        if case.name not in self.passes_unmutated:
            self.passes_unmutated[case.name] = self.run_with_no_fault(case, path, limit)
        return self.passes_unmutated[case.name]

    def find_catcher(self, trial: Trial, patience: float) -> Result:
        """A case that fails must do so again, and pass under the same limit with no fault planted."""
        path, durations = trial.mutant.path, trial.durations
        # A case that has caught faults in this file is likely to catch the next, and a C program holds many tests.
        order = sorted(durations, key=lambda name: durations[name] / (1 + 10 * self.catches[path][name])
                       / (10 if name.startswith("unit.") else 1))
        spent = 0.0
        for count, name in enumerate(order):
            if spent + durations[name] / 2 > patience:
                return Outcome.SURVIVED, f"{count} of {len(order)} cases tried"
            case, limit = self.runner.cases[name], 0.2 + 6 * durations[name]
            passed, seconds = self.runner.run(case, limit)
            if not passed and self.passes_with_no_fault(case, path, limit) and not self.runner.run(case, limit)[0]:
                self.catches[path][name] += 1
                return Outcome.CAUGHT, name
            spent += seconds
        return Outcome.SURVIVED, f"all {len(order)} cases tried"

    def try_with(self, trials: dict[int, Trial], options: tuple[str, ...], patience: float) -> dict[int, Result]:
        results = {}
        for number in self.compile({number: trial.mutant for number, trial in trials.items()}, options):
            os.environ[switchable.VARIABLE] = str(number)
            results[number] = self.find_catcher(trials[number], patience)
        return results

    def try_batch(self, batch: list[Trial]) -> list[Result]:
        trials = dict(enumerate(batch, switchable.NO_FAULT + 1))
        results = self.try_with(trials, PLAIN, self.patience)
        survivors = {number: on_c_programs(trials[number])
                     for number, (outcome, _) in results.items() if outcome == Outcome.SURVIVED}
        second = self.try_with(survivors, WITH_ADDRESS_CHECKS, self.patience * ADDRESS_CHECKS_SHARE)
        results |= {number: (outcome, f"{name}, with AddressSanitizer")
                    for number, (outcome, name) in second.items() if outcome == Outcome.CAUGHT}
        return [results.get(number, (Outcome.UNBUILT, "")) for number in trials]


def on_c_programs(trial: Trial) -> Trial:
    return Trial(trial.mutant, {name: seconds for name, seconds in trial.durations.items()
                                if name.startswith(("unit.", "fuzz."))})


def case_names() -> list[str]:
    return list(Worker.current.runner.cases)


def measure(name: str) -> Coverage | None:
    worker = Worker.current
    return worker.counters.measure(worker.runner.cases[name], worker.runner)


def try_batch(batch: list[Trial]) -> list[Result]:
    return Worker.current.try_batch(batch)


def batches_of(trials: list[Trial], source: Path) -> Iterator[list[Trial]]:
    """The mutants in one file's functions go together, and each other one alone."""
    for path, group in itertools.groupby(trials, lambda trial: trial.mutant.path):
        bodies = switchable.function_bodies((source / path).read_text())
        together: list[Trial] = []
        alone: list[Trial] = []
        for trial in group:
            (together if switchable.is_switchable(trial.mutant, bodies) else alone).append(trial)
        yield from filter(None, [together, *([trial] for trial in alone)])


def try_on_suite(mutants: list[Mutant], build: FrozenBuild, home: Path, patience: float,
                 keeps_coverage: bool) -> Iterator[tuple[Mutant, Result]]:
    build.make({cases.program_of(test) for test in build.tests() if cases.is_used(test)})
    counters = Counters(build, home, keeps_coverage)
    with tempfile.TemporaryDirectory(prefix="segsim-mutants-") as scratch:
        def start_worker() -> None:
            Worker(build, counters, Path(scratch), patience)

        pool = ProcessPoolExecutor(build.jobs, get_context("fork"), start_worker)
        try:
            names = pool.submit(case_names).result()
            measured = dict(zip(names, pool.map(measure, names)))
            coverage = {name: each for name, each in measured.items() if each}
            for name in sorted(measured.keys() - coverage.keys()):
                print(f"Left out, as it fails or is too slow with no fault planted: {name}", file=sys.stderr)
            trials = [Trial(each, counters.cases_for(each, coverage))
                      for each in sorted(mutants, key=lambda each: (each.path, each.edit))]
            batches = list(batches_of(trials, build.source))
            for batch, results in zip(batches, pool.map(try_batch, batches)):
                yield from zip((trial.mutant for trial in batch), results)
        finally:
            pool.shutdown(cancel_futures=True)
