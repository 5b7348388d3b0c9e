import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from popproj.baselines.area.example import template
from popproj.scenarios.levers import LEVERS
from popproj.scenarios.stored import read_scenarios

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
BLOCKS = [
    pytest.param(kind, code, shown, id=f"{path.stem}-{kind}")
    for path, text in PAGES.items()
    for kind, code, shown in re.findall(r"```(sh|python|json)\n(.*?)```(?:\s+```output\n(.*?)```)?", text, re.DOTALL)
]


@pytest.mark.parametrize(("kind", "code", "shown"), BLOCKS)
def test_the_examples_run(kind, code, shown, cli, tmp_path, monkeypatch, capsys):
    """A block marked `output` after one of Python holds lines that it must print."""
    monkeypatch.chdir(tmp_path)
    Path("population.csv").write_bytes(template(filled=True))
    if kind == "json":
        assert read_scenarios(code.encode())
    elif "PAGE = Page(" in code:
        # In a process of its own, since a page is declared for good.
        drawing = "from tests.web.asking import Tab; print(Tab('page=births').exhibits('figure')['births']['data'][-1])"
        printed = subprocess.check_output([sys.executable, "-c", code + drawing], cwd=ROOT, text=True)
        assert "SCB 2026" in printed
    elif kind == "python":
        exec(code, {})
        printed = capsys.readouterr().out
        assert re.search(r"\d{3}", printed) and all(line in printed for line in shown.splitlines())
    else:
        for line in code.splitlines():
            program, *arguments = shlex.split(line, comments=True)
            assert (program, cli(*arguments)[0]) == ("popproj", 0), line


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_links_lead_somewhere(path):
    for file, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[path]):
        target = (path.parent / file).resolve()
        assert target.is_file()
        assert not heading or f"# {heading.replace('-', ' ')}\n" in re.sub("[',:]", "", PAGES[target].lower())


def test_the_reference_has_every_lever():
    assert [lever.key for lever in LEVERS.values() if f"`{lever.key}`" not in PAGES[ROOT / "docs/reference.md"]] == []
