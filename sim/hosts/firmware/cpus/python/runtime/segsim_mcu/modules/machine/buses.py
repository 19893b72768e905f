"""The classes of `machine` that send and receive bytes."""

from __future__ import annotations

import errno
import sys
from typing import Any, Iterable

from ...buses import I2cMaster, SpiMaster
from ...mcu import SECOND, current
from .pins import PinLike, gpio_of


def _bytes(data: Any) -> bytes:
    return data.encode() if isinstance(data, str) else bytes(memoryview(data))


class SoftI2C:
    def __init__(self, scl: PinLike, sda: PinLike, freq: int = 400_000, timeout: int = 0) -> None:
        self.init(scl, sda, freq)

    def init(self, scl: PinLike, sda: PinLike, freq: int = 400_000) -> None:
        self._bus = I2cMaster(gpio_of(scl), gpio_of(sda), freq)

    def deinit(self) -> None:
        pass

    def scan(self) -> list[int]:
        return self._bus.scan()

    def start(self) -> None:
        self._bus.start()

    def stop(self) -> None:
        self._bus.stop()

    def write(self, data: bytes) -> int:
        return self._bus.write(_bytes(data))

    def readinto(self, buffer: bytearray, nack: bool = True) -> None:
        buffer[:] = self._bus.read(len(buffer), nack)

    def writeto(self, address: int, data: bytes, stop: bool = True) -> int:
        return self._bus.write_to(address, _bytes(data), stop)

    def writevto(self, address: int, parts: Iterable[bytes], stop: bool = True) -> int:
        return self.writeto(address, b"".join(map(_bytes, parts)), stop)

    def readfrom(self, address: int, count: int, stop: bool = True) -> bytes:
        return self._bus.read_from(address, count, stop)

    def readfrom_into(self, address: int, buffer: bytearray, stop: bool = True) -> None:
        buffer[:] = self.readfrom(address, len(buffer), stop)

    def writeto_mem(self, address: int, place: int, data: bytes, *, addrsize: int = 8) -> None:
        self.writevto(address, (place.to_bytes(addrsize // 8, "big"), data))

    def readfrom_mem(self, address: int, place: int, count: int, *, addrsize: int = 8) -> bytes:
        if self.writeto(address, place.to_bytes(addrsize // 8, "big"), False) < addrsize // 8:
            self.stop()
            raise OSError(errno.EIO, "the I2C device gave no ACK")
        return self.readfrom(address, count)

    def readfrom_mem_into(self, address: int, place: int, buffer: bytearray, *,
                          addrsize: int = 8) -> None:
        buffer[:] = self.readfrom_mem(address, place, len(buffer), addrsize=addrsize)


class I2C(SoftI2C):
    def __init__(self, id: PinLike = -1, scl: PinLike | None = None, sda: PinLike | None = None,
                 freq: int = 400_000, timeout: int = 0) -> None:
        if not isinstance(id, int) and scl is not None:
            id, scl, sda = -1, id, scl  # an ESP8266's takes the pins first
        buses = current().board.i2c
        own_scl, own_sda = buses[id if isinstance(id, int) and 0 <= id < len(buses) else 0]
        super().__init__(own_scl if scl is None else scl, own_sda if sda is None else sda, freq)


class SoftSPI:
    MSB, LSB = range(2)
    MASTER = CONTROLLER = 0

    def __init__(self, baudrate: int = 500_000, *, sck: PinLike, mosi: PinLike | None = None,
                 miso: PinLike | None = None, **settings: Any) -> None:
        self._bus = SpiMaster(gpio_of(sck), None if mosi is None else gpio_of(mosi),
                              None if miso is None else gpio_of(miso))
        self.init(baudrate, **settings)

    def init(self, baudrate: int | None = None, *, polarity: int | None = None,
             phase: int | None = None, bits: int = 8, firstbit: int | None = None,
             **pins: PinLike) -> None:
        if bits != 8:
            raise ValueError("segsim simulates SPI with 8 bits only")
        bus = self._bus
        bus.hz = baudrate or bus.hz
        bus.polarity = bus.polarity if polarity is None else polarity
        bus.phase = bus.phase if phase is None else phase
        bus.lsb_first = bus.lsb_first if firstbit is None else firstbit == self.LSB
        for job in pins.keys() & {"sck", "mosi", "miso"}:
            setattr(bus, job, gpio_of(pins[job]))
        bus.take_pins()

    def deinit(self) -> None:
        pass

    def write(self, data: bytes) -> None:
        self._bus.transfer(_bytes(data), reads=False)

    def read(self, count: int, write: int = 0) -> bytes:
        return self._bus.transfer([write] * count)

    def readinto(self, buffer: bytearray, write: int = 0) -> None:
        buffer[:] = self.read(len(buffer), write)

    def write_readinto(self, data: bytes, buffer: bytearray) -> None:
        buffer[:] = self._bus.transfer(_bytes(data))


class SPI(SoftSPI):
    def __init__(self, id: int = 0, baudrate: int = 1_000_000, **settings: Any) -> None:
        buses = current().board.spi
        if id >= len(buses):
            raise ValueError(f"SPI({id}) does not exist on the {current().board.name}")
        own = dict(zip(("sck", "mosi", "miso"), buses[max(id, 0)]))
        # A pin that the program names for one job loses the job that it has by default.
        named = [gpio_of(settings[job]).number for job in own if settings.get(job) is not None]
        own = {job: pin for job, pin in own.items() if pin not in named}
        super().__init__(baudrate, **{**own, **settings})

    def init(self, baudrate: int | None = None, **settings: Any) -> None:
        super().init(baudrate, **settings)
        if self._bus.lsb_first and current().board.name == "rp2040":
            current().note("firstbit=SPI.LSB works here, but raises NotImplementedError on an "
                           "RP2040; use SoftSPI, or reverse the bits of each byte.")


class UART:
    """Each is the console."""

    def __init__(self, id: int = 0, baudrate: int = 115200, *format: object,
                 **settings: Any) -> None:
        current().note(f"UART({id}) is joined to the console: it prints what it sends, it gets "
                       "the serial input, and its pins do not move.")
        self.init(baudrate, **settings)

    def init(self, baudrate: int = 115200, *format: object, timeout: int = 0,
             **settings: object) -> None:
        self._byte_ns = 10 * SECOND // baudrate
        self._timeout_ns = timeout * 1_000_000

    def deinit(self) -> None:
        pass

    def any(self) -> int:
        current().call()
        return current().link.input_count()

    def _receive(self, count: int, last: bytes | None) -> bytes | None:
        mcu = current()
        mcu.call()
        data = b""
        while len(data) != count and data[-1:] != last:
            mcu.sleep(self._timeout_ns, lambda: mcu.link.input_count() > 0)
            if not mcu.link.input_count():
                break
            data += bytes([mcu.link.take_input()])
        return data or None

    def read(self, count: int = -1) -> bytes | None:
        return self._receive(count, None)

    def readline(self) -> bytes | None:
        return self._receive(-1, b"\n")

    def readinto(self, buffer: bytearray, count: int | None = None) -> int | None:
        data = self.read(len(buffer) if count is None else count) or b""
        buffer[:len(data)] = data
        return len(data) or None

    def write(self, data: bytes | str) -> int:
        sent = _bytes(data)
        sys.stdout.write(sent.decode(errors="backslashreplace"))
        current().delay(len(sent) * self._byte_ns)
        return len(sent)
