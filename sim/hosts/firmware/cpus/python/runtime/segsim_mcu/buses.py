"""I2C and SPI masters that make each edge, so that the chips and the diagnostics see them."""

from __future__ import annotations

import errno
from typing import Iterable

from .mcu import SECOND, Gpio, Mode


def _set(pin: Gpio, level: object) -> None:
    pin.latch = bool(level)
    pin.apply()


class I2cMaster:
    def __init__(self, scl: Gpio, sda: Gpio, hz: int) -> None:
        self.scl = scl
        self.sda = sda
        self._mcu = scl.mcu
        self._quarter = SECOND // (4 * hz)
        for pin in sda, scl:
            pin.configure(Mode.OPEN_DRAIN, pull_up=True, value=True)

    def _step(self, pin: Gpio, level: object, quarters: int) -> None:
        _set(pin, level)
        self._mcu.spend(quarters * self._quarter)

    def start(self) -> None:
        self._mcu.call()
        self._step(self.sda, True, 1)
        self._step(self.scl, True, 2)
        self._step(self.sda, False, 2)
        self._step(self.scl, False, 1)

    def stop(self) -> None:
        self._step(self.sda, False, 1)
        self._step(self.scl, True, 2)
        self._step(self.sda, True, 2)

    def _clock_bit(self, bit: object, reads: bool) -> int:
        self._step(self.sda, bit, 1)
        self._step(self.scl, True, 2)
        level = self._mcu.link.read(self.sda.number) if reads else 0
        self._step(self.scl, False, 1)
        return level

    def write(self, data: Iterable[int]) -> int:
        """Stops at a byte that gets no ACK. Returns the number that got one."""
        count = 0
        for byte in data:
            for bit in range(7, -1, -1):
                self._clock_bit(byte >> bit & 1, False)
            if self._clock_bit(True, True):
                break
            count += 1
        return count

    def read(self, count: int, last_nack: bool = True) -> bytes:
        data = bytearray()
        for place in range(count):
            data.append(sum(self._clock_bit(True, True) << bit for bit in range(7, -1, -1)))
            self._clock_bit(last_nack and place == count - 1, False)
        return bytes(data)

    def _address(self, address: int, reads: bool) -> None:
        self.start()
        if not self.write([address << 1 | reads]):
            self.stop()
            raise OSError(errno.ENODEV, f"nothing answered at I2C address 0x{address:02X}")

    def write_to(self, address: int, data: Iterable[int], stop: bool = True) -> int:
        self._address(address, False)
        count = self.write(data)
        if stop:
            self.stop()
        return count

    def read_from(self, address: int, count: int, stop: bool = True) -> bytes:
        self._address(address, True)
        data = self.read(count)
        if stop:
            self.stop()
        return data

    def answers(self, address: int) -> bool:
        try:
            self.write_to(address, b"")
        except OSError:
            return False
        return True

    def scan(self) -> list[int]:
        return [address for address in range(0x08, 0x78) if self.answers(address)]


class SpiMaster:
    def __init__(self, sck: Gpio, mosi: Gpio | None, miso: Gpio | None) -> None:
        self.sck = sck
        self.mosi = mosi
        self.miso = miso
        self.hz = 1_000_000
        self.polarity = 0
        self.phase = 0
        self.lsb_first = False

    def take_pins(self) -> None:
        self.sck.configure(Mode.OUTPUT, value=self.polarity)
        if self.miso:
            self.miso.configure(Mode.INPUT)
        if self.mosi:
            self.mosi.configure(Mode.OUTPUT)

    def _clock_bit(self, bit: int, reads: bool) -> int:
        """Data changes a little after the edge that does not sample it."""
        mcu = self.sck.mcu
        half = SECOND // (2 * self.hz)
        if self.phase:
            _set(self.sck, not self.polarity)
        mcu.spend(half // 8)
        if self.mosi:
            _set(self.mosi, bit)
        mcu.spend(half - half // 8)
        level = mcu.link.read(self.miso.number) if reads and self.miso else 0
        _set(self.sck, self.polarity == self.phase)
        mcu.spend(half)
        _set(self.sck, self.polarity)
        return level

    def transfer(self, data: Iterable[int], reads: bool = True) -> bytes:
        self.sck.mcu.call()
        order = range(8) if self.lsb_first else range(7, -1, -1)
        return bytes(sum(self._clock_bit(byte >> bit & 1, reads) << bit for bit in order)
                     for byte in data)
