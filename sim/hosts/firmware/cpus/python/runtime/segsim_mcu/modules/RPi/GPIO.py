"""A Raspberry Pi's `RPi.GPIO`."""

from __future__ import annotations

import weakref
from typing import Callable, Sequence, Union

from ... import link, mcu
from ...boards import HEADER_PINS
from ...mcu import Gpio, Mode

VERSION = "0.7.1"
RPI_REVISION = 3
RPI_INFO = {"P1_REVISION": RPI_REVISION, "TYPE": "Pi 4 Model B"}
LOW, HIGH = 0, 1
OUT, IN = 0, 1
BOARD, BCM = 10, 11
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33

_Channels = Union[int, Sequence[int]]
_Callback = Callable[[int], object]

_EDGES = {RISING: link.RISE, FALLING: link.FALL, BOTH: link.RISE | link.FALL}


class _Channel:
    """A pin that has been set up."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.callbacks: list[_Callback] = []
        self.detected = False
        self.bounce_ns = 0
        self.ignores_until = 0

    def on_edge(self) -> None:
        now = mcu.current().link.now()
        if now >= self.ignores_until:
            self.ignores_until = now + self.bounce_ns
            self.detected = True
            for callback in self.callbacks:
                callback(self.number)


_numbering: int | None = None
_channels_of: weakref.WeakKeyDictionary[mcu.Mcu, dict[int, _Channel]] = weakref.WeakKeyDictionary()


def _channels() -> dict[int, _Channel]:
    return _channels_of.setdefault(mcu.current(), {})


def _listed(value: _Channels) -> Sequence[int]:
    return value if isinstance(value, (list, tuple)) else [value]  # type: ignore[list-item]


def _gpio(channel: int) -> Gpio:
    if _numbering is None:
        raise RuntimeError("choose the pins' numbering first, with GPIO.setmode(GPIO.BCM) or "
                           "GPIO.setmode(GPIO.BOARD)")
    if _numbering == BOARD and channel not in HEADER_PINS:
        raise ValueError(f"pin {channel} of a Raspberry Pi's header is no GPIO")
    return mcu.current().pin(HEADER_PINS[channel] if _numbering == BOARD else channel)


def _channel(number: int) -> _Channel:
    if number not in _channels():
        raise RuntimeError(f"channel {number} needs GPIO.setup() first")
    return _channels()[number]


def setmode(mode: int) -> None:
    global _numbering
    if mode not in (BOARD, BCM):
        raise ValueError("the mode must be GPIO.BCM or GPIO.BOARD")
    _numbering = mode


def getmode() -> int | None:
    return _numbering


def setwarnings(state: object) -> None:
    pass


def setup(channel: _Channels, direction: int, pull_up_down: int = PUD_OFF,
          initial: int = -1) -> None:
    for number in _listed(channel):
        _gpio(number).configure(Mode.OUTPUT if direction == OUT else Mode.INPUT,
                                pull_up_down == PUD_UP, None if initial == -1 else initial)
        _channels().setdefault(number, _Channel(number))


def output(channel: _Channels, value: _Channels) -> None:
    if isinstance(channel, int) and not isinstance(value, (list, tuple)):
        gpio = _gpio(channel)
        if gpio.mode is Mode.INPUT:
            raise RuntimeError(f"channel {channel} has not been set up as an output")
        gpio.write(value)
        return
    numbers, values = _listed(channel), _listed(value)
    if len(values) not in (1, len(numbers)):
        raise RuntimeError("the numbers of channels and values differ")
    for place, number in enumerate(numbers):
        output(int(number), values[place % len(values)])


def input(channel: int) -> int:
    return _gpio(_channel(channel).number).read()


def gpio_function(channel: int) -> int:
    return IN if _gpio(channel).mode is Mode.INPUT else OUT


def cleanup(channel: _Channels | None = None) -> None:
    if mcu.active is None:
        return  # a driver's __del__ may run at any time
    for number in list(_channels()) if channel is None else _listed(channel):
        if _channels().pop(number, None):
            _gpio(number).watch(0, None)
            _gpio(number).configure(Mode.INPUT, False)


def add_event_detect(channel: int, edge: int, callback: _Callback | None = None,
                     bouncetime: int = 0) -> None:
    state = _channel(channel)
    state.callbacks = [callback] if callback else []
    state.bounce_ns = bouncetime * 1_000_000
    state.detected = False
    _gpio(channel).watch(_EDGES[edge], state.on_edge)


def add_event_callback(channel: int, callback: _Callback) -> None:
    _channel(channel).callbacks.append(callback)


def remove_event_detect(channel: int) -> None:
    _gpio(channel).watch(0, None)


def event_detected(channel: int) -> bool:
    mcu.current().call()
    state = _channel(channel)
    detected, state.detected = state.detected, False
    return detected


def wait_for_edge(channel: int, edge: int, bouncetime: int = 0, timeout: int = -1) -> int | None:
    add_event_detect(channel, edge, None, bouncetime)
    state = _channel(channel)
    mcu.current().sleep(link.FOREVER if timeout < 0 else timeout * 1_000_000,
                        lambda: state.detected, f"it waits for an edge on channel {channel}")
    remove_event_detect(channel)
    return channel if event_detected(channel) else None


class PWM:
    """It makes no edges."""

    def __init__(self, channel: int, frequency: float) -> None:
        _gpio(channel).start_pwm()

    def start(self, value: float = 0) -> None:
        mcu.current().call()

    stop = ChangeDutyCycle = ChangeFrequency = start
