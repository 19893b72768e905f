"""Puts Python's own `time` module on simulated time, for as long as an MCU is running."""

from __future__ import annotations

import _thread
import selectors
import time
from typing import Any, Callable

from . import mcu
from .link import FOREVER
from .mcu import SECOND, Mcu

_real_gmtime = time.gmtime
_real_strftime = time.strftime

# A script's own process starts in UTC, and may choose a zone. A test must ignore this computer's.
to_local_date: Callable[[float], time.struct_time] = time.gmtime


def running() -> Mcu | None:
    """None also in a thread that the MCU does not know, which lives in real time."""
    found = mcu.active
    return found if found and found.task.ident == _thread.get_ident() else None


def sleep(chip: Mcu, seconds: float) -> None:
    if not chip.board.is_linux:
        chip.delay(round(seconds * 1000) * 1_000_000)  # an MCU counts whole milliseconds
    elif seconds < 0:
        raise ValueError("sleep length must be non-negative")
    else:
        chip.delay(seconds * SECOND + 0.5)


def _time(chip: Mcu) -> float:
    """An MCU counts whole seconds."""
    now = chip.date_ns(noted=False)
    return now / SECOND if chip.board.is_linux else now // SECOND


def _clock_ns(chip: Mcu, clock: int) -> int:
    return chip.date_ns(noted=False) if clock == time.CLOCK_REALTIME else chip.uptime_ns()


def _utc_date(chip: Mcu, seconds: float | None = None) -> time.struct_time:
    return _real_gmtime(chip.date_ns() // SECOND if seconds is None else seconds)


def _date(chip: Mcu, seconds: float | None = None) -> time.struct_time:
    return to_local_date(chip.date_ns() // SECOND if seconds is None else seconds)


_SIMULATED: dict[str, Callable[..., object]] = {
    "sleep": sleep,
    "time": _time,
    "time_ns": lambda chip: chip.date_ns(noted=False),
    "monotonic": lambda chip: chip.uptime_ns() / SECOND,
    "monotonic_ns": Mcu.uptime_ns,
    "perf_counter": lambda chip: chip.uptime_ns() / SECOND,
    "perf_counter_ns": Mcu.uptime_ns,
    "clock_gettime": lambda chip, clock: _clock_ns(chip, clock) / SECOND,
    "clock_gettime_ns": _clock_ns,
    "localtime": _date,
    "gmtime": _utc_date,
    "strftime": lambda chip, form, date=None: _real_strftime(form, date or _date(chip)),
    "asctime": lambda chip, date=None: _real_strftime("%a %b %e %T %Y", date or _date(chip)),
    "ctime": lambda chip, seconds=None: _real_strftime("%a %b %e %T %Y", _date(chip, seconds)),
}


class _Switch:
    """A callable object. Like a built-in, it is not bound as a method when a class stores it."""

    def __init__(self, real: Callable[..., object], simulated: Callable[..., object]) -> None:
        self._real = real
        self._simulated = simulated

    def __call__(self, *arguments: object) -> object:
        chip = running()
        return self._simulated(chip, *arguments) if chip else self._real(*arguments)


class _Selector(selectors.PollSelector):
    """What asyncio waits in."""

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        poll = super().select
        chip = running()
        if not chip:
            return poll(timeout)
        chip.call()
        if timeout is None or timeout > 0:
            chip.sleep(FOREVER if timeout is None else int(timeout * SECOND), lambda: bool(poll(0)),
                       "its tasks all wait for something that does not come")
        return poll(0)


def install(additions: dict[str, Any]) -> None:
    for name, simulated in _SIMULATED.items():
        setattr(time, name, _Switch(getattr(time, name), simulated))
    vars(time).update(additions)
    setattr(selectors, "DefaultSelector", _Selector)
