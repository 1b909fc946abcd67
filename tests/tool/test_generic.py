"""The command with --p."""
import unittest

from harness import Case, launch, reference, rows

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
                "modes --p 9 --memory": "--memory", "modes --p 9 --model taylor": "teukolsky",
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
                "spectrum --p 9 --tolerance 1": "--tolerance", "waveform --p 9 --flux-model taylor": "teukolsky",
                "waveform --p 9 --mode 2,2 --mode 2,2,0,0": "L,M,K,N", "waveform --p 9 --taper 1e9": "--taper",
                "spectrum --p 9 --reference-time 5": "--reference-time"}.items():
            self.assert_refused(f"{command} {self.SYSTEM}", words)


if __name__ == "__main__":
    unittest.main()
