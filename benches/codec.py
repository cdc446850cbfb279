"""The codec against python-pylontech on the same 42H reply, in turns."""

import struct
import subprocess
import timeit
from statistics import median
from types import SimpleNamespace

from pylontech import Pylontech

TURNS = 5
ROUNDS = 500
CELLS_MV = range(3300, 3315)


def reply(modules: int) -> str:
    record = struct.pack(">B15HB5HhHHBHH", 15, *CELLS_MV, 5, *[2961] * 5, -26, sum(CELLS_MV), 33500, 2, 50000, 31)
    info = (bytes([0x11, modules]) + record * modules).hex().upper()
    length_checksum = -sum(len(info) >> shift for shift in (0, 4, 8)) & 0xF
    body = f"20024600{length_checksum:X}{len(info):03X}{info}"
    return f"~{body}{-sum(body.encode()) & 0xFFFF:04X}"


def python_ns(frame: str, cell_sum_mv: int) -> float:
    library = Pylontech.__new__(Pylontech)
    line = f"{frame}\r".encode()
    library.s = SimpleNamespace(readline=lambda: line)

    def decode() -> list:
        return library.get_values_fmt.parse(library.read_frame().info[1:]).Module

    assert round(sum(sum(module.CellVoltages) for module in decode()) * 1000) == cell_sum_mv
    return timeit.timeit(decode, number=ROUNDS) / ROUNDS * 1e9


def codec_ns(frame: str, cell_sum_mv: int) -> float:
    command = ["cargo", "bench", "--quiet", "--package", "cellwire-codec", "--bench", "pylontech", "--", frame]
    nanoseconds, found_mv = map(int, subprocess.check_output(command).split())
    assert found_mv == cell_sum_mv
    return nanoseconds


for modules in (1, 3):
    work = reply(modules), sum(CELLS_MV) * modules
    turns = [(codec_ns(*work), python_ns(*work)) for _ in range(TURNS)]
    ours, theirs = (median(times) for times in zip(*turns, strict=True))
    print(f"42H, {modules} module(s): codec {ours:.0f} ns, python-pylontech {theirs:.0f} ns, {theirs / ours:.0f}x")
