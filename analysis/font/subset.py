"""Make `regular.ttf` and `bold.ttf`, the fonts of the PDF figures, from Roboto.

Roboto is Copyright 2015 Google Inc. and comes under the Apache License 2.0 (see
LICENSE beside this file). The subsets differ from it in having fewer glyphs, no
hinting, kerning or ligatures, and an added upward arrow. Their sources are in
Debian's package fonts-roboto-unhinted.

    pip install fonttools
    python subset.py folder/with/Roboto-Regular.ttf
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

RANGES = [
    (0x0020, 0x024F),  # Latin
    (0x0259, 0x0259),  # schwa
    (0x02B9, 0x02BC),  # primes, okina and apostrophe
    (0x0384, 0x03CE),  # Greek
    (0x0400, 0x04FF),  # Cyrillic
    (0x1E00, 0x1EF9),  # Latin Extended Additional
    (0x2010, 0x2027),  # dashes, quotes, ellipsis
    (0x202F, 0x205E),  # further punctuation
    (0x2070, 0x22FF),  # superscripts, currencies, mathematics
]
ARROW = [(440, 0), (440, 1000), (130, 860), (512, 1456), (894, 860), (584, 1000), (584, 0)]


def add_arrow(font: TTFont) -> None:
    """Give the font a glyph for U+2191."""
    pen = TTGlyphPen(None)
    pen.moveTo(ARROW[0])
    for corner in ARROW[1:]:
        pen.lineTo(corner)
    pen.closePath()
    font["glyf"]["arrowup"] = pen.glyph()
    font["hmtx"]["arrowup"] = (1024, 130)
    font.setGlyphOrder(font["glyf"].glyphOrder)
    for table in font["cmap"].tables:
        table.cmap[0x2191] = "arrowup"


def main(folder: Path) -> None:
    """Write the subsets beside this script."""
    for style in ("Regular", "Bold"):
        font = TTFont(folder / f"Roboto-{style}.ttf", recalcTimestamp=False)
        subsetter = subset.Subsetter(subset.Options(layout_features=[], hinting=False))
        subsetter.populate(unicodes=[c for first, last in RANGES for c in range(first, last + 1)])
        subsetter.subset(font)
        add_arrow(font)
        font.save(Path(__file__).parent / f"{style.lower()}.ttf")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
