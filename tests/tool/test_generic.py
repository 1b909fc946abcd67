"""The command with --p."""
import unittest

from harness import Case, reference, rows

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


if __name__ == "__main__":
    unittest.main()
