"""Make `labels.woff2` and `advances.txt` from Roboto Regular.

Roboto is Copyright 2015 Google Inc. and comes under the Apache License 2.0 (see
LICENSE beside this file). The subset differs from it in having fewer glyphs and
no hinting, kerning or ligatures. Its source is Roboto-Regular.ttf of Debian's
package fonts-roboto-unhinted.

    pip install fonttools brotli
    python subset.py path/to/Roboto-Regular.ttf
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

RANGES = [
    (0x0020, 0x017F),  # Basic Latin, Latin-1, Latin Extended-A
    (0x018F, 0x01DC),  # Azerbaijani, Vietnamese and Pinyin letters
    (0x0218, 0x021B),  # Romanian
    (0x0259, 0x0259),  # schwa
    (0x02BB, 0x02BC),  # okina and apostrophe
    (0x0384, 0x03CE),  # Greek
    (0x0400, 0x04FF),  # Cyrillic
    (0x1E00, 0x1EF9),  # Latin Extended Additional
    (0x2010, 0x2026),  # dashes, quotes, ellipsis
    (0x20AC, 0x20AC),  # euro
    (0x2116, 0x2116),  # numero
]


def main(source: Path) -> None:
    """Write the subset and its advance widths beside this script."""
    font = TTFont(source, recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(layout_features=[], hinting=False))
    subsetter.populate(unicodes=[code for first, last in RANGES for code in range(first, last + 1)])
    subsetter.subset(font)
    here = Path(__file__).parent
    font.flavor = "woff2"
    font.save(here / "labels.woff2")
    if font["head"].unitsPerEm != 2048:
        sys.exit("the crate expects 2048 units to the em")
    rows = [
        f"{code:x} {font['hmtx'][glyph][0]}\n" for code, glyph in sorted(font.getBestCmap().items())
    ]
    (here / "advances.txt").write_text("".join(rows), newline="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
