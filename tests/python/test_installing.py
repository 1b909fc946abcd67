"""The package in an empty environment, outside the checkout, and the samples of the docs."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = [sample for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
           for sample in re.findall(r"```python\n(.*?)```", page.read_text(), re.S)]


@pytest.mark.parametrize("sample", SAMPLES, ids=range(len(SAMPLES)))
def test_a_sample_of_the_docs_runs(sample, tmp_path):
    subprocess.run([sys.executable, "-c", sample], cwd=tmp_path, check=True)


def git_url(folder):
    for name in ("include", "examples/python"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "LICENSE", folder)
    for command in ("init -q", "add .", "-c user.name=test -c user.email=test@localhost commit --no-gpg-sign -qm copy"):
        subprocess.run(["git", *command.split()], cwd=folder, check=True)
    return f"git+file://{folder}#subdirectory=examples/python"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_installs_and_needs_numpy_alone(source, tmp_path):
    """The wheel was built from the sdist, and gets no compiler."""
    python = tmp_path / "empty" / "bin" / "python"
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "empty"], check=True)
    if source == "wheel":
        package, settings = os.environ["PNMODES_WHEEL"], {"PATH": str(python.parent)}
        assert "-manylinux_" in package
    else:  # a second build, which needs no speed
        package, settings = git_url(tmp_path / "copy"), {"SKBUILD_CMAKE_BUILD_TYPE": "None", "CXXFLAGS": "-O0"}
    subprocess.run([python, "-m", "pip", "install", "-q", package], cwd=tmp_path, check=True,
                   env={**os.environ, **settings})
    installed = subprocess.check_output([python, "-m", "pip", "freeze"], text=True)
    assert sorted(re.findall(r"^\w+", installed, re.M)) == ["numpy", "pnmodes"]
    use = "import pnmodes; print(pnmodes.instruction_set(), pnmodes.h(2, 2, 0.3, 0)); pnmodes.series('flux')"
    done = subprocess.run([python, "-c", use], cwd=tmp_path, text=True, capture_output=True,
                          env={**os.environ, "PNMODES_INSTRUCTION_SET": "baseline"})
    assert done.stdout.startswith("baseline (-0.50") and "install pnmodes[series]" in done.stderr
