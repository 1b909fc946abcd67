"""Runs the pnmodes command as a user would. CTest names the programs in the environment."""
import csv
import io
import os
import resource
import shlex
import subprocess
import tempfile
import unittest
from decimal import Decimal, getcontext
from pathlib import Path

import sympy

ROOT = Path(__file__).resolve().parents[2]
SYSTEM = "--mass 1e6 --small-mass 10 --radius 10.6"
getcontext().prec = 100


def launch(command, file_size=resource.RLIM_INFINITY, **options):
    """Every run is capped at two minutes, and at 2 GB unless a sanitizer needs the address space."""
    def limits():
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))
        if "PNMODES_SANITIZED" not in os.environ:
            resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120, **options}
    return subprocess.run([os.environ["PNMODES_TOOL"], *shlex.split(command)], text=True, preexec_fn=limits, **options)


def start(command, **options):
    return subprocess.Popen([os.environ["PNMODES_TOOL"], *shlex.split(command)], stdout=subprocess.DEVNULL, **options)


def output(command):
    done = launch(command)
    assert done.returncode == 0, f"{command}: {done.stderr}"
    return done.stdout


def rows(command):
    return list(csv.DictReader(io.StringIO(output(command))))


def reference(name):
    with open(ROOT / "tests" / "data" / f"{name}.tsv") as file:
        return list(csv.DictReader(file, delimiter="\t"))


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def assert_close(self, got, want, tolerance):
        self.assertLessEqual(abs(Decimal(str(got)) - Decimal(str(want))), abs(Decimal(str(want))) * Decimal(tolerance))

    def assert_refused(self, command, words, **options):
        done = launch(command, timeout=20, **options)
        self.assertIn(done.returncode, (1, 2), command)
        self.assertFalse(done.stdout, command)
        self.assertEqual(done.stderr.count("\n"), 1, done.stderr)
        self.assertIn(words, done.stderr)

    def value(self, case):
        v = sympy.Rational(1, 4)
        terms = (sympy.Float(row["coefficient"], 50) * sympy.I ** int(row.get("i_power", 0))
                 * v ** int(row["v_power"]) * sympy.log(v) ** int(row["lnv_power"])
                 for row in csv.DictReader(io.StringIO(output(f"series --quantity {case} --digits 40"))))
        return sympy.N(sympy.Add(*terms), 45)
