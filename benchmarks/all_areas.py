"""How long `popproj area --region all` takes for the 290 municipalities, against one of them.

It needs SCB's tables in $POPPROJ_REAL_FILES/municipal.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.backtest import MUNICIPAL


def seconds(folder, region, output):
    files = [part for kind, name in MUNICIPAL.items() for part in (f"--{kind}", next(folder.glob(name)))]
    command = [sys.executable, "-m", "popproj", "area", *files, "--region", region, "-o", output]
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    if not (real_files := os.environ.get("POPPROJ_REAL_FILES")):
        print("Building all areas is skipped: POPPROJ_REAL_FILES does not name a folder of SCB's tables.")
        return
    folder = Path(real_files) / "municipal"
    with tempfile.TemporaryDirectory() as scratch:
        one = statistics.median(seconds(folder, "2580", Path(scratch) / "one.json.gz") for _ in range(3))
        everything = seconds(folder, "all", Path(scratch) / "all")
        count = len(list(Path(scratch).glob("all/*")))
    print(f"One area takes {one:.1f} s, and {count} take {everything:.0f} s: {everything / one:.0f} times as long.")


if __name__ == "__main__":
    main()
