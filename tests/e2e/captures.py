"""Makes bus traffic, and saves it in the formats that segsim replay reads."""

import io
import zipfile

# "1234" on a plain board, for chips with one and with two bytes a grid.
SHOW_NARROW = [[0x40], [0xC0, 0x06, 0x5B, 0x4F, 0x66, 0, 0], [0x8A]]
SHOW_WIDE = [[0x40], [0xC0, 0x06, 0, 0x5B, 0, 0x4F, 0, 0x66] + [0] * 7, [0x8A]]


class Wave:
    """Levels of named lines over time: `rows` holds (nanoseconds, {name: level})."""

    def __init__(self, step=5000, **levels):
        self.step = step
        self.time = 0
        self.rows = [(0, levels)]

    @property
    def names(self):
        return list(self.rows[0][1])

    def set(self, after=None, **levels):
        self.time += self.step if after is None else after
        self.rows.append((self.time, {**self.rows[-1][1], **levels}))
        return self

    def clock(self, byte, msb_first=False, line="DIO"):
        for n in range(8):
            self.set(CLK=0, **{line: byte >> (7 - n if msb_first else n) & 1}).set(CLK=1)

    def strobe(self, transactions, reply=(), reply_line="DIO"):
        for transaction in transactions:
            self.set(STB=0)
            for byte in transaction:
                self.clock(byte)
            for byte in reply:
                self.clock(byte, line=reply_line)
            self.set(STB=1, **{reply_line: 1})
        return self

    def two_wire(self, transactions, reply=(), msb_first=False, ack=0):
        """`ack` is the level in each ninth clock, or None for a chip that has none."""
        for transaction in transactions:
            self.set(DIO=0)
            for byte in [*transaction, *reply]:
                self.clock(byte, msb_first)
                if ack is not None:
                    self.set(CLK=0, DIO=ack).set(CLK=1)
            self.set(CLK=0, DIO=0).set(CLK=1).set(DIO=1)
        return self

    def renamed(self, **sources):
        """Channels in the order given: each a line's name, a level, or a function of the row."""
        def level(source, index, levels):
            return source(index) if callable(source) else levels.get(source, source)

        wave = Wave(self.step)
        wave.time = self.time
        wave.rows = [(time,
                      {name: level(source, index, levels) for name, source in sources.items()})
                     for index, (time, levels) in enumerate(self.rows)]
        return wave

    def samples(self, hz):
        """The levels that an analyser would see, as (sample number, levels) for each change."""
        return list({-(-time * hz // 10**9): levels for time, levels in self.rows}.items())

    def sampled(self, hz):
        wave = Wave()
        wave.rows = [(round(number * 1e9 / hz), levels) for number, levels in self.samples(hz)]
        return wave

    def every_sample(self, hz):
        changes = self.samples(hz)
        ends = [number for number, _ in changes[1:]] + [changes[-1][0] + 1]
        return [(levels, end - number) for (number, levels), end in zip(changes, ends)]

    def changes(self, stamp=lambda time: time, value=lambda level, code: f"{level}{code}"):
        """A VCD's body, with the codes A, B, C and so on."""
        lines, last = [], {}
        for time, levels in self.rows:
            lines.append(f"#{stamp(time)}")
            lines += [value(level, chr(65 + n)) for n, (name, level) in enumerate(levels.items())
                      if last.get(name) != level]
            last = levels
        return "\n".join(lines) + "\n"

    def vcd(self, timescale="1ns", header="", **options):
        wires = "".join(f"$var wire 1 {chr(65 + n)} {name} $end\n"
                        for n, name in enumerate(self.names))
        return (f"{header}$timescale {timescale} $end\n$scope module top $end\n{wires}"
                f"$upscope $end\n$enddefinitions $end\n{self.changes(**options)}")

    def csv(self, title="Time [s]", stamp=lambda time: f"{time / 1e9:.9f}", separator=","):
        rows = [[title, *self.names]]
        rows += [[stamp(time), *levels.values()] for time, levels in self.rows]
        return "".join(separator.join(map(str, row)) + "\n" for row in rows)

    def sigrok_parts(self, hz=10**6, rate="1 MHz", unit=1, probes=None):
        """The metadata and the samples. `probes` are the channels' bits."""
        probes = probes or range(len(self.names))
        metadata = f"[device 1]\ncapturefile=logic-1\ntotal probes={8 * unit}\nsamplerate={rate}\n"
        metadata += "".join(f"probe{bit + 1}={name}\n" for bit, name in zip(probes, self.names))
        data = b"".join(
            sum(level << bit for bit, level in zip(probes, levels.values())).to_bytes(unit,
                                                                                      "little")
            * count for levels, count in self.every_sample(hz))
        return metadata + f"unitsize={unit}\n", data

    def sigrok(self, chunk=1 << 22, **options):
        metadata, data = self.sigrok_parts(**options)
        chunks = {f"logic-1-{n + 1}": data[start:start + chunk]
                  for n, start in enumerate(range(0, len(data), chunk))}
        return archive({"version": "2", "metadata": metadata, **dict(sorted(chunks.items()))})


def archive(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return packed.getvalue()


def strobe_bus(step=5000, **more):
    return Wave(step, CLK=1, DIO=1, STB=1, **more)


def two_wire_bus(step=5000):
    return Wave(step, CLK=1, DIO=1)
