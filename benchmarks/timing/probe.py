"""A participant outside the browser: it sees by the X server's frame buffer, and presses by XTEST.

Usage: probe.py FRAME_BUFFER. Each line of standard input is a request in JSON, and gets a line back.
"""

import contextlib
import ctypes
import json
import mmap
import os
import random
import struct
import sys
import time
from typing import Any

Spot = tuple[int, int]
POLL_S = 0.0001
LONGEST_WAIT_MS = 5000


def now_ms() -> float:
    return time.monotonic() * 1000


class Hands:
    def __init__(self) -> None:
        self.x11, self.xtest = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXtst.so.6")
        self.x11.XOpenDisplay.restype = ctypes.c_void_p
        self.display = ctypes.c_void_p(self.x11.XOpenDisplay(None))

    def move(self, spot: Spot) -> None:
        self.xtest.XTestFakeMotionEvent(self.display, 0, *spot, ctypes.c_ulong(0))
        self.x11.XSync(self.display, 0)

    def press(self, key: str | None) -> float:
        """Presses a key or else the mouse, and gives the time.

        It lets go at once, so that a tool which waits for that loses nothing.
        """
        send = self.xtest.XTestFakeKeyEvent if key else self.xtest.XTestFakeButtonEvent
        code = self.x11.XKeysymToKeycode(self.display, ctypes.c_ulong(ord(key))) if key else 1
        for down in (1, 0):
            send(self.display, code & 0xFF, down, ctypes.c_ulong(0))
        pressed = now_ms()
        self.x11.XSync(self.display, 0)
        return pressed


class Eyes:
    """The file is in the XWD format, with four bytes a pixel."""

    def __init__(self, path: str) -> None:
        with open(path, "rb") as file:
            self.pixels = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
        header = struct.unpack_from(">25I", self.pixels)
        self.start, self.line = header[0] + 12 * header[19], header[12]

    def see_picture(self, spots: list[Spot]) -> bool:
        """The page is white, so a picture is there when most of the spots have less red."""
        reds = (self.pixels[self.start + y * self.line + 4 * x + 2] for x, y in spots)
        return 2 * sum(red < 245 for red in reds) > len(spots)

    def wait(self, spots: list[Spot], shown: bool) -> float:
        deadline = now_ms() + LONGEST_WAIT_MS
        while self.see_picture(spots) != shown:
            if now_ms() > deadline:
                raise TimeoutError(f"the picture did not {'come' if shown else 'go'}")
            time.sleep(POLL_S)
        return now_ms()


def trial(hands: Hands, eyes: Eyes, request: dict[str, Any]) -> dict[str, float | None]:
    spots, key = request["spots"], request.get("key")
    hands.move(request["start"])
    eyes.wait(spots, shown=False)
    # A random part keeps presses out of step with frames.
    time.sleep(random.uniform(0.08, 0.12))
    hands.press(None)
    onset = eyes.wait(spots, shown=True)
    exposure = eyes.wait(spots, shown=False) - onset if request["flashed"] else None
    if not key:
        hands.move(request["answer"])
    time.sleep(max(0.0, onset + random.uniform(230, 270) - now_ms()) / 1000)
    return {"rt": hands.press(key) - onset, "exposure": exposure}


def main() -> None:
    # Where that is allowed, no other process keeps the probe waiting.
    with contextlib.suppress(PermissionError):
        os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(1))
    hands, eyes = Hands(), Eyes(sys.argv[1])
    for line in sys.stdin:
        request = json.loads(line)
        if "move" in request:
            hands.move(request["move"])
        print(json.dumps({} if "move" in request else trial(hands, eyes, request)), flush=True)


if __name__ == "__main__":
    main()
