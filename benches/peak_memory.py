"""Runs each benchmark once, in a process of its own, for the peak memory that criterion cannot see.

    python3 benches/peak_memory.py speed                   # every benchmark of benches/speed.rs
    python3 benches/peak_memory.py speed --only 'optimal/' # those that match this pattern

Both figures include the benchmark's preparation. Peak memory is never below that of this script,
about 15 MiB, which a process inherits.
"""

import argparse
import os
import subprocess
import time

from builds import ROOT, benchmark_names, build_benchmarks


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("target")
    parser.add_argument("--only", default="", metavar="PATTERN", help="a regular expression")
    arguments = parser.parse_args()

    program = build_benchmarks(ROOT, [arguments.target])[arguments.target]
    for name in benchmark_names(program, arguments.only):
        start = time.perf_counter()
        process = subprocess.Popen([program, "--test", "--exact", name], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"{name} failed")
        print(f"{name}: {usage.ru_maxrss / 1024:.0f} MiB, {time.perf_counter() - start:.3g} s", flush=True)


if __name__ == "__main__":
    main()
