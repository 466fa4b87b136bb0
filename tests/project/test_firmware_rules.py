"""What holds for every firmware module."""

import ast
import json
import re
import shutil
import subprocess

import mpy_cross
import pytest

import inkdot
from inkdot_host.install._compiler import preprocess
from tests.support.micropython import run_micropython
from tests.support.paths import FIRMWARE, ROOT, native_modules
from tests.support.system import littlefs

MODULES = sorted(FIRMWARE.rglob("*.py"))
LIBRARY = [path for path in MODULES if path.is_relative_to(FIRMWARE / "inkdot")]


def offences(source):
    """Each use of floating point or of the host, with its line."""
    found = []
    for node in ast.walk(ast.parse(source)):
        imported = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        imported += [node.module or ""] if isinstance(node, ast.ImportFrom) else []
        if (
            (isinstance(node, ast.Constant) and isinstance(node.value, float | complex))
            or (isinstance(node, ast.BinOp | ast.AugAssign) and isinstance(node.op, ast.Div))
            or (isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("float", "complex"))
            or any(name.split(".")[0] in ("math", "cmath", "inkdot_host", "numpy") for name in imported)
        ):
            found.append(f"{node.lineno}: {ast.unparse(node)}")
    return found


@pytest.mark.parametrize(
    "source",
    [
        "x = 0.5",
        "x = 1e3",
        "x = a / b",
        "x /= 2",
        "float(x)",
        "import math",
        "from math import sqrt",
        "import inkdot_host.x",
    ],
)
def test_the_check_sees(source):
    assert offences(source)


def test_firmware_is_integers_only_but_for_the_volts_that_it_hands_to_a_program():
    assert len(MODULES) > 20
    found = [(path.name, use) for path in MODULES for use in offences(path.read_text(encoding="utf-8"))]
    assert [(name, use.partition(": ")[2]) for name, use in found] == [("_battery.py", "measured / 1000")]


def compiles(path, output, *flags):
    process = mpy_cross.run(
        *flags, "-o", str(output), str(path), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    return process.communicate()[0]


@pytest.mark.parametrize("architecture", ["armv6m", "armv7emsp", "xtensawin", "rv32imc"])
def test_every_module_compiles(architecture, tmp_path):
    """Thumb assembly is for ARM alone: elsewhere it is neither installed compiled nor imported."""
    for path in MODULES:
        if architecture.startswith("arm") or not path.stem.endswith("_thumb"):
            assert compiles(path, tmp_path / "out.mpy", f"-march={architecture}") == ""


@pytest.mark.parametrize("architecture", ["armv6m", "xtensawin"])
def test_jumps_stay_within_the_reach_of_older_compilers(architecture, tmp_path, monkeypatch):
    """A board compiles source itself. Up to 1.25 it refuses too long a jump, or emits a wrong one."""
    monkeypatch.setattr(mpy_cross, "mpy_cross", mpy_cross.mpy_cross)
    mpy_cross.set_version("1.23.0", None)
    for path in native_modules():
        assert compiles(path, tmp_path / "out.mpy", f"-march={architecture}") == "", path


def test_native_code_stays_where_a_port_without_it_can_cope():
    for path in MODULES:
        marks = {
            line.split()[0]
            for line in path.read_text(encoding="utf-8").splitlines()
            if line.lstrip().startswith("@micropython")
        }
        allowed = {"@micropython.asm_thumb"} if path.stem.endswith("_thumb") else set()
        if path in native_modules():
            allowed = {"@micropython.viper", "@micropython.native"}
        assert marks <= allowed, path


def test_only_the_marked_functions_differ_between_xtensa_and_arm():
    def functions(source):
        nodes = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
        return {(node.name, node.lineno): list(map(ast.unparse, node.decorator_list)) for node in nodes}

    marked = 0
    for path in LIBRARY:
        source = path.read_text(encoding="utf-8")
        written = functions(source)
        wanted = {key: [] if "_on_" in "".join(marks) else marks for key, marks in written.items()}
        assert functions(preprocess(source, "xtensawin")) == wanted, path
        native = {
            key: [re.sub(r"(\w+)_on_arm", r"micropython.\1", mark) for mark in marks if "xtensa" not in mark]
            for key, marks in written.items()
        }
        assert functions(preprocess(source, "armv6m")) == native, path
        marked += wanted != native
    assert marked


@pytest.mark.parametrize("emitter", [True, False])
def test_every_module_imports_on_micropython(emitter, tmp_path):
    shutil.copytree(FIRMWARE / "inkdot", tmp_path / "inkdot")
    if not emitter:  # an unknown decorator is the same SyntaxError
        for path in native_modules(tmp_path):
            path.write_text(path.read_text(encoding="utf-8").replace("@micropython.", "@micropython.no_"))
    names = [".".join(path.relative_to(FIRMWARE).with_suffix("").parts) for path in LIBRARY]
    names = [name.removesuffix(".__init__") for name in names]
    lines = [
        f"kernels = load_native({name!r})" if name.endswith(("_viper", "._canvas")) else f"import {name}"
        for name in names
        if not name.endswith("_thumb")
    ]
    script = "\n".join(["from inkdot._platform import load_native", *lines, "print(type(kernels).__name__)"])
    assert run_micropython(script, folders=[tmp_path]) == (b"module\n" if emitter else b"_Interpreted\n")


def test_no_module_uses_a_name_whose_import_the_compiler_drops():
    for path in LIBRARY:
        if path.stem != "_platform":
            source = re.sub(
                r"(?m)^\w+ = const\(", "(", preprocess(path.read_text(encoding="utf-8"), "armv6m")
            )
            names = {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}
            assert not names & {
                "TYPE_CHECKING",
                "const",
                "bytecode_on_xtensa",
                "native_on_arm",
                "viper_on_arm",
            }, path


def test_package_json_lists_the_whole_library_for_mip():
    package = json.loads((ROOT / "package.json").read_text(encoding="utf-8"))
    wanted = [[path.relative_to(FIRMWARE).as_posix(), path.relative_to(ROOT).as_posix()] for path in LIBRARY]
    assert package == {"version": inkdot.__version__, "urls": wanted}, "run `make docs`"
    small = json.loads((ROOT / "package-small.json").read_text(encoding="utf-8"))
    kept = [url for url in wanted if not re.search("network|codes|fonts|pictures", url[0])]
    assert small == {"version": inkdot.__version__, "urls": kept}, "run `make docs`"


@pytest.mark.parametrize("package", ["package.json", "package-small.json"])
def test_mip_installs_a_library_that_works(package, tmp_path):
    from types import SimpleNamespace

    from mpremote import mip

    board = SimpleNamespace(
        fs_exists=lambda path: (tmp_path / path).exists(),
        fs_mkdir=lambda path: (tmp_path / path).mkdir(),
        fs_writefile=lambda path, data, **_: (tmp_path / path).write_bytes(data),
    )
    mip._install_package(board, (ROOT / package).as_posix(), None, "lib", None, False)
    script = "import inkdot.canvas as c, inkdot.receiver, inkdot.transform, inkdot.bands\n"
    script += "print(c.__file__, len(c.Canvas(9, 2).buffer))"
    assert (
        run_micropython(script, folders=[tmp_path / "lib"]).decode()
        == f"{tmp_path}/lib/inkdot/canvas/__init__.py 4\n"
    )


def test_the_small_package_leaves_room_on_a_pico_w():
    small = dict(json.loads((ROOT / "package-small.json").read_text(encoding="utf-8"))["urls"])
    disk = littlefs().LittleFS(block_size=4096, block_count=212, prog_size=256)
    for name, source in small.items():
        disk.makedirs(f"lib/{name}".rpartition("/")[0], exist_ok=True)
        with disk.open(f"lib/{name}", "wb") as file:
            file.write((ROOT / source).read_bytes())
    assert disk.used_block_count <= 200
