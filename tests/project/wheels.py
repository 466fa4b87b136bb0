"""Checks that an installation compiles nothing, on each system and Python that the project supports.

    python -m tests.project.wheels

pip takes the newest version of a package, whether that has a wheel or not. So this resolves the dependencies
twice with uv, as pip would and from wheels alone, and the two must agree. It asks the package index.
"""

import os
import subprocess
import sys

from tests.support.paths import ROOT

SYSTEMS = {
    "Windows": "x86_64-pc-windows-msvc",
    "macOS on Intel": "x86_64-apple-darwin",
    "macOS on ARM": "aarch64-apple-darwin",
    "Linux on x86": "x86_64-manylinux_2_28",
    "Linux on ARM64": "aarch64-manylinux_2_28",
}
PYTHONS = ("3.11", "3.13", "3.15")
OLDEST_MACOS = "14.0"
PURE_SOURCE = "esptool"  # is published only as source, which is all Python and needs no compiler
EXTRAS = {"inkdot": (), "with its extras": ("--all-extras",)}


def resolve(*flags):
    """Each package with its version, as in "pillow==12.0.0"."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--no-header", "--no-annotate"]
    done = subprocess.run(
        [*command, "--no-python-downloads", "--quiet", *flags],
        cwd=ROOT,
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS},
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        raise LookupError(" ".join(done.stderr.split()))
    return set(done.stdout.split())


def fault(*flags):
    """Why an installation would not come from wheels alone, or ""."""
    try:
        from_wheels = resolve(*flags, "--only-binary", ":all:", "--no-binary", PURE_SOURCE)
        others = sorted(resolve(*flags) - from_wheels)
    except LookupError as error:
        return str(error)
    return f"pip would take {', '.join(others)}, and not all have wheels" if others else ""


def main():
    failed = False
    for system, platform in SYSTEMS.items():
        for python in PYTHONS:
            for what, extras in EXTRAS.items():
                found = fault("--python-platform", platform, "--python-version", python, *extras)
                print(f"{system:<16}{python:<6}{what:<17}{found or 'wheels'}", flush=True)
                failed |= bool(found)
    sys.exit(failed)


if __name__ == "__main__":
    main()
