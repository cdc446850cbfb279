"""Fails where a crate's modules import each other in a circle. The argument names a checkout other than this one.

A module imports another if it names one of its items, by `use` or by a path. A name that is only passed on, by
`pub use`, counts for the module that defines it. Tests are left out, and a call of a method is no import.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Segments = tuple[str, ...]

COMMENT_OR_LITERAL = re.compile(r"""//[^\n]*|\br(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL)
TESTS = re.compile(r"^#\[cfg\(test\)\]\s*mod \w+ \{.*?^\}", re.DOTALL | re.MULTILINE)
USE = re.compile(r"(\bpub(?:\([^)]*\))? )?\buse ([^;]+);")
MOD = re.compile(r"\bmod \w+;")
PATH = re.compile(r"(?<!\w)(?<!::)(?<![^.]\.)\w+(?:::\w+)*")


def leaves(tree: str) -> Iterator[tuple[str, Segments]]:
    """Each name that a `use` brings in, with its path.

    >>> list(leaves("a::{self, b::{C, D as E}}"))
    [('a', ('a',)), ('C', ('a', 'b', 'C')), ('E', ('a', 'b', 'D'))]
    """
    groups: list[Segments] = [()]
    for text, mark in re.findall(r"([^{},]*)([{},]|$)", tree):
        written, _, alias = text.strip().partition(" as ")
        path = groups[-1] + tuple(filter(None, written.split("::")))
        if mark == "{":
            groups.append(path)
        elif written:
            path = path[:-1] if path[-1] == "self" else path
            yield alias or path[-1], path
        if mark == "}":
            groups.pop()


class Crate:
    """Its modules' source, by their paths.

    >>> Crate({(): "mod a; mod b; pub use a::A;", ("a",): "pub struct A;", ("b",): "use crate::A;"}).circle()
    []
    >>> Crate({(): "mod a; mod b; pub use a::A;", ("a",): "use super::b::B;", ("b",): "use crate::A;"}).circle()
    ['a', 'b', 'a']
    >>> Crate({(): "mod a; fn run() { a::go() }", ("a",): "fn go() { super::run() }"}).circle()
    ['crate', 'a', 'crate']
    """

    def __init__(self, sources: dict[Segments, str]) -> None:
        self.code = {module: TESTS.sub("", COMMENT_OR_LITERAL.sub("", text)) for module, text in sources.items()}
        self.names = {
            module: dict(leaf for _, tree in USE.findall(code) for leaf in leaves(tree))
            for module, code in self.code.items()
        }

    def home(self, module: Segments, path: Segments) -> Segments | None:
        """The module that defines what `path` means inside `module`, unless another crate does."""
        for place, name in enumerate(path):
            imported = self.names[module].get(name)
            is_last = place == len(path) - 1
            if name in ("crate", "self", "super"):
                module = {"crate": (), "self": module, "super": module[:-1]}[name]
            elif (*module, name) in self.code and not is_last:
                module = (*module, name)
            elif imported and imported[0] != name:
                return self.home(module, imported + path[place + 1 :])
            else:
                return module if place > 0 and (*module, name) not in self.code else None
        return None

    def imports(self, module: Segments) -> set[Segments]:
        code = self.code[module]
        paths = [path for public, tree in USE.findall(code) if not public for _, path in leaves(tree)]
        paths += [tuple(path.split("::")) for path in PATH.findall(MOD.sub("", USE.sub("", code)))]
        return {home for path in paths if (home := self.home(module, path)) not in (None, module)}

    def circle(self) -> list[str]:
        try:
            TopologicalSorter({module: sorted(self.imports(module)) for module in self.code}).prepare()
        except CycleError as error:
            return ["::".join(module) or "crate" for module in reversed(error.args[1])]
        return []


def read(folder: Path) -> Crate:
    sources = {}
    for file in sorted(folder.rglob("*.rs")):
        module = file.relative_to(folder).with_suffix("").parts
        if "tests" not in module:
            sources[module[:-1] if module[-1] in ("lib", "main", "mod") else module] = file.read_text("utf-8")
    return Crate(sources)


def main(root: Path) -> str | None:
    folders = [root / "src", *sorted(root.glob("crates/*/src"))]
    circles = [(folder, circle) for folder in folders if (circle := read(folder).circle())]
    return "\n".join(f"{folder} has a circle of imports: {' -> '.join(circle)}" for folder, circle in circles) or None


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent))
