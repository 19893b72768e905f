"""The plain pins of `lgpio`, which replaces RPi.GPIO on a Raspberry Pi 5."""

from ..mcu import Mode, current

SET_OPEN_DRAIN, SET_PULL_UP, SET_PULL_DOWN, SET_PULL_NONE = 8, 32, 64, 128


class error(Exception):
    pass


def gpiochip_open(chip: int) -> int:
    return 0


def gpiochip_close(handle: int) -> int:
    return 0


def gpio_claim_output(handle: int, gpio: int, level: int = 0, lFlags: int = 0) -> int:
    mode = Mode.OPEN_DRAIN if lFlags & SET_OPEN_DRAIN else Mode.OUTPUT
    current().pin(gpio).configure(mode, bool(lFlags & SET_PULL_UP), level)
    return 0


def gpio_claim_input(handle: int, gpio: int, lFlags: int = 0) -> int:
    current().pin(gpio).configure(Mode.INPUT, bool(lFlags & SET_PULL_UP))
    return 0


def gpio_free(handle: int, gpio: int) -> int:
    current().call()
    return 0


def gpio_write(handle: int, gpio: int, level: int) -> int:
    """A line that is not an output becomes one."""
    pin = current().pin(gpio)
    if pin.mode is Mode.INPUT:
        pin.configure(Mode.OUTPUT, False, level)
    else:
        pin.write(level)
    return 0


def gpio_read(handle: int, gpio: int) -> int:
    return current().pin(gpio).read()
