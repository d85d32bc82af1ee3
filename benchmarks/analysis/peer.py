"""The report's tests and bootstraps in SciPy and pandas, without figures or files.

Usage: python peer.py EXPORT_DIR

Prints the numbers in the shape of results.json, and the processor seconds that they
took after the imports. It covers the default design, and of the exclusion rules
only `drop_flags`.
"""

import json
import sys
import time
from pathlib import Path

from general import General

if __name__ == "__main__":
    start = time.process_time()
    results = General(Path(sys.argv[1])).results()
    json.dump({"seconds": time.process_time() - start, "results": results}, sys.stdout)
