"""Runs every snippet of the manual and every example, as a reader would, in an empty folder.

A `pycon` block is a doctest. A `console` block holds commands after `$`, each followed by its output.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
USES_GAP = re.compile(r"\bgap\.(verify|evaluate|small_)|semigroupoids verify")


def cases(paths, code):
    marks = {path: [pytest.mark.gap] if USES_GAP.search(code(path)) else [] for path in paths}
    return [pytest.param(path, id=path.name, marks=marks[path]) for path in paths if code(path)]


def snippets(page):
    blocks = BLOCK.findall(page.read_text("utf-8"))
    return "".join(body for kind, body in blocks if kind in ("pycon", "console"))


def printed(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.run(
        command,
        env={**os.environ, "PATH": path, "PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=300,
    )


@pytest.mark.parametrize("page", cases(PAGES, snippets))
def test_every_snippet_prints_what_its_page_says(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text("utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(2))
        if block[1] == "pycon":
            test = doctest.DocTestParser().get_doctest(block[2], names, page.name, str(page), line)
            failed, tried = doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False)
            assert tried and not failed, f"{page.name}:{line}"
            names = test.globs
        elif block[1] == "console":
            assert block[2].startswith("$ "), f"{page.name}:{line}"
            for command, expected in COMMAND.findall(block[2]):
                found = printed(["bash", "-c", command]).stdout
                assert doctest.OutputChecker().check_output(expected, found, FLAGS), f"$ {command}\n{found}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_python_escapes_the_tests_and_every_link_leads_somewhere(page):
    text = page.read_text("utf-8")
    assert not [kind for kind, _ in BLOCK.findall(text) if kind in ("python", "py")]
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", re.sub(r"`.*?`", "", BLOCK.sub("", text))
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize(
    "script", cases(sorted(ROOT.glob("examples/*.py")), lambda path: path.read_text("utf-8"))
)
def test_every_example_runs(script, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = printed([sys.executable, script])
    assert done.returncode == 0 and done.stdout, done.stdout
