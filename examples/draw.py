"""Draws the pictures of the examples beside this file, and writes their tables of trials."""

import csv
import math
import random
import struct
import zlib
from pathlib import Path

HERE = Path(__file__).parent
BLUE, GREY, INK = "#1f6fb2", "#d5dbe2", "#1c2530"


def save(example: str, name: str, content: bytes) -> str:
    path = HERE / example / "pictures" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return f"pictures/{name}"


def svg(width: int, height: int, shapes: str) -> bytes:
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">{shapes}</svg>\n'.encode()


def table(example: str, header: str, rows: list[list[object]]) -> None:
    with (HERE / example / "trials.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(), *rows])


def on_circle(share: float, radius: float) -> str:
    angle = share * math.tau
    return f"{180 + radius * math.sin(angle):.1f} {150 - radius * math.cos(angle):.1f}"


def chart(kind: str, percent: int, ticks: bool) -> bytes:
    share, quarters = percent / 100, [0, 0.25, 0.5, 0.75] if ticks else []
    if kind == "bar":
        shapes = f'<path d="M20 115h320v70H20z" fill="{GREY}"/>'
        shapes += f'<path d="M20 115h{320 * share:.1f}v70H20z" fill="{BLUE}"/>'
        marks = [f"M{20 + 320 * quarter:.0f} 188v12" for quarter in [*quarters, 1] if ticks]
    else:
        arc = f"A120 120 0 {int(share > 0.5)} 1 {on_circle(share, 120)}"
        shapes = f'<circle cx="180" cy="150" r="120" fill="{GREY}"/><path d="M180 150V30{arc}z" fill="{BLUE}"/>'
        marks = [f"M{on_circle(quarter, 123)}L{on_circle(quarter, 135)}" for quarter in quarters]
    return svg(
        360,
        300,
        shapes + (f'<path d="{"".join(marks)}" stroke="{INK}" stroke-width="2"/>' if ticks else ""),
    )


def proportions() -> None:
    rows: list[list[object]] = []
    for aid in ["plain", "ticks"]:
        for kind, practice in [("bar", 40), ("pie", 20)]:
            for percent in [practice, 8, 17, 29, 36, 44, 58, 67, 83]:
                path = save(
                    "proportions",
                    f"{kind}-{aid}-{percent}.svg",
                    chart(kind, percent, aid == "ticks"),
                )
                rows.append(
                    [
                        path,
                        percent,
                        f"{percent} percent",
                        kind,
                        aid,
                        "practice" if percent == practice else "",
                    ]
                )
    rows.append([save("proportions", "half.svg", chart("pie", 50, False)), 50, "", "", "", "catch"])
    table("proportions", "stimulus answer item chart aid role", rows)


def arrows(middle: str, others: str) -> bytes:
    paths = []
    for place in range(5):
        sign = 1 if (middle if place == 2 else others) == "right" else -1
        paths.append(f"M{40 + 60 * place - 12 * sign} 36l{24 * sign} 24l{-24 * sign} 24")
    return svg(
        320, 120, f'<path d="{"".join(paths)}" fill="none" stroke="{INK}" stroke-width="7"/>'
    )


def flanker() -> None:
    rows: list[list[object]] = []
    for role in ["practice", ""]:
        for middle in ["left", "right"]:
            for others in ["left", "right"]:
                path = save("flanker", f"{middle}-among-{others}.svg", arrows(middle, others))
                rows.append(
                    [path, middle, middle, "congruent" if middle == others else "incongruent", role]
                )
    table("flanker", "stimulus answer item flankers role", rows)


def pair(marks: str, left: float, right: float) -> bytes:
    shapes = ""
    for x, value in [(90, left), (190, right)]:
        if marks == "bars":
            shapes += f'<path d="M{x - 25} 200v{-160 * value:.0f}h50V200z" fill="{BLUE}"/>'
        else:
            shapes += f'<circle cx="{x}" cy="120" r="{46 * math.sqrt(value):.1f}" fill="{BLUE}"/>'
    return svg(280, 240, shapes)


def noise(width: int, height: int, rng: random.Random) -> bytes:
    """A PNG of squares in white and blue."""

    def chunk(kind: bytes, data: bytes) -> bytes:
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    tones = [bytes.fromhex(BLUE[1:]) * 20, b"\xff" * 60]
    lines = b"".join(
        (b"\0" + b"".join(rng.choices(tones, k=width // 20))) * 20 for _ in range(height // 20)
    )
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    return (
        b"\x89PNG\r\n\x1a\n"
        + header
        + chunk(b"IDAT", zlib.compress(lines, 9))
        + chunk(b"IEND", b"")
    )


def staircase() -> None:
    rows: list[list[object]] = []
    for marks in ["bars", "disks"]:
        for percent in [60, 75, 90]:
            for side in ["left", "right"]:
                values = [percent / 100, percent / 100 * 0.85]
                content = pair(marks, *(values if side == "left" else values[::-1]))
                path = save("staircase", f"{marks}-{percent}-{side}.svg", content)
                # Whole frames at 60 Hz.
                rows += [
                    [path, side, f"{percent}-{side}", marks, ms, ""]
                    for ms in [400, 267, 167, 100, 67, 33, 17]
                ]
                if percent == 75:
                    rows.append([path, side, "", marks, 800, "practice"])
    table("staircase", "stimulus answer item marks exposure_ms role", rows)
    save("staircase", "mask.png", noise(280, 240, random.Random(1)))


if __name__ == "__main__":
    proportions()
    flanker()
    staircase()
