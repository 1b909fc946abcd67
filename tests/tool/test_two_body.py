"""The command with two bodies: its exact series in every format, its inspirals, and what it refuses."""
import os
import subprocess
import unittest

import sympy
from sympy.parsing.mathematica import parse_mathematica

from harness import Case, launch, output, rows

AT = "--mass-ratio 0.25 --spin 0.5 --small-spin -0.3"
SYMBOLIC = "--mass-ratio symbolic --spin symbolic --small-spin symbolic"
VALUES = {"v": sympy.Rational(1, 4), "nu": sympy.Rational(4, 25), "a": sympy.Rational(1, 2),
          "b": sympy.Rational(-3, 10)}
BINARY = "--mass 30 --small-mass 20 --spin 0.3 --frequency 20"


class Series(Case):
    CASES = ("H_hat --mode 3,-1", "rho --mode 4,4", "delta --mode 3,-3", "f_spin --mode 5,3", "psi", "energy",
             "memory --mode 2,0", "flux --mode 2,1")

    def test_symbols_and_given_values_agree_with_the_decimals(self):
        for case in self.CASES:
            want = self.value(f"{case} {AT}")
            for bodies in (AT, SYMBOLIC):
                got = sympy.sympify(output(f"series --quantity {case} {bodies} --format sympy")).subs(VALUES)
                self.assertLess(abs(sympy.N(got, 40) / want - 1), 1e-35, case)

    def test_the_other_formats_hold_the_same(self):
        for case in ("H_hat --mode 3,-1", "f_spin --mode 5,3", "memory --mode 2,0"):
            want, command = self.value(f"{case} {AT}"), f"series --quantity {case} {SYMBOLIC} --format"
            got = parse_mathematica(output(f"{command} mathematica").replace("\n", " "))
            self.assertLess(abs(sympy.N(got.subs({**VALUES, "EulerGamma": sympy.EulerGamma})) / want - 1), 1e-14)
            source, program = self.folder / "series.cpp", self.folder / "series"
            source.write_text(output(f"{command} cpp") + """#include <iostream>
                int main() { std::cout.precision(17); std::cout << std::abs(series(0.25L, 0.16L, 0.5L, -0.3L)); }""")
            subprocess.run([os.environ["CXX"], "-std=c++20", source, "-o", program], check=True)
            self.assert_close(float(subprocess.check_output([program])), abs(want), "1e-15")

    def test_rho_is_that_of_damour_iyer_and_nagar(self):
        v, nu = sympy.symbols("v nu")
        got = sympy.sympify(output("series --quantity rho --mode 4,4 --mass-ratio symbolic --order 1 --format sympy"))
        self.assertEqual(sympy.simplify(got - 1 - (2625 * nu**2 - 5870 * nu + 1614) / (1320 * (3 * nu - 1)) * v**2), 0)
        self.assertIn(r"\frac{55}{84} \, \nu",
                      output("series --quantity rho --mode 2,2 --mass-ratio symbolic --format latex"))


class Inspirals(Case):
    def test_it_says_why_it_ended(self):
        self.assertIn("ended at the least energy", launch(f"inspiral {BINARY} --model two-body-factorized").stderr)
        self.assertIn("flux fails", launch(f"inspiral {BINARY} --model two-body-taylor --order 1").stderr)
        self.assertIn("two-body-taylor", launch(f"inspiral {BINARY} --model taylor").stderr)
        self.assertIn("beyond the end", launch("flux --model two-body-taylor --mass-ratio 1 --v 0.6").stderr)

    def test_the_memory_follows_the_inspiral_of_another_flux(self):
        command = f"waveform {BINARY} --model two-body-taylor --theta 1 --dt 0.01"

        def memory(orders):
            plain, whole = (float(rows(f"{command} {orders} {flag}")[-1]["plus"]) for flag in ("", "--memory"))
            return whole - plain

        self.assert_close(memory("--order 2 --flux-order 3.5"), memory("--order 3.5"), "1e-7")
        self.assertIn("alike", launch("waveform --model two-body-taylor --mass 9 --small-mass 9 --frequency 99 "
                                      "--mode 3,3 --theta 1").stderr)

    def test_a_dephasing_from_a_test_mass_compares_the_same_instants(self):
        system = "--mass 1000 --small-mass 1 --frequency 2 --years 1e-5 --points 2"
        models = ("two-body-factorized --small-spin 0.5", "taylor")
        ours, theirs = (float(rows(f"inspiral {system} --model {model}")[-1]["phase"]) for model in models)
        self.assert_close(rows(f"dephasing {system} --model {models[0]} --reference taylor")[-1]["orbital"],
                          2 * (ours - theirs), "1e-10")

    def test_refusals(self):
        for command, words in {
                "modes --v 0.3 --model two-body-taylor": "needs --mass-ratio",
                f"modes --v 0.3 --model two-body-taylor {AT} --order 5": "3.5PN",
                f"flux --v 0.3 --model two-body-taylor {AT} --l-max 3": "no l_max",
                f"modes --v 0.3 --model two-body-taylor {AT} --test-mass-order 6": "--test-mass-order",
                f"inspiral {BINARY} --small-spin 0.1": "needs a two-body model",
                f"inspiral {BINARY} --model two-body-taylor --horizon": "--horizon",
                f"waveform {BINARY} --model two-body-taylor --flux-model teukolsky": "--flux-model",
                "series --quantity energy": "needs --mass-ratio",
                "series --quantity flux --mass-ratio symbolic": "--format",
                "series --quantity horizon_flux --mass-ratio 1": "horizon"}.items():
            self.assert_refused(command, words)


if __name__ == "__main__":
    unittest.main()
