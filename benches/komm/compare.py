"""Times hypocode beside komm 0.37 and plain NumPy, on one thread, and checks that they agree.

    pip install komm==0.37.0
    python benches/komm/compare.py

It builds the examples, and measures them with each instruction set that the CPU has. Every rate and
time is the median of its rounds, and each ratio is the quotient of the two medians beside it.
hypocode is timed as a whole process, tables and output included. komm's import, and its tables for
the simulation, are left out of its time.
"""

import argparse
import csv
import io
import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

for variable in ("RAYON_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ[variable] = "1"
os.environ["TQDM_DISABLE"] = "1"

import komm  # noqa: E402
import numpy as np  # noqa: E402
from numpy.typing import NDArray  # noqa: E402

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from builds import ROOT, build_examples, instruction_sets  # noqa: E402

Result = TypeVar("Result")


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def time_example(examples: Path, command: str, instruction_set: str) -> tuple[float, str]:
    name, *arguments = command.split()
    environment = {**os.environ, "HYPOCODE_SIMD": instruction_set}
    line = [str(examples / name), *arguments]
    return timed(lambda: subprocess.run(line, check=True, capture_output=True, text=True, env=environment).stdout)


def pack(words: NDArray[np.integer]) -> NDArray[np.uint32]:
    return (words @ (1 << np.arange(words.shape[-1]))).astype(np.uint32)


class KommScheme:
    """The paper's quantize-binning: komm quantizes, and packed popcounts do the rest."""

    name = "komm"
    arguments = "--quantizer bch:31,16 --binning rm:1,4"
    levels = (0.03, 0.35)
    length = 31
    trials, our_trials = 1_000_000, 100_000_000
    batch_sizes = (1_000, 4_000, 20_000, 100_000)

    def __init__(self) -> None:
        quantizer, binning = komm.BCHCode(5, 7), komm.ReedMullerCode(1, 4)
        self.decoder = komm.SyndromeTableDecoder(quantizer)
        self.subcode = pack(quantizer.encode(binning.codewords()))

    def distances(self, rng: np.random.Generator, level: float, count: int) -> NDArray[np.integer]:
        x = rng.integers(0, 2, (count, self.length), dtype=np.uint8)
        y = x ^ (rng.random(x.shape, dtype=np.float32) < level)
        # The bin is the codeword plus the subcode, so komm is spared forming the message.
        residuals = pack(self.decoder.decode_to_codeword(x) ^ y)
        return np.bitwise_count(self.subcode[:, None] ^ residuals).min(axis=0)


class NumPyParities:
    """256 parities of 16 bits, with each group packed into one integer."""

    name = "NumPy"
    arguments = "--parities 16,256"
    levels = (0.03, 0.06)
    length = 4096
    trials, our_trials = 20_000, 2_000_000
    batch_sizes = (10, 40, 200, 1_000)

    def distances(self, rng: np.random.Generator, level: float, count: int) -> NDArray[np.integer]:
        x = rng.integers(0, 1 << 16, (count, 256), dtype=np.uint16)
        flips = rng.random((count, self.length), dtype=np.float32) < level
        y = x ^ np.packbits(flips, axis=1).view(np.uint16)
        return ((np.bitwise_count(x) ^ np.bitwise_count(y)) & 1).sum(axis=1, dtype=np.int64)


Peer = KommScheme | NumPyParities


def type_errors(peer: Peer, trials: int, batch_size: int) -> NDArray[np.float64]:
    """Row 0 holds the Type-I error at each threshold, and row 1 the Type-II error."""
    rng = np.random.default_rng(1)
    counts = np.zeros((2, peer.length + 1))
    for row, level in zip(counts, peer.levels):
        for _ in range(trials // batch_size):
            row += np.bincount(peer.distances(rng, level, batch_size), minlength=peer.length + 1)
    accepted = counts.cumsum(axis=1) / counts.sum(axis=1, keepdims=True)
    return np.array([1 - accepted[0], accepted[1]])


def compare_simulations(peer: Peer, examples: Path, rounds: int) -> None:
    batch_size = min(peer.batch_sizes, key=lambda size: timed(lambda: type_errors(peer, peer.trials // 5, size))[0])
    command = f"roc --p0 {peer.levels[0]} --p1 {peer.levels[1]} {peer.arguments} --no-theory"
    their_rates: list[float] = []
    our_rates: dict[str, list[float]] = {name: [] for name in instruction_sets()}
    for _ in range(rounds):
        seconds, their_errors = timed(lambda: type_errors(peer, peer.trials, batch_size))
        their_rates.append(2 * peer.trials / seconds / 1e6)
        for instruction_set, rates in our_rates.items():
            seconds, table = time_example(examples, f"{command} --trials {peer.our_trials}", instruction_set)
            rates.append(2 * peer.our_trials / seconds / 1e6)
            rows = list(csv.DictReader(io.StringIO(table)))
            our_errors = [[float(row[name]) for row in rows] for name in ("simulated_type_i", "simulated_type_ii")]
            # Six standard deviations of a frequency, at their widest.
            np.testing.assert_allclose(their_errors, our_errors, rtol=0, atol=3 / peer.trials**0.5)

    theirs = statistics.median(their_rates)
    print(f"Simulating {peer.arguments}: {peer.name} {theirs:.3g} million trials/s, in batches of {batch_size}")
    for instruction_set, rates in our_rates.items():
        ours = statistics.median(rates)
        print(f"  {instruction_set}: {ours:.3g} million trials/s, {ours / theirs:.0f} times as fast")


def compare_leader_weights(examples: Path, rounds: int) -> None:
    their_times: list[float] = []
    our_times: dict[str, list[float]] = {name: [] for name in instruction_sets()}
    for _ in range(rounds):
        seconds, their_weights = timed(lambda: komm.BCHCode(6, 9).coset_leader_weight_distribution())
        their_times.append(seconds)
        for instruction_set, times in our_times.items():
            seconds, text = time_example(examples, "code bch:63,39", instruction_set)
            times.append(seconds)
            np.testing.assert_array_equal(np.trim_zeros(their_weights, "b"), json.loads(text)["leader_weights"])

    theirs = statistics.median(their_times)
    print(f"BCH(63,39): komm {theirs:.1f} s for the leader weights")
    for instruction_set, times in our_times.items():
        ours = statistics.median(times)
        print(f"  {instruction_set}: {ours:.4f} s for all weights, {theirs / ours:.0f} times as fast")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = parser.parse_args().rounds

    examples = build_examples(ROOT, ["code", "roc"])
    print(f"komm {komm.__version__}, NumPy {np.__version__}")
    for peer in (KommScheme(), NumPyParities()):
        compare_simulations(peer, examples, rounds)
    compare_leader_weights(examples, rounds)


if __name__ == "__main__":
    main()
