"""Running a kernel's source as plain Python, on a port with no native emitter."""


class _Interpreted:
    """Stands in for a kernel module that the port cannot compile."""


def load(name: str) -> object:
    folder = __file__.rsplit("/", 1)[0]
    with open(folder + "/" + name + ".py") as source:
        lines = [line for line in source if not line.startswith("@micropython.")]
    names: dict[str, object] = {}
    exec("".join(lines), names)
    module = _Interpreted()
    for key, value in names.items():
        setattr(module, key, value)
    return module
