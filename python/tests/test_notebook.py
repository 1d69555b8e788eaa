"""The sample notebook runs from top to bottom."""

from pathlib import Path

import pytest


def test_the_tour_runs_and_shows_mathematics_and_plots(tmp_path: Path) -> None:
    nbformat, nbclient = pytest.importorskip("nbformat"), pytest.importorskip("nbclient")
    for module in ("ipykernel", "matplotlib", "pandas", "sympy", "xarray"):
        pytest.importorskip(module)
    notebook = nbformat.read(Path(__file__).parents[2] / "samples" / "python" / "tour.ipynb", as_version=4)
    manager = pytest.importorskip("jupyter_client").AsyncKernelManager()

    # Without folders of kernels, the kernel is this Python, in which the package under test is installed.
    manager.kernel_spec_manager.kernel_dirs = []
    client = nbclient.NotebookClient(notebook, km=manager, resources={"metadata": {"path": tmp_path}})
    client.execute(cleanup_kc=True)
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    assert sum("u_{xx}" in data.get("text/latex", "") for data in shown) == 3
    assert sum("image/png" in data for data in shown) == 2
    assert (tmp_path / "result" / "report.html").exists()
