#!/usr/bin/env python3
"""Runs clang-tidy on the given sources, with those that are compiled alike joined into one unit.

Nearly all of clang-tidy's time goes on library headers, which a unit pays for only once. Sources
are pasted together and not included, since some checks look only at the main file.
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
        "--extra-arg=-Qunused-arguments", "--extra-arg=-fno-caret-diagnostics"]
# Any #undef makes readability-duplicate-include forget the includes before it.
SEAM = "#undef MILLFIELD_NEXT_SOURCE\n"

# A target, the compiler's folder, and its flags.
Recipe = tuple[str, str, tuple[str, ...]]
# Whether it passed, and the findings.
Verdict = tuple[bool, str]


def recipes() -> dict[Path, Recipe]:
    """For each source of the build."""
    found = {}
    for entry in json.loads((ROOT / "build/compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        output = words.index("-o")
        target = words[output + 1].split(".dir/")[0]
        found[Path(entry["file"]).resolve()] = (target, entry["directory"], tuple(words[1:output]))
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
            alone.append((None, [source]))
    return sorted([*shared.items(), *alone],
                  key=lambda unit: -sum(source.stat().st_size for source in unit[1]))


def tidy(arguments: list[str], folder: str | Path = ROOT) -> Verdict:
    result = subprocess.run(TIDY + arguments, cwd=folder, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")
    return result.returncode == 0, result.stdout


def tidy_joined(recipe: Recipe, sources: list[Path]) -> Verdict:
    """The findings have their places in the sources."""
    _, folder, flags = recipe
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
        passed, findings = tidy([unit.name, "--", *flags, "-Wno-shadow", "-ferror-limit=0"], folder)
    findings = re.sub(re.escape(unit.name) + r":(\d+)", place_in_source, findings)
    # The numbers beside quoted lines are the unit's, and would mislead.
    return passed, re.sub(r"^ *\d+(?= \|)", lambda match: " " * len(match[0]), findings, flags=re.M)


def check(recipe: Recipe | None, sources: list[Path]) -> Verdict:
    """Sources that do not compile in their unit are taken out of it and checked alone."""
    if recipe is None or len(sources) == 1:
        return tidy(["-p", "build", str(sources[0])])
    passed, findings = tidy_joined(recipe, sources)
    errors = re.findall(r"^(.+?):\d+:\d+: error: (.*) \[clang-diagnostic-error\]$", findings, re.M)
    if not errors:
        return passed, findings
    apart = [source for source in sources if str(source) in dict(errors)] or sources
    rest = [source for source in sources if source not in apart]
    results = [check(recipe, part) for part in [rest, *([source] for source in apart)] if part]
    notes = [f"{file}: note: checked alone, which is slow, for this in its unit: {message}\n"
             for file, message in dict(reversed(errors)).items()]
    return all(passed for passed, _ in results), "".join(notes + [text for _, text in results])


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
