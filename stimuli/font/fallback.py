"""Make `fallback.txt`: the widths of letters that our font lacks, as Noto Sans has them.

Below each script's name, a row has a code point, its width at the end of a word, and its
width before another letter, in thousandths of an em. The two differ in Arabic only.

    pip install fonttools
    python fallback.py /usr/share/fonts/truetype/noto
"""

import sys
import unicodedata
from pathlib import Path

from fontTools.ttLib import TTFont

SCRIPTS = {
    "Armenian": (0x0531, 0x058A),
    "Hebrew": (0x0591, 0x05F4),
    "Arabic": (0x060C, 0x06FF),
    "Devanagari": (0x0900, 0x097F),
    "Bengali": (0x0980, 0x09FF),
    "Gurmukhi": (0x0A00, 0x0A7F),
    "Gujarati": (0x0A80, 0x0AFF),
    "Oriya": (0x0B00, 0x0B7F),
    "Tamil": (0x0B80, 0x0BFF),
    "Telugu": (0x0C00, 0x0C7F),
    "Kannada": (0x0C80, 0x0CFF),
    "Malayalam": (0x0D00, 0x0D7F),
    "Sinhala": (0x0D80, 0x0DFF),
    "Thai": (0x0E00, 0x0E7F),
    "Lao": (0x0E80, 0x0EFF),
    "Myanmar": (0x1000, 0x109F),
    "Georgian": (0x10D0, 0x10FF),
    "Ethiopic": (0x1200, 0x137F),
    "Khmer": (0x1780, 0x17FF),
}
# Tamil's u and uu merge with their consonant, and widen it by about this much.
MERGING = {0x0BC1: 150.0, 0x0BC2: 400.0}


def rows(path: Path, first: int, last: int) -> list[str]:
    """Give a row for each letter of the font from `first` to `last`."""
    font = TTFont(path)
    scale = 1000 / font["head"].unitsPerEm
    width = {code: font["hmtx"][glyph][0] * scale for code, glyph in font.getBestCmap().items()}
    width |= {code: advance for code, advance in MERGING.items() if code in width}
    forms = {unicodedata.decomposition(chr(code)): advance for code, advance in width.items()}

    def mean(code: int, names: tuple[str, str], otherwise: float) -> float:
        found = [forms[key] for name in names if (key := f"<{name}> {code:04X}") in forms]
        return sum(found) / len(found) if found else otherwise

    result = []
    for code in sorted(set(range(first, last + 1)) & width.keys()):
        # The glyph of a vowel in two parts has a gap for the consonant between them.
        parts = sum(width.get(ord(part), 0) for part in unicodedata.normalize("NFD", chr(code)))
        final = mean(code, ("isolated", "final"), parts)
        result.append(f"{code:x} {final:.0f} {mean(code, ('initial', 'medial'), final):.0f}\n")
    return result


def main(folder: Path) -> None:
    """Write the table beside this script."""
    table = [
        row
        for script, codes in SCRIPTS.items()
        for row in [f"{script}\n", *rows(folder / f"NotoSans{script}-Regular.ttf", *codes)]
    ]
    (Path(__file__).parent / "fallback.txt").write_text("".join(table), newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
