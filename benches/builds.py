"""Builds the checkout or an older commit, for the scripts that time them on Linux."""

import json
import subprocess
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def instruction_sets() -> list[str]:
    """The values of HYPOCODE_SIMD worth measuring on this CPU."""
    flags = Path("/proc/cpuinfo").read_text().split()
    needs = {"avx2": "avx2", "avx512": "avx512_vpopcntdq"}
    return [name for name, flag in needs.items() if flag in flags] or ["portable"]


def export(commit: str) -> Path:
    """A folder under `target` that holds the files of `commit`."""
    name = subprocess.check_output(["git", "rev-parse", "--short", commit], cwd=ROOT, text=True).strip()
    folder = ROOT / "target" / "commits" / name
    if not (folder / "Cargo.toml").exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", name], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", str(folder)], input=archive, check=True)
    return folder


def build(source: Path, arguments: list[str]) -> dict[str, Path]:
    """Builds targets of the crate in `source`, and returns each program by its name."""
    command = ["cargo", "build", "--quiet", "--release", "--message-format=json-render-diagnostics"]
    command += ["--target-dir", str(ROOT / "target"), *arguments]
    messages = map(json.loads, subprocess.check_output(command, cwd=source, text=True).splitlines())
    return {message["target"]["name"]: Path(message["executable"]) for message in messages if message.get("executable")}


def build_examples(source: Path, names: Iterable[str]) -> Path:
    """Builds these examples, and returns the folder that holds them."""
    programs = build(source, ["--all-features", *(f"--example={name}" for name in names)])
    return programs.popitem()[1].parent


def build_benchmarks(source: Path, targets: Iterable[str]) -> dict[str, Path]:
    return build(source, [f"--bench={target}" for target in targets])


def benchmark_names(program: Path, pattern: str) -> list[str]:
    """The benchmarks in `program` that match a regular expression."""
    lines = subprocess.check_output([program, "--bench", "--list", pattern], text=True).splitlines()
    return [line.removesuffix(": benchmark") for line in lines if line.endswith(": benchmark")]
