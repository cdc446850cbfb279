#!/usr/bin/python3
"""Virtual USB-serial adapters that Chromium's own Web Serial stack enumerates and opens.

umockdev gives one process tree a private /sys, in which pseudo-terminals stand as adapters. No real
port is listed there. The one argument is a JSON list of their identities. The far ends of the wires
are this program's standard streams, one JSON object a line, each with the index of its "adapter":

  in:   {"write": HEX, "baud": N}   {"plug": true|false}   {"ask": "baud"}
  out:  {"root": DIR} once, then {"read": HEX, "baud": N} and {"baud": N, or null while closed}
"""

import contextlib
import ctypes
import fcntl
import json
import os
import selectors
import struct
import sys
import termios
import tty
from pathlib import Path
from typing import Any

import gi

gi.require_version("UMockdev", "1.0")
from gi.repository import UMockdev  # noqa: E402

DEVICE = """P: {path}
E: SUBSYSTEM=tty
E: DEVNAME={node}
E: MAJOR=188
E: MINOR={index}
E: ID_VENDOR_ID={vendor_id:04x}
E: ID_MODEL_ID={product_id:04x}
E: ID_MODEL_ENC={name}
E: ID_SERIAL_SHORT={serial_number}
"""
SPEEDS = {getattr(termios, f"B{n}"): n for n in (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)}
IN_OPEN, IN_CLOSE = 0x20, 0x18
LIBC = ctypes.CDLL(None)
# A UART at the wrong speed sees runs of equal bits.
JUNK = bytes([0x00, 0x80, 0xE0, 0xF8, 0xFE, 0x78, 0x1E])


def say(**message: object) -> None:
    print(json.dumps(message), flush=True)


def misheard(data: bytes, sent_baud: int, heard_baud: int) -> bytes:
    count = max(1, len(data) * heard_baud // sent_baud) if heard_baud < sent_baud else 2 * len(data)
    return bytes(JUNK[(data[i % len(data)] + i) % len(JUNK)] for i in range(count))


def make_testbed() -> UMockdev.Testbed:
    testbed = UMockdev.Testbed.new()
    root = Path(testbed.get_root_dir())
    # Chromium lists only devices whose driver this file calls "serial".
    (root / "proc/tty").mkdir(parents=True)
    (root / "proc/tty/drivers").write_text("usbserial /dev/ttyUSB 188 0-511 serial\n")
    # umockdev's catch-all ioctl handler refuses line settings; without it they reach the kernel.
    (root / "ioctl/_default").unlink()
    # Chromium does not start without these two.
    (root / "proc/self").symlink_to("/proc/self")
    (root / "sys/devices/system").mkdir(parents=True)
    (root / "sys/devices/system/cpu").symlink_to("/sys/devices/system/cpu")
    return testbed


class Adapter:
    def __init__(
        self, testbed: UMockdev.Testbed, selector: selectors.BaseSelector, index: int, identity: dict[str, Any]
    ) -> None:
        self.testbed = testbed
        self.selector = selector
        self.index = index
        self.identity = identity
        self.path = f"/devices/usb1/1-{index + 1}/tty/ttyUSB{index}"
        self.is_open = False
        self.plug()

    def plug(self) -> None:
        self.wire, self.port = os.openpty()
        tty.setraw(self.port)
        os.set_blocking(self.wire, False)
        node = os.ttyname(self.port)
        self.openings = LIBC.inotify_init1(os.O_NONBLOCK)
        LIBC.inotify_add_watch(self.openings, node.encode(), IN_OPEN | IN_CLOSE)
        self.testbed.add_from_string(DEVICE.format(path=self.path, node=node, index=self.index, **self.identity))
        self.selector.register(self.wire, selectors.EVENT_READ, self)

    def unplug(self) -> None:
        self.testbed.uevent(f"/sys{self.path}", "remove")
        self.testbed.remove_device(f"/sys{self.path}")
        self.selector.unregister(self.wire)
        for descriptor in (self.wire, self.port, self.openings):
            os.close(descriptor)
        self.wire = self.port = self.openings = -1
        self.is_open = False

    def last_baud(self) -> int | None:
        return SPEEDS.get(termios.tcgetattr(self.port)[4])

    def open_baud(self) -> int | None:
        if self.wire >= 0:
            with contextlib.suppress(BlockingIOError):
                for _, event, _, _ in struct.iter_unpack("iIII", os.read(self.openings, 65536)):
                    self.is_open = event == IN_OPEN
        return self.last_baud() if self.is_open else None

    def allow_reopening(self) -> None:
        """Chromium's exclusive hold outlives its close on a pseudo-terminal, and would let in only root."""
        if self.wire >= 0:
            fcntl.ioctl(self.port, termios.TIOCNXCL)

    def read(self) -> None:
        with contextlib.suppress(BlockingIOError):
            say(adapter=self.index, read=os.read(self.wire, 4096).hex(), baud=self.last_baud())

    def write(self, data: bytes, baud: int) -> None:
        """As on a real line, what nobody reads is lost."""
        if heard_baud := self.open_baud():
            with contextlib.suppress(BlockingIOError):
                os.write(self.wire, data if heard_baud == baud else misheard(data, baud, heard_baud))

    def obey(self, order: dict[str, Any]) -> None:
        if order.get("plug") is True and self.wire < 0:
            self.plug()
        elif order.get("plug") is False and self.wire >= 0:
            self.unplug()
        elif "write" in order:
            self.write(bytes.fromhex(order["write"]), order["baud"])
        elif "ask" in order:
            say(adapter=self.index, baud=self.open_baud())


def main() -> None:
    selector = selectors.DefaultSelector()
    selector.register(0, selectors.EVENT_READ)
    testbed = make_testbed()
    adapters = [Adapter(testbed, selector, *entry) for entry in enumerate(json.loads(sys.argv[1]))]
    say(root=testbed.get_root_dir())
    pending = b""
    while True:
        ready = [key.data for key, _ in selector.select(timeout=0.01)]
        for adapter in adapters:
            adapter.allow_reopening()
        for adapter in filter(None, ready):
            adapter.read()
        if None in ready:
            chunk = os.read(0, 65536)
            if not chunk:
                return
            *lines, pending = (pending + chunk).split(b"\n")
            for order in map(json.loads, lines):
                adapters[order["adapter"]].obey(order)


if __name__ == "__main__":
    main()
