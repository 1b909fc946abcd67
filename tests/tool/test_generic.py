"""The command with --p."""
import os
import subprocess
import unittest

import sympy
from harness import Case, launch, output, reference, rows

ORBIT = "--spin 0.9 --p 6 --e 0.5 --x 0.5"


class Generic(Case):
    def test_an_orbit_and_a_harmonic_equal_the_references(self):
        want = reference("generic_orbits")[0]
        for name, value in rows(f"orbit {ORBIT} --digits 33")[0].items():
            self.assert_close(value, want[name], "1e-31")
        want = reference("generic_amplitudes")[2]
        chosen = f"{ORBIT} --mode 3,1,1,2 --basis spheroidal"
        for name, value in {**rows(f"modes {chosen} --digits 25")[0], **rows(f"flux {chosen} --digits 25")[0]}.items():
            self.assert_close(value, want[name], "1e-24")

    def test_a_circle_is_the_circular_orbit(self):
        view = "--spin -0.5 --l-max 4 --theta 1 --phi 2 --phase 3"
        want = rows(f"polarizations --model teukolsky --radius 9 {view}")[0]
        for name, value in rows(f"polarizations --p 9 --tolerance 1e-13 {view}")[0].items():
            self.assert_close(value, want[name], "1e-12")
        self.assertEqual(len(rows("modes --p 9 --l-max 3")), 5)

    def test_a_list_holds_the_single_harmonics(self):
        listed = rows(f"modes {ORBIT} --l-max 2 --tolerance 1e-2 --threads 2")
        self.assertTrue(all(tuple(int(row[name]) for name in "mkn") > (0, 0, 0) for row in listed))
        modes = (",".join(row[name] for name in "lmkn") for row in listed)
        single = rows(f"modes {ORBIT} --mode " + " --mode ".join(modes))
        self.assertGreater(len(listed), 20)
        for one, other in zip(listed, single, strict=True):
            self.assertAlmostEqual(float(one["re"]), float(other["re"]), 13)

    def test_refusals(self):
        for command, words in {
                "orbit --p 6.5 --e 0.3": "6.6 < p", "orbit --p 9 --x 2": "--x", "orbit --spin 0.5": "--p",
                "modes --radius 9 --e 0.1": "--p", "modes --p 9 --radius 9": "--radius",
                "modes --p 9 --memory": "--memory", "modes --p 9 --model factorized": "teukolsky",
                "modes --p 9 --mode 2,2": "L,M,K,N", "flux --p 9 --phase 1": "--phase",
                "modes --v 0.2 --mode 2,2,0,0": "needs --p",
                "modes --p 9 --mode 2,2,0,0 --tolerance 0.1": "--tolerance",
                "flux --spin 0.9 --p 6 --e 0.95 --x 0.5 --tolerance 1e-14": "the limit is"}.items():
            self.assert_refused(command, words)


class GenericInspiral(Case):
    SYSTEM = "--mass 1e6 --small-mass 10 --spin 0.5 --years 0.01"

    def test_a_circle_is_the_circular_inspiral(self):
        got, want = (rows(f"inspiral {self.SYSTEM} {start} 9 --phase 1 --points 2")[1] for start in ("--p", "--radius"))
        self.assertEqual(list(got), ["t", "p", "e", "x", "phase", "phase_theta", "phase_r"])
        self.assert_close(got["p"], want["radius"], "1e-10")
        self.assert_close(got["phase"], want["phase"], "1e-10")
        view = "--samples 3 --dt 1e5 --mode 2,2 --mode 3,-1 --single-modes --tolerance 1e-8"
        got, want = (rows(f"waveform {self.SYSTEM} {start} 9 {view}")[2] for start in ("--p", "--radius"))
        for name in want:
            self.assert_close(got[name], want[name], "1e-5")

    def test_it_says_why_it_ended_and_runs_backward(self):
        rough = "--mass 1e6 --small-mass 10 --e 0.1 --l-max 2 --tolerance 1e-3 --points 2"
        self.assertIn("ended at the separatrix", launch(f"inspiral {rough} --p 7").stderr)
        first, last = rows(f"inspiral {rough} --p 7 --years 0.1 --backward --phase-r 2")
        self.assertEqual([last[name] for name in ("p", "e", "phase_r")], ["7", "0.1", "2"])
        self.assertGreater(float(first["p"]), 7.1)

    def test_refusals(self):
        for command, words in {
                "waveform --p 9 --memory": "--memory", "inspiral --p 9 --digits 20": "--digits",
                "inspiral --p 4": "separatrix", "inspiral --radius 9 --backward": "--p",
                "inspiral --radius 9 --tolerance 1e-3": "--p", "inspiral --p 9 --tolerance 1": "0.01",
                "spectrum --p 9 --tolerance 1": "--tolerance", "waveform --p 9 --flux-model factorized": "taylor",
                "waveform --p 9 --mode 2,2 --mode 2,2,0,0": "L,M,K,N", "waveform --p 9 --taper 1e9": "--taper",
                "spectrum --p 9 --reference-time 5": "--reference-time"}.items():
            self.assert_refused(f"{command} {self.SYSTEM}", words)


class GenericSeries(Case):
    FAR = "--spin 0.9 --p 1e4 --e 0.01 --x -0.5"

    def test_decimals_and_exact_forms_sum_to_the_exact_amplitude(self):
        u, e, a, x = sympy.Rational(1, 100), sympy.Rational(1, 100), sympy.Rational(-9, 10), sympy.Rational(1, 2)
        series = "series --quantity amplitude --mode 2,-1,1,0 --order 3.5 --e-order 6"  # it has ln |a| and sign(a)
        exact = rows("modes --spin -0.9 --p 1e4 --e 0.01 --x 0.5 --mode 2,-1,1,0 --digits 20")[0]
        decimals = sum(sympy.Float(row["coefficient"], 30) * sympy.I ** int(row["i_power"]) * u ** int(row["u_power"])
                       * sympy.log(u) ** int(row["lnu_power"]) * e ** int(row["e_power"])
                       for row in rows(f"{series} --spin -0.9 --x 0.5 --digits 30"))
        symbolic = sympy.sympify(output(f"{series} --spin symbolic --x symbolic --format sympy"))
        for value in (decimals, symbolic.subs(dict(u=u, e=e, a=a, x=x))):
            self.assert_close(sympy.re(value).evalf(25), exact["re"], "1e-12")
            self.assert_close(sympy.im(value).evalf(25), exact["im"], "1e-3")

    def test_the_cpp_form_compiles_and_has_the_same_value(self):
        series = "series --quantity amplitude --mode 2,1,-1,0 --order 3 --e-order 2 --spin symbolic --x symbolic"
        main = '#include <cstdio>\nint main() { std::printf("%.20Lg", series(0.25L, 0.5L, -0.75L, 0.5L).imag()); }\n'
        (self.folder / "a.cpp").write_text(output(f"{series} --format cpp") + main)
        subprocess.run([os.environ["CXX"], "-std=c++20", "a.cpp", "-o", "a"], cwd=self.folder, check=True)
        want = sympy.sympify(output(f"{series} --format sympy")).subs(dict(u="1/4", e="1/2", a="-3/4", x="1/2"))
        self.assert_close(subprocess.check_output(self.folder / "a", text=True), sympy.im(want).evalf(25), "1e-16")
        self.assertIn("Sqrt[1 - x^2]", output(f"{series} --format mathematica"))
        self.assertIn("\\mathrm{sgn}(a)", output(f"{series} --format latex"))

    def test_the_model_is_the_exact_one_far_out(self):
        for command in ("flux", "flux --mode 2,2,4,1", "modes --mode 2,2,4,1", "polarizations --theta 1 --l-max 3"):
            want = rows(f"{command} {self.FAR}")[0]
            for digits in ("", "--digits 18")[:1 + ("--mode" in command)]:
                for name, value in rows(f"{command} {self.FAR} --model taylor {digits}")[0].items():
                    self.assert_close(value, want[name], "1e-7")

    def test_it_drives_an_inspiral_and_warns_where_it_fails(self):
        system = "--mass 1e6 --small-mass 10 --spin 0.9 --p 40 --e 0.1 --years 0.1 --samples 3 --dt 1e6 --theta 1"
        want = rows(f"waveform {system} --rate-tolerance 1e-6")[2]
        for models in ("--model taylor --order 3 --flux-order 5 --e-order 6", "--flux-model taylor"):
            self.assert_close(rows(f"waveform {system} {models}")[2]["plus"], want["plus"], "2e-3")
        self.assertEqual(rows("flux --model taylor --p 12 --e 0.3 --order 1 --digits 22")[0]["q_infinity"], "0")
        self.assertFalse(launch("flux --model taylor --p 20 --e 0.7").stderr)
        self.assertIn("series in e has", launch("modes --model taylor --p 20 --e 0.7 --mode 2,2,0,0").stderr)
        self.assertIn("PN series has", launch("flux --model taylor --spin 0.9 --p 3.5").stderr)

    def test_refusals(self):
        for command, words in {
                "series --quantity rho --x 0.5": "general orbits", "series --quantity amplitude": "L,M,K,N",
                "series --quantity omega_r --mode 2,2,0,0": "no harmonic", "series --quantity l_flux --x 2": "--x",
                "series --quantity flux --x 0.5 --order 8 --e-order 18": "--e-order",
                "series --quantity flux --x 0.5 --format latex": "--x", "series --quantity flux --x symbolic": "csv",
                "series --quantity amplitude --mode 2,2,0,11": "e_order", "flux --p 9 --order 3": "taylor",
                "flux --radius 9 --e-order 2": "--p", "flux --p 9 --model taylor --tolerance 1e-3": "--tolerance",
                "modes --p 9 --model taylor --basis spheroidal": "--basis",
                "modes --p 9 --model taylor --order 13": "--order",
                "inspiral --mass 1e6 --small-mass 1 --p 9 --e-order 4": "taylor"}.items():
            self.assert_refused(command, words)


if __name__ == "__main__":
    unittest.main()
