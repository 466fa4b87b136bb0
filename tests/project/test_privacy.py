"""An underscore means private to its own package. import-linter holds the layers."""

import ast

import pytest

from tests.support.paths import FIRMWARE, ROOT


def trespasses(module, source):
    """The private names that a module imports from a package that it is no part of."""
    found = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in (start + alias.name for alias in node.names):
                parts = name.split(".")
                private = [at for at, part in enumerate(parts) if part[0] == "_" and not part.endswith("__")]
                if private and module.split(".")[: private[-1]] != parts[: private[-1]]:
                    found.append(name)
    return found


@pytest.mark.parametrize(
    ("source", "count"),
    [("from a.b._c import d", 0), ("from a._e import f", 0), ("from a.g import _h", 1), ("import a.g._i", 1)],
)
def test_the_check_sees(source, count):
    assert len(trespasses("a.b.c", source)) == count


def test_no_package_imports_a_private_name_of_another():
    modules = {
        ".".join(path.relative_to(folder).with_suffix("").parts): path.read_text(encoding="utf-8")
        for folder in (FIRMWARE, ROOT / "host")
        for path in folder.rglob("*.py")
    }
    assert len(modules) > 200
    assert {name: found for name, source in modules.items() if (found := trespasses(name, source))} == {}
