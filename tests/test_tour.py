import os
from pathlib import Path

import nbformat
import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient

ROOT = Path(__file__).parent.parent


def test_the_tour_runs_and_its_values_show_themselves(tmp_path, monkeypatch):
    pytest.importorskip("pygraphviz")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(ROOT), os.environ.get("PYTHONPATH", "")]))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    # With no folders to look in, the kernel is this interpreter and not one that the user has installed.
    manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(notebook, manager, timeout=300, resources={"metadata": {"path": str(tmp_path)}})
    client.execute(cleanup_kc=True)
    results = {
        cell.source.splitlines()[-1]: output.data
        for cell in notebook.cells
        for output in cell.get("outputs", ())
        if output.output_type == "execute_result"
    }
    assert results["len(run(0, table, semigroupo(table)))"]["text/plain"] == "12"
    assert results["search.count()"]["text/plain"] == "9"
    assert "[4, 8, 8, 24, 168]" in [data["text/plain"] for data in results.values()]
    for line in ("S", "search", "congruence", "h"):
        assert results[line]["text/html"].startswith("<div>")
    for line in (
        "drawing.diagram(S)",
        "sg.congruence_lattice(J)",
        "sg.greens_relations(J)",
        "pictures.skeleton(h)",
    ):
        assert results[line]["text/html"].startswith("<svg")
