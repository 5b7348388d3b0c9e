"""The time that help takes, as a share of a whole `popproj run`. Each figure is the median of new processes."""

import statistics
import subprocess
import sys
import time

from popproj.cli import COMMANDS

TURNS = 7
WHOLE_RUN = "run scb2026"


def seconds(arguments):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "popproj", *arguments.split()], check=True, capture_output=True)
    return time.perf_counter() - start


def main():
    helps = ["--help", *(f"{name} --help" for name in COMMANDS)]
    # The commands take turns, so that all meet the same noise.
    turns = [{arguments: seconds(arguments) for arguments in (WHOLE_RUN, *helps)} for _ in range(TURNS)]
    print(f"| Start-up | Share of `popproj {WHOLE_RUN}` | Target |\n|---|--:|--:|")
    for arguments in helps:
        share = statistics.median(turn[arguments] / turn[WHOLE_RUN] for turn in turns)
        print(f"| `popproj {arguments}` | {share:.2f} | {'under 0.5' if arguments == '--help' else ''} |")
    print(f"\nThe whole run took {statistics.median(turn[WHOLE_RUN] for turn in turns):.2f} s.")


if __name__ == "__main__":
    main()
