import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import unfail

ROOT = Path(__file__).parents[2]


def test_the_installed_package_is_tested():
    assert ROOT not in Path(unfail.__file__).parents
    assert doctest.testmod(unfail) == (0, 2)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_print_what_is_shown(page):
    failed, tried = doctest.testfile(str(ROOT / page), False, optionflags=doctest.ELLIPSIS)
    assert tried and not failed


def test_the_script_for_dask_runs(tmp_path):
    (script,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    (tmp_path / "script.py").write_text(script)
    printed = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path, text=True)
    assert printed == "['Theorem', 'CounterSatisfiable']\n"


def test_a_user_gets_the_types(tmp_path):
    (tmp_path / "typed.py").write_text("import unfail\nsize: int = unfail.prove('a = b').status\n")
    mypy = [sys.executable, "-m", "mypy", "--strict", "typed.py"]
    report = subprocess.run(mypy, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    assert 'has type "str"' in report and "Found 1 error" in report
