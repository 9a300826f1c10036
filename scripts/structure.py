#!/usr/bin/env python3
"""Checks what no compiler does: the direction of includes, the names of types, and links."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The folders that each may include from, beside itself and what those may in turn.
USES: dict[str, list[str]] = {
    "core": [],
    "nc": ["core"],
    "sdf": ["core"],
    "octree": ["sdf"],
    "mesh": ["octree"],
    "analysis": ["octree"],
    "render": ["octree"],
    "work": ["nc", "octree"],
    "api": ["work", "analysis"],
    "app": ["work", "mesh", "analysis", "render"],
    "app/cluster": ["app"],
    "app/viewer": ["app"],
    "app/window": ["app/viewer"],
    "packaging": ["app"],
    "fuzz": ["nc"],
    "tests/support": ["app/viewer"],
    "tests": ["tests/support", "api", "fuzz"],
    "benchmarks": ["tests/support"],
}


def layer_of(path: str) -> str:
    return max((layer for layer in USES if path.startswith(layer + "/")), key=len, default="")


def reach_of(layer: str) -> set[str]:
    return {layer}.union(*map(reach_of, USES[layer]))


def files(pattern: str) -> list[Path]:
    folders = {layer.split("/")[0] for layer in USES} | {"docs", "examples"}
    return sorted(path for folder in folders for path in (ROOT / folder).rglob(pattern))


def name_of(path: Path) -> str:
    return path.relative_to(ROOT).as_posix()


def upward_includes() -> Iterator[str]:
    for path in files("*.[ch]pp"):
        layer = layer_of(name_of(path))
        for header in re.findall(r'^#include "(.*)"', path.read_text(), re.M) if layer else []:
            if ".." in header or layer_of(header) not in reach_of(layer) | {""}:
                yield f"{name_of(path)}: {layer}/ may not include {header}"


def types_in(text: str) -> Iterator[str]:
    spaces = []
    for line in text.splitlines():
        if opened := re.match(r"namespace ([\w:]*) ?\{$", line):
            spaces.append(opened[1])
        elif line.startswith("}  // namespace"):
            spaces.pop()
        elif found := re.match(r"(?:struct|class|enum class) (\w+) (?::[^;]*)?(?:\{|$)", line):
            if "" not in spaces:
                yield "::".join([*spaces, found[1]])


def repeated_types() -> Iterator[str]:
    """The linker would take two types of one name for the same, and say nothing."""
    homes: dict[str, Path] = {}
    for path in files("*.hpp"):
        for name in types_in(path.read_text()):
            if homes.setdefault(name, path) != path:
                yield f"{name_of(path)}: {name} is also a type of {name_of(homes[name])}"


def prose_of(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def broken_links() -> Iterator[str]:
    for page in [ROOT / "README.md", *files("*.md")]:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose_of(page)):
            file, _, anchor = link.partition("#")
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                yield f"{name_of(page)}: {link} leads nowhere"


if __name__ == "__main__":
    sys.exit("\n".join([*upward_includes(), *repeated_types(), *broken_links()]) or None)
