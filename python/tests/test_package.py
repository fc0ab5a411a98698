"""The command, the system's libraries, and the examples."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import shoal

ROOT = Path(__file__).parents[2]
PACKAGE = Path(shoal.__file__).parent


def command(*words, **environment):
    code = "import sys, _shoal_command; sys.exit(_shoal_command.main())"
    environment = os.environ | {name: str(value) for name, value in environment.items()}
    words = [sys.executable, "-c", code, *words]
    return subprocess.run(words, capture_output=True, text=True, env=environment, check=False)


def test_the_command_is_the_program():
    assert command("--version").stdout.startswith(f"shoal {shoal.__version__} ")
    refused = command("run", "vortex", "--end-time", "-1")
    assert refused.returncode == 2
    assert refused.stderr.startswith("shoal: --end-time takes")


def test_missing_libraries_give_one_line_that_says_what_to_install(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "shoal")
    shutil.copy(PACKAGE.with_name("_shoal_command.py"), tmp_path)
    module = tmp_path / "shoal" / Path(shoal._core.__file__).name
    module.write_bytes(re.sub(rb"(lib(?:hwy|netcdf)\.so\.)\d", rb"\1X", module.read_bytes()))
    refused = command("--version", PYTHONPATH=tmp_path)
    assert refused.returncode == 2
    assert re.fullmatch(r"shoal: .*apt install libhwy-dev libnetcdf-dev\n", refused.stderr)


def test_the_table_of_libraries_is_that_of_the_module_and_of_the_build():
    lines = (PACKAGE / "libraries.txt").read_text().splitlines()
    rows = [line.split() for line in lines if not line.startswith("#")]
    dynamic = subprocess.check_output(["readelf", "-d", shoal._core.__file__], text=True)
    needed = set(re.findall(r"NEEDED.*\[lib(.+?)\.so", dynamic))
    assert needed - {"c", "m", "gcc_s", "stdc++", "mpi"} == {row[0] for row in rows} - {"-"}
    installed = (ROOT / "scripts/packages").read_text().split()
    assert {package for _, header, package in rows if header != "-"} <= set(installed)


def test_without_gdal_only_a_file_that_needs_it_is_refused(tmp_path):
    for name in ["libgdal.so", *(f"libgdal.so.{number}" for number in range(26, 60))]:
        (tmp_path / name).touch()  # the loader finds these first, and cannot load them
    (tmp_path / "bed.tif").write_bytes(b"II*\0" + bytes(100))
    (tmp_path / "bed.asc").write_text(
        "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0 0\n"
    )

    def start_on(raster):
        case = {"bed": {"raster": raster}, "initial": {"level": 1}, "end_time": 1}
        (tmp_path / "case.json").write_text(json.dumps(case))
        words = ("exact", tmp_path / "case.json", "--time", "0", "--out", tmp_path / "out")
        return command(*words, LD_LIBRARY_PATH=tmp_path)

    assert start_on("bed.asc").returncode == 0
    assert re.fullmatch(r"shoal: .*GDAL.*\n", start_on("bed.tif").stderr)


def test_the_stub_has_the_names_of_the_module():
    stub = ast.parse((PACKAGE / "_core.pyi").read_text())
    (stepper,) = (node for node in stub.body if isinstance(node, ast.ClassDef))
    for node, compiled in (stub, shoal._core), (stepper, shoal._core.Stepper):
        declared = {part.name for part in node.body if hasattr(part, "name")}
        assert declared == {name for name in dir(compiled) if name[0] != "_"} - {"version"}


def execute(cells):
    """As a notebook does: in one namespace, showing the last value of each."""
    names = {}
    for cell in cells:
        *statements, last = ast.parse(cell).body
        shown = isinstance(last, ast.Expr)
        exec(compile(ast.Module(statements + ([] if shown else [last]), []), "cell", "exec"), names)
        value = eval(ast.unparse(last), names) if shown else None
        for form in ("_repr_html_", "_repr_png_"):
            assert not hasattr(value, form) or getattr(value, form)()
    return names


def test_the_notebook_runs_and_is_stored_without_outputs():
    cells = json.loads((ROOT / "examples/tour.ipynb").read_text())["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert not any(cell["outputs"] for cell in code)
    names = execute("".join(cell["source"]) for cell in code)
    assert names["lake"].passed and names["scores"].passed and not names["caught"].passed


def test_the_manuals_examples_run():
    page = (ROOT / "docs/python.md").read_text()
    names = execute(re.findall(r"```python\n(.*?)```", page, re.DOTALL))
    assert names["lake"].passed and not names["scores"].passed
