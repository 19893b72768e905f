"""The rest of what a script sees of its computer: input, the date, memory and devices."""

from __future__ import annotations

import datetime
import fnmatch
import gc
import glob
import io
import os
import random
import signal
import sys
import time
from typing import Any

from .. import clock
from ..link import FOREVER
from ..mcu import SECOND, current

GPIO_CHIP = "/dev/gpiochip0"

_real_localtime = time.localtime


class _SerialInput(io.RawIOBase):
    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        mcu = current()
        mcu.call()
        mcu.sleep(FOREVER, lambda: mcu.link.input_count() > 0,
                  "it waits for input, which comes from the serial port")
        buffer[0] = mcu.link.take_input()
        return 1


class _AnyDatetime(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, _REAL_DATETIME) and (
            cls is _Datetime or super().__instancecheck__(instance))


class _Datetime(datetime.datetime, metaclass=_AnyDatetime):
    @classmethod
    def now(cls, tz: datetime.tzinfo | None = None) -> Any:
        return cls.fromtimestamp(current().date_ns() / SECOND, tz)

    @classmethod
    def utcnow(cls) -> Any:
        return cls.now(datetime.timezone.utc).replace(tzinfo=None)

    @classmethod
    def today(cls) -> Any:
        return cls.now()


_REAL_DATETIME = datetime.datetime
_Datetime.__name__ = "datetime"


def _show_gpio_chip() -> None:
    """Drivers for gpiod look for it before they open it."""
    listdir, exists, find = os.listdir, os.path.exists, glob.glob

    def list_with_chip(path: Any = ".") -> Any:
        return listdir(path) + ["gpiochip0"] * (str(path).rstrip("/") == "/dev")

    def find_with_chip(pattern: Any, **options: Any) -> Any:
        matches = str(pattern).startswith("/dev/gpio") and fnmatch.fnmatch(GPIO_CHIP, pattern)
        return [GPIO_CHIP] if matches else find(pattern, **options)

    setattr(os, "listdir", list_with_chip)
    setattr(os.path, "exists", lambda path: path == GPIO_CHIP or exists(path))
    setattr(glob, "glob", find_with_chip)


def _seed_random(seed: int) -> None:
    reseed = random.seed
    reseed(seed)
    setattr(random, "seed", lambda value=None: reseed(seed if value is None else value))


def install(seed: int) -> None:
    sys.stdin = io.TextIOWrapper(io.BufferedReader(_SerialInput()), "utf-8", "replace")
    setattr(datetime, "datetime", _Datetime)
    setattr(signal, "pause", lambda: current().sleep(FOREVER, reason="it waits for a signal"))
    _seed_random(seed)
    if current().board.is_linux:
        clock.to_local_date = _real_localtime
        _show_gpio_chip()
    else:
        noise = random.Random(seed)
        setattr(os, "urandom", lambda count: bytes(noise.getrandbits(8) for _ in range(count)))
        vars(gc).update(mem_free=lambda: 100_000, mem_alloc=lambda: 10_000,
                        threshold=lambda amount=-1: -1)
