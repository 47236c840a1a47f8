"""Runs piglit's cases on telegl, and fails unless exactly the known failures fail."""

import argparse
import contextlib
import os
import queue
import random
import re
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import catalogue
import piglit
from lists import Case, Failure, matching, read_cases, read_pairs
from piglit import Driver, Result

HERE = Path(__file__).resolve().parent


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev conformance", description=__doc__)
    parser.add_argument("patterns", nargs="*", metavar="PATTERN", help="run only the cases whose name matches one")
    parser.add_argument("--list", type=Path, action="append", metavar="FILE",
                        help="run only the cases in this file")
    parser.add_argument("--sample", type=int, metavar="N",
                        help="run the cases of tests/conformance/cases, and N of the others")
    parser.add_argument("--seed", type=int, default=1, help="of the sample (default: 1)")
    parser.add_argument("--llvmpipe", action="store_true", help="run the cases on Mesa, where all should pass")
    parser.add_argument("--without-glx", action="store_true", help="use X servers that lack the GLX extension")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)), metavar="N")
    parser.add_argument("--timeout", type=float, default=120, metavar="SECONDS", help="for one case (default: 120)")
    parser.add_argument("--build", type=Path, default=HERE.parent.parent / "build", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.jobs < 1 or not options.timeout > 0:
        parser.error("--jobs and --timeout must be more than 0")
    if options.sample is not None and (options.sample < 0 or options.list):
        parser.error("--sample takes a number from 0, and no --list")
    return options


def choose_cases(options: argparse.Namespace) -> list[Case]:
    cases = matching(read_cases(options.list or sorted(HERE.glob("cases/*.tsv"))), options.patterns)
    if not options.list:
        listed = {case.name for case in (*cases, *read_cases([HERE / "slow-cases.tsv"]))}
        others = matching(catalogue.cases_for(piglit.telegl(options.build)), options.patterns)
        others = [case for case in others if case.name not in listed]
        if options.sample is not None and options.sample < len(others):
            others = random.Random(options.seed).sample(others, options.sample)
        cases += others
    if not cases:
        raise Failure("no case matches")
    return cases


def run_all(cases: list[Case], driver: Driver, options: argparse.Namespace) -> list[Result]:
    """Each job has an X server to itself, so that no case's window covers another's."""
    jobs = min(options.jobs, len(cases))
    with contextlib.ExitStack() as stack:
        names = [stack.enter_context(piglit.x_server(not options.without_glx)) for _ in range(jobs)]
        piglit.require_renderer(driver, names[0])
        free_displays: queue.SimpleQueue[str] = queue.SimpleQueue()
        for name in names:
            free_displays.put(name)

        def run(batch: list[Case]) -> list[Result]:
            display = free_displays.get()
            try:
                return piglit.run_batch(batch, driver, display, options.timeout)
            finally:
                free_displays.put(display)

        pool = ThreadPoolExecutor(jobs)
        stack.callback(pool.shutdown, cancel_futures=True)
        results = [result for batch in pool.map(run, piglit.batches_of(cases)) for result in batch]
    return results


def keep_output(result: Result, folder: Path) -> Path:
    """Writes a failure's output to a file, and removes the one that a case that now passes has left."""
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / (re.sub(r"[^\w.@=+-]+", "_", result.case.name)[:200] + ".txt")
    if result.verdict == "pass":
        file.unlink(missing_ok=True)
    else:
        file.write_text(f"$ {shlex.join(result.case.command)}\n{result.output}", encoding="utf-8")
    return file


def report(results: list[Result], known: dict[str, str], folder: Path) -> bool:
    """Prints every case that is not a plain pass, and returns whether none of them was a surprise."""
    surprises = 0
    files = {result.case: keep_output(result, folder) for result in results}
    total = len(results)
    results = [result for result in results if not (result.verdict == "skip" and result.case.may_skip)]
    for result in results:
        file = files[result.case]
        name, passed = result.case.name, result.verdict == "pass"
        if name in known and passed:
            print(f"FIXED    {name}: take it out of known-failures.tsv")
        elif name in known:
            print(f"known    {name}: {known[name]}")
        elif not passed:
            print(f"{result.verdict.upper():8} {name}  ({os.path.relpath(file)})")
        surprises += passed == (name in known)
    passes = sum(result.verdict == "pass" for result in results)
    print(f"{passes} of {len(results)} cases pass ({passes / max(len(results), 1):.1%}); "
          f"{total - len(results)} more need what is not offered; unexpected results: {surprises}")
    return surprises == 0


def main() -> int:
    options = parse_options()
    cases = choose_cases(options)
    known = {} if options.llvmpipe else dict(read_pairs(HERE / "known-failures.tsv", "a cause"))
    driver = piglit.llvmpipe() if options.llvmpipe else piglit.telegl(options.build)
    results = run_all(cases, driver, options)
    return 0 if report(results, known, options.build / "conformance" / driver.name) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, OSError) as failure:
        print(f"conformance: {failure}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
