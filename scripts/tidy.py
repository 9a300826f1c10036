#!/usr/bin/env python3
"""Runs clang-tidy on the given sources, with those that are compiled alike joined into one unit.

Nearly all of clang-tidy's time goes on library headers, which a unit pays for only once. Sources
are pasted together, and not included as in the build, since some checks look only at the main file.
"""
import bisect
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = ["clang-tidy-19", "--quiet", f"--config-file={ROOT}/.clang-tidy",
        # The kernels are the same text for every instruction set, so one of them is enough.
        "--extra-arg=-DHWY_COMPILE_ONLY_STATIC",
        # Clang 19 finds these inside GCC 12's std::stable_sort. The build checks our own.
        "--extra-arg=-Wno-deprecated-declarations",
        "--extra-arg=-Qunused-arguments", "--extra-arg=-fno-caret-diagnostics"]
# Any #undef makes readability-duplicate-include forget the includes before it.
SEAM = "#undef MILLFIELD_NEXT_SOURCE\n"

# A target, the compiler's folder, and its flags.
Recipe = tuple[str, str, tuple[str, ...]]
# Whether it passed, and the findings.
Verdict = tuple[bool, str]


def sources_in(file: Path) -> list[Path]:
    """The file itself, unless CMake has written it for a unity build."""
    if file.parent.name != "Unity":
        return [file]
    return [Path(name) for name in re.findall(r'^#include "(.*)"', file.read_text(), re.M)]


def recipes() -> dict[Path, Recipe]:
    """For each source of the build."""
    found = {}
    for entry in json.loads((ROOT / "build/compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        output = words.index("-o")
        target = words[output + 1].split(".dir/")[0]
        for source in sources_in(Path(entry["file"])):
            found[source.resolve()] = (target, entry["directory"], tuple(words[1:output]))
    return found


def units_of(sources: list[Path]) -> list[tuple[Recipe | None, list[Path]]]:
    """Pairs of a recipe and its sources, the largest first so that the cores finish together."""
    known = recipes()
    shared: dict[Recipe | None, list[Path]] = {}
    alone: list[tuple[Recipe | None, list[Path]]] = []
    for source in sources:
        # A source with foreach_target.h includes itself.
        if source in known and b"foreach_target.h" not in source.read_bytes():
            shared.setdefault(known[source], []).append(source)
        else:
            alone.append((known.get(source), [source]))
    return sorted([*shared.items(), *alone],
                  key=lambda unit: -sum(source.stat().st_size for source in unit[1]))


def tidy(source: str | Path, recipe: Recipe, *more: str) -> Verdict:
    _, folder, flags = recipe
    command = [*TIDY, str(source), "--", *flags, "-Wno-unknown-warning-option", *more]
    result = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
    return result.returncode == 0, result.stdout


def tidy_joined(recipe: Recipe, sources: list[Path]) -> Verdict:
    """The findings have their places in the sources."""
    text, starts = "", []
    for source in sources:
        text += SEAM
        starts.append(text.count("\n"))
        text += source.read_text(encoding="utf-8") + "\n"

    def place_in_source(match: re.Match[str]) -> str:
        line = int(match[1])
        index = bisect.bisect_left(starts, line) - 1
        return f"{sources[index]}:{line - starts[index]}"

    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".cpp") as unit:
        unit.write(text)
        unit.flush()
        # A variable does not shadow a name of another source. The build checks the true cases.
        passed, findings = tidy(unit.name, recipe, "-Wno-shadow", "-ferror-limit=0")
    findings = re.sub(re.escape(unit.name) + r":(\d+)", place_in_source, findings)
    # The numbers beside quoted lines are the unit's, and would mislead.
    return passed, re.sub(r"^ *\d+(?= \|)", lambda match: " " * len(match[0]), findings, flags=re.M)


def check(recipe: Recipe | None, sources: list[Path]) -> Verdict:
    if recipe is None:
        return True, f"{sources[0]}: note: not checked, as this build leaves it out\n"
    return tidy(sources[0], recipe) if len(sources) == 1 else tidy_joined(recipe, sources)


def main() -> int:
    units = units_of(sorted({Path(name).resolve() for name in sys.argv[1:]}))
    all_passed = True
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for passed, findings in pool.map(lambda unit: check(*unit), units):
            print(findings, end="", flush=True)
            all_passed = all_passed and passed
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main())
