"""What the command leaves behind: the file that `-o` names, and one line when memory runs out."""

import signal
import stat
import subprocess
import sys

import pytest

from popproj.resources import write_whole

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Modes, links and signals are those of POSIX")
RUN = ("run", "lulea", "--until", "2026")
STOPPED_WHILE_WRITING = """
import os, pathlib, sys
from popproj.cli import main

def write_half(path, content):
    with path.open("wb") as file:
        file.write(content[: len(content) // 2])
    os.kill(os.getpid(), int(sys.argv[1]))

pathlib.Path.write_bytes = write_half
main(sys.argv[2:])
"""
WITH_LITTLE_MEMORY = """
import pathlib, resource, sys
import popproj.cli.read
from popproj.cli import main

in_use = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + int(sys.argv[1]) * 2**20,) * 2)
main(sys.argv[2:])
"""


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755])
def test_a_file_keeps_its_mode(cli, tmp_path, mode):
    path = tmp_path / "out.csv"
    path.write_text("old")
    path.chmod(mode)
    assert cli(*RUN, "-o", path)[0] == 0
    assert path.read_text().startswith("year,") and stat.S_IMODE(path.stat().st_mode) == mode


def test_a_new_file_gets_the_mode_of_any_new_file(tmp_path):
    (tmp_path / "plain").touch()
    write_whole(tmp_path / "whole", b"new")
    assert (tmp_path / "whole").stat().st_mode == (tmp_path / "plain").stat().st_mode


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_stays_and_its_file_gets_the_content(cli, tmp_path, exists):
    target = tmp_path / "shared" / "out.csv"
    target.parent.mkdir()
    if exists:
        target.write_text("old")
    link = tmp_path / "link.csv"
    link.symlink_to("shared/out.csv")
    assert cli(*RUN, "-o", link)[0] == 0
    assert link.is_symlink() and target.read_text().startswith("year,")


def test_a_missing_folder_is_named_as_the_user_wrote_it(cli, tmp_path):
    code, _, said = cli(*RUN, "-o", tmp_path / "absent" / "out.csv")
    assert code == 2 and said.endswith("absent/out.csv: No such file or directory\n")


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_run_that_is_stopped_while_it_writes_leaves_the_old_file_and_no_other(tmp_path, name):
    path = tmp_path / "out.csv"
    path.write_text("old")
    number = getattr(signal, name)
    handlers = (
        f"import signal; signal.signal({number}, signal.{'default_int_handler' if name == 'SIGINT' else 'SIG_DFL'})"
    )
    command = [sys.executable, "-c", handlers + STOPPED_WHILE_WRITING, str(int(number)), *RUN, "-o", path]
    done = subprocess.run(command, capture_output=True, timeout=120)
    assert done.returncode in (-number, 128 + number), done.stderr
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


@pytest.mark.skipif(sys.platform != "linux", reason="The limit is set from what /proc says is in use")
@pytest.mark.parametrize("spare_megabytes", [8, 40])
def test_running_out_of_memory_on_a_large_file_is_one_line(tmp_path, spare_megabytes):
    cells = [f"{sex},{age},{year},7" for sex in ("women", "men") for age in range(100) for year in range(2005, 2025)]
    lines = (f"Area {area},{cell}\n" for area in range(150) for cell in cells)
    path = tmp_path / "large.csv"
    path.write_text("region,sex,age,year,population\n" + "".join(lines))
    command = [sys.executable, "-c", WITH_LITTLE_MEMORY, str(spare_megabytes), "read", path]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == "popproj: There is not enough memory. If a file is large, export fewer regions or years.\n"
