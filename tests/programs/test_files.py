"""The program's folder is the board's file system, and stays as it was."""

from tests.install.boards import pretend_board, tree
from tests.programs.sources import write
from tests.support.command import host

FILES = {"data/a.txt": "one\n", "data/b.txt": "two", "lib/helper.py": "NAME = 'mine'"}
PROGRAM = """
    import os, helper
    print(helper.NAME, sorted(os.listdir("/")), open("/data/a.txt").read().strip(), os.stat("data/b.txt")[6])
    with open("data/a.txt", "a") as file:
        file.write("é\\n")
    with open("/main.py", "wb") as file:
        file.write(b"gone")
    os.mkdir("/new")
    os.rename("/data/b.txt", "/new/c.txt")
    os.remove("lib/helper.py")
    os.chdir("data")
    print(list(open("a.txt")) == ["one\\n", "é\\n"], os.listdir(), open("/new/c.txt").read())
    for action in open, os.remove, os.listdir, lambda path: open(path + "/x", "w"):
        try:
            action("/data/b.txt")
        except OSError as error:
            print(error.errno, end=" ")
"""
LAST_LINES = "True ['a.txt'] two\n2 2 2 2 "


def test_what_it_writes_goes_to_a_copy(run, tmp_path):
    before = tree(write(tmp_path, FILES | {"main.py": PROGRAM}))
    done = run(PROGRAM)
    assert done.output == "mine ['data', 'inkdot.json', 'lib', 'main.py'] one 3\n" + LAST_LINES
    assert (done.files["/data/a.txt"], done.files["/new/c.txt"]) == ("one\né\n".encode(), b"two")
    assert tree(tmp_path) == before


def test_no_path_leads_out_of_the_folder(run):
    source = "import os\nprint(os.listdir('../..') == os.listdir('/'))"
    assert run(source).output == "True\n"


def test_stand_ins_replace_modules_and_boot_py(run):
    files = {
        "boot.py": "import network",
        "sensor.py": "import rp2",
        "stand-ins/boot.py": "import machine\nmachine.I2S = 'mine'",
        "stand-ins/sensor.py": "DEGREES = 21",
        "stand-ins/requests.py": "STATUS = 200",
    }
    source = "from machine import I2S\nimport sensor, urequests\nprint(I2S, sensor.DEGREES, urequests.STATUS)"
    assert run(source, files=files).output == "mine 21 200\n"


def test_on_a_port_neither_the_board_nor_the_folder_changes(tmp_path):
    board = write(tmp_path / "board", {"main.py": "pass", "data/a.txt": "its", "own.txt": "the board's"})
    mine = write(tmp_path / "mine", FILES | {"main.py": PROGRAM + '    print(open("/own.txt").read())\n'})
    before = tree(tmp_path)
    with pretend_board(board) as port:
        outcome = host("run", mine, "--port", port)
    assert outcome == (0, f"mine ['data', 'lib', 'main.py'] one 3\n{LAST_LINES}the board's\n", "")
    assert tree(tmp_path) == before


def test_on_a_port_an_error_gives_status_1(tmp_path):
    program = write(tmp_path / "mine", {"main.py": "print('so far')\n1 / 0"})
    with pretend_board(write(tmp_path / "board", {"main.py": "pass"})) as port:
        outcome = host("run", program, "--port", port)
    assert outcome == (1, "so far\n", "ZeroDivisionError: divide by zero\n")
