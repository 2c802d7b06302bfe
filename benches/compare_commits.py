"""Runs today's benchmarks against an older commit and against the checkout, and compares them.

    python3 benches/compare_commits.py                   # every benchmark, against release 0.1.1
    python3 benches/compare_commits.py HEAD~3            # against another commit
    python3 benches/compare_commits.py --only 'optimal/' # the benchmarks that match this pattern
    python3 benches/compare_commits.py --build-time      # the CPU time of cold builds instead

The two take turns, one benchmark at a time. Criterion saves the older commit's times as a baseline,
and prints the checkout's as a change from it. HYPOCODE_SIMD caps the instruction set of both.
"""

import argparse
import os
import re
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path

from builds import ROOT, benchmark_names, build_benchmarks, export

LAST_RELEASE = "581771c"
# These call only what the last release has.
TARGETS = ["speed", "reading"]
# One build can be a fifth slower than the next on a shared machine.
BUILD_ROUNDS = 3


def write_user_crate(folder: Path, source: Path, rest_of_manifest: str = "") -> None:
    """A crate that depends on the library in `source`, at the checkout's versions of all others."""
    (folder / "src").mkdir(parents=True, exist_ok=True)
    (folder / "src" / "lib.rs").touch()
    shutil.copy(ROOT / "Cargo.lock", folder)
    package = f'[workspace]\n[package]\nname = "{folder.name}"\nedition = "2024"\n'
    dependencies = f"[dependencies]\nhypocode.path = '{source}'\n"
    (folder / "Cargo.toml").write_text(package + dependencies + rest_of_manifest)


def build_against(name: str, source: Path, targets: list[str]) -> dict[str, Path]:
    """Builds today's benchmarks against the library in `source`, which need not have criterion."""
    lines = re.findall(r"^(?:criterion|rayon) = .*", (ROOT / "Cargo.toml").read_text(), re.MULTILINE)
    for target in targets:
        lines += ["[[bench]]", f"name = '{target}'", f"path = '{ROOT}/benches/{target}.rs'", "harness = false"]
    folder = ROOT / "target" / "compare" / name
    write_user_crate(folder, source, "\n".join(lines))
    return build_benchmarks(folder, targets)


def compare(old_source: Path, targets: list[str], pattern: str, options: list[str]) -> None:
    old, new = build_against("older", old_source, targets), build_against("checkout", ROOT, targets)
    benchmarks = [(target, name) for target in targets for name in benchmark_names(new[target], pattern)]
    if not benchmarks:
        raise SystemExit(f"no benchmark matches `{pattern}`")
    # With baselines from an earlier run, criterion would print a change for the older commit too.
    baselines = ROOT / "target" / "compare" / "baselines"
    shutil.rmtree(baselines, ignore_errors=True)
    environment = {**os.environ, "CRITERION_HOME": str(baselines)}
    for target, name in benchmarks:
        for title, programs, flag in [("Older commit", old, "--save-baseline"), ("Checkout", new, "--baseline")]:
            print(f"{title}:", flush=True)
            command = [str(programs[target]), "--bench", "--exact", name, flag, "older", *options]
            subprocess.run(command, env=environment, check=True)


def cpu_seconds(command: list[str], folder: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, cwd=folder, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def time_build(name: str, source: Path) -> None:
    """Builds the library in `source` as a user does: as a dependency, under cargo's default profile."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary) / "user"
        write_user_crate(folder, source)
        build = ["cargo", "build", "--quiet", "--release", "--target-dir", "target"]
        everything = cpu_seconds(build, folder)
        subprocess.run(["cargo", "clean", *build[2:], "--package", "hypocode"], cwd=folder, check=True)
        own = cpu_seconds(build, folder)
    print(f"{name}: dependencies {everything - own:.0f} s, hypocode {own:.0f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("commit", nargs="?", default=LAST_RELEASE, help="a commit, or a folder that holds one")
    parser.add_argument("--bench", action="append", metavar="TARGET", help=f"in place of {' and '.join(TARGETS)}")
    parser.add_argument("--only", default="", metavar="PATTERN", help="a regular expression")
    parser.add_argument("--quick", action="store_true", help="take as few as two samples, in place of ten")
    parser.add_argument("--build-time", action="store_true")
    arguments = parser.parse_args()

    given = Path(arguments.commit)
    old_source = given.resolve() if (given / "Cargo.toml").exists() else export(arguments.commit)
    if arguments.build_time:
        for _ in range(BUILD_ROUNDS):
            time_build("Older commit", old_source)
            time_build("Checkout", ROOT)
    else:
        compare(old_source, arguments.bench or TARGETS, arguments.only, ["--quick"] if arguments.quick else [])


if __name__ == "__main__":
    main()
