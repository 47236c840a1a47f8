"""Runs the fuzz targets side by side, and prints what each did. A finding makes the exit status 1."""

import argparse
import os
import random
import re
import subprocess
import sys
from pathlib import Path

TARGETS = ["commands", "images", "replies", "calls", "entry_points", "glsl", "assembly"]
FINDINGS = Path(__file__).resolve().with_name("findings")
# A request for more memory than any limit allows fails at once, as it would be refused in a server.
ASAN_OPTIONS = "allocator_may_return_null=1:max_allocation_size_mb=128:quarantine_size_mb=64"


def start(target: str, build: Path, seconds: int) -> subprocess.Popen[bytes]:
    folder = build / "fuzz" / target
    corpus = folder / "corpus"
    if not corpus.exists():
        corpus.mkdir(parents=True)
        for seed in range(200):
            (corpus / f"seed-{seed}").write_bytes(random.Random(seed).randbytes(8 * seed + 8))
    command = [str(build / f"tests/bin/fuzz-{target}"), str(corpus), *map(str, FINDINGS.glob(target)),
               f"-max_total_time={seconds}", "-max_len=2048", "-timeout=120", "-malloc_limit_mb=1000000",
               "-entropic=0",  # With so many edges, its bookkeeping would take three quarters of the time.
               "-print_final_stats=1", f"-artifact_prefix={folder}/"]
    # Watching returned frames makes each exception slow, and the other targets throw all the time.
    variables = {"ASAN_OPTIONS": f"{ASAN_OPTIONS}:detect_stack_use_after_return={int(target == 'calls')}",
                 "UBSAN_OPTIONS": "print_stacktrace=1"}
    with (folder / "log").open("wb") as log:
        return subprocess.Popen(command, env=variables | os.environ, stdout=log, stderr=log)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev fuzz", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--minutes", type=float, default=20, help="how long they run (default: 20)")
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"of {', '.join(TARGETS)} (default: all)")
    options = parser.parse_args()
    if unknown := set(options.targets) - set(TARGETS):
        parser.error(f"there is no target named {min(unknown)!r}")

    seconds = max(round(options.minutes * 60), 1)
    running = {target: start(target, options.build, seconds) for target in options.targets or TARGETS}
    for target, process in running.items():
        log = options.build / "fuzz" / target / "log"
        status, text = process.wait(), log.read_text(errors="replace")
        runs, edges = ((re.findall(pattern, text) or ["0"])[-1] for pattern in (r"ed_units: (\d+)", r"cov: (\d+)"))
        outcome = f"a finding: see {log}" if status else "no finding"
        print(f"{target}: {int(runs):,} inputs, {int(edges):,} edges, {outcome}")
    return int(any(process.returncode for process in running.values()))


if __name__ == "__main__":
    sys.exit(main())
