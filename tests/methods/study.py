"""The rows of the libcaca study's table, as options and expected scores."""

from pathlib import Path


def _read():
    for line in Path(__file__).with_name("camera_scores.csv").read_text().splitlines():
        if not line.startswith("#"):
            row, *figures = line.split(",")
            yield row, tuple(map(float, figures))


CAMERA_SCORES = dict(_read())


def options_of(row):
    """A row such as `dbs --passes 5` as keyword arguments."""
    method, *flags = row.split(" --")
    options = {"method": method}
    for flag in flags:
        name, _, value = flag.partition(" ")
        options[name] = True if not value else float(value) if "." in value else int(value)
    return options
