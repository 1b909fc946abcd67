"""What the command takes from the library's system layer: options that count, whole physics, and warnings."""
import functools
import io
import re
import unittest

import numpy

from harness import Case, launch, output, rows

KERR = "--mass 1e6 --small-mass 100 --spin 0.55 --radius 5"
SPINS = "--spin-min 0.5 --spin-max 0.6 --radius 5"


def table(command):
    return numpy.loadtxt(io.StringIO(output(command)), delimiter=",", skiprows=1, ndmin=2)


def memory_of(command):
    return table(f"{command} --memory")[:, 1] - table(command)[:, 1]


class Options(Case):
    """A base command, and a value for every option that its help lists. Those of `CONTEXT` come with others."""

    ORBIT = {"--spin": 0.5, "--v": 0.2, "--radius": 9, "--phase": 2, "--model": "taylor", "--order": 3, "--l-max": 3,
             "--rho-cut": "flux", "--mode": "3,3", "--digits": 9, "--basis": "spheroidal", "--memory": "",
             "--mass-ratio": 0.5, "--small-spin": 0.3, "--test-mass-order": 5, "--p": 11, "--e": 0.2, "--x": 0.6,
             "--tolerance": 1e-4, "--threads": 2, "--phase-theta": 1, "--phase-r": 1, "--e-order": 4}
    BINARY = {"--mass": 2e6, "--small-mass": 50, "--spin": 0.5, "--radius": 6, "--frequency": 0.004, "--phase": 2,
              "--years-to-isco": 0.01, "--years": 1e-4, "--end-frequency": 0.00552, "--reference-frequency": 0.004,
              "--reference-time": 100, "--model": "taylor", "--order": 4, "--rho-cut": "flux", "--l-max": 3,
              "--horizon": "", "--no-horizon": "", "--points": 3, "--digits": 9, "--interpolant": "missing",
              "--mode": "3,3", "--small-spin": 0.3, "--test-mass-order": 5, "--p": 11, "--e": 0.2, "--x": 0.6,
              "--phase-theta": 1, "--phase-r": 1, "--backward": "", "--tolerance": 1e-6, "--e-order": 4}
    SIGNAL = {**BINARY, "--single-modes": "", "--flux-model": "taylor", "--flux-order": 3, "--flux-l-max": 2,
              "--dt": 70, "--samples": 9, "--taper": 1000, "--distance": 5, "--theta": 2, "--phi": 1,
              "--tolerance": 1e-2, "--output": "h.csv", "--memory": "", "--df": 1e-3, "--f-max": 0.01,
              "--rate-tolerance": 1e-6}
    CASES = {
        "modes --v 0.3 --model factorized": ORBIT,
        "polarizations --v 0.3 --theta 1 --model factorized": {**ORBIT, "--theta": 2, "--phi": 1},
        "flux --v 0.3 --model factorized": {**ORBIT, "--tolerance": 1e-3},
        "series --quantity rho --mode 2,2 --order 2": {**ORBIT, "--quantity": "psi", "--format": "latex"},
        f"inspiral {KERR} --model factorized": BINARY,
        f"waveform {KERR} --theta 1 --dt 500 --model factorized": SIGNAL,
        f"spectrum {KERR} --theta 1 --dt 60 --model factorized": SIGNAL,
        f"dephasing {KERR} --model factorized --reference taylor": {
            **BINARY, "--reference": "factorized", "--reference-order": 3, "--reference-l-max": 2,
            "--reference-horizon": "", "--no-reference-horizon": ""},
        f"interpolate {SPINS} --model factorized --l-max 2 --tolerance 1e-3 --output a": {
            **BINARY, "--spin-min": 0.52, "--spin-max": 0.58, "--memory": "", "--tolerance": 1e-4, "--output": "b"},
    }
    for model in ("--model two-body-taylor", "--model two-body-factorized"):
        CASES.update({
            f"modes --v 0.3 --mass-ratio 0.7 {model}": ORBIT,
            f"flux --v 0.3 --mass-ratio 0.7 {model}": {**ORBIT, "--tolerance": 1e-3},
            f"inspiral {KERR} {model} --order 3.5": BINARY,
            f"waveform {KERR} --theta 1 --dt 500 {model} --order 3.5": SIGNAL})
    CASES["series --quantity rho --mode 2,2 --mass-ratio 0.7"] = {**ORBIT, "--quantity": "psi", "--format": "latex"}
    for command in ("modes", "flux", "polarizations --theta 1"):
        CASES[f"{command} --spin 0.3 --p 12 --e 0.1 --x 0.8 --l-max 2 --tolerance 1e-2"] = {
            **ORBIT, "--theta": 2, "--phi": 1, "--basis": "spherical" if command == "flux" else "spheroidal"}
    CASES["orbit --p 12"] = ORBIT
    GENERIC = "--mass 1e6 --small-mass 1000 --spin 0.55 --p 12 --e 0.02 --x 0.99 --years 0.01 --l-max 2"
    ROUGH = "--theta 1 --flux-l-max 3 --rate-tolerance 1e-3 --tolerance 0.1"
    CASES.update({f"inspiral {GENERIC} --tolerance 1e-3": BINARY,
                  f"waveform {GENERIC} {ROUGH} --dt 100": SIGNAL,
                  f"spectrum {GENERIC} {ROUGH} --df 1e-5": {**SIGNAL, "--taper": 1e5}})
    CONTEXT = {"--no-horizon": "--order 6", "--no-reference-horizon": "--reference-order 6"}
    INDIFFERENT = {("flux", "--phase")}  # a right result cannot depend on this, or on the threads

    def result(self, command):
        done = launch(command, cwd=self.folder)
        written = {path.name: path.read_bytes() for path in self.folder.iterdir()}
        for name in written:
            (self.folder / name).unlink()
        return done.returncode, done.stdout, written, "left out of a spectrum" in done.stderr

    def test_every_option_changes_the_result_or_is_refused(self):
        for command, values in self.CASES.items():
            name = command.split()[0]
            result = functools.cache(self.result)
            for option in re.findall(r"^  (--[a-z-]+)", output(f"{name} --help"), re.M):
                if option == "--threads" or (name, option) in self.INDIFFERENT:
                    continue
                if "two-body" in command and option == "--no-horizon":  # they have none
                    continue
                if self.GENERIC in command and option == "--horizon":  # the default of their one model
                    continue
                base = command if self.GENERIC in command else f"{command} {self.CONTEXT.get(option, '')}"
                plain = result(base)
                self.assertEqual(plain[0], 0, base)
                changed = re.sub(rf" {option} \S+", "", base) + f" {option} {values[option]}"
                self.assertNotEqual(self.result(changed), plain, changed)

    def test_single_modes_have_no_direction(self):
        self.assert_refused(f"waveform {KERR} --model taylor --single-modes --mode 2,2 --phi 1", "--phi 1")


class Physics(Case):
    def interpolant(self, options):
        output(f"interpolate {SPINS} --tolerance 1e-6 {options} --output {self.folder}/file")
        return f"--interpolant {self.folder}/file"

    def test_an_interpolant_has_the_whole_flux_and_memory_whichever_modes_it_keeps(self):
        for model, modes, horizon in (("--model factorized --order 12", "--l-max 2", ""),
                                      ("--model teukolsky", "--mode 2,2", "--no-horizon")):
            file = self.interpolant(f"{model} {modes} {horizon} --memory")
            want = rows(f"inspiral {KERR} {model} {horizon}")[-1]["t"]
            self.assert_close(rows(f"inspiral {KERR} {file}")[-1]["t"], want, "1e-6")
            wave = f"waveform {KERR} --theta 1 --dt 30000"
            numpy.testing.assert_allclose(memory_of(f"{wave} {file}"), memory_of(f"{wave} {model} {horizon}"), 1e-5)

    def test_the_memory_does_not_depend_on_the_chosen_modes(self):
        for model in ("teukolsky", "taylor"):
            command = f"waveform {KERR} --theta 1 --dt 30000 --model {model}"
            for modes in ("--l-max 2", "--mode 3,3"):
                numpy.testing.assert_allclose(memory_of(f"{command} {modes}"), memory_of(command), 1e-8)
        for model in ("teukolsky", "factorized", "expanded"):
            whole, cut = (table(f"{command} --memory")[0, 0] - table(command)[0, 0] for command in
                          (f"polarizations --v 0.3 --theta 1 --model {model} {modes}" for modes in ("", "--l-max 2")))
            self.assert_close(cut, whole, "1e-13")

    def test_a_zero_beside_the_memory_is_found_at_once(self):
        orbit = "--order 0 --radius 12 --memory --digits 5"
        for command, zeros in ((f"modes {orbit} --mode 6,0", "6,0,0,0"),
                               (f"modes {orbit} --phase pi/4 --mode 2,2 --mode 2,0", "2,2,0,"),
                               (f"polarizations {orbit} --phase pi/2 --theta 1", ",0\n")):
            self.assertIn(zeros, launch(command, timeout=20).stdout)

    def test_nothing_beyond_the_samples_is_integrated(self):
        wave = "waveform --mass 1e6 --small-mass 10 --spin 0.9 --radius 12 --model taylor"  # its flux fails at r = 3
        numpy.testing.assert_allclose(table(f"{wave} --samples 99"), table(f"{wave} --years 1e-3")[:99], atol=1e-31)

    def test_the_default_grid_is_that_of_the_discrete_transform(self):
        for dt in (100, 110):  # an even and an odd number of samples
            options = f"{KERR} --model taylor --years 0.001 --dt {dt}"
            want = numpy.fft.rfftfreq(len(table(f"waveform {options}")), dt)
            numpy.testing.assert_allclose(table(f"spectrum {options}")[:, 0], want, 1e-15)


class Warnings(Case):
    def test_a_useless_result_gets_a_warning(self):
        for command, words in {
            "flux --spin 0.9 --radius 2.4": "diverged",
            "flux --spin 0.9 --radius 2.4 --model factorized --order 12": "diverged",
            "modes --spin 0.9 --radius 2.4 --digits 20": "diverged",
            "polarizations --spin 0.9 --radius 2.4 --model expanded": "diverged",
            "inspiral --mass 1e6 --small-mass 10 --spin 0.9 --radius 3 --model factorized": "diverged",
            "waveform --mass 1e6 --small-mass 900 --spin 0.9 --radius 2.5 --model taylor --flux-model teukolsky":
                "amplitudes are off",
            "spectrum --mass 1e4 --small-mass 1 --radius 12": "no frequency of the grid",
            f"spectrum {KERR} --model taylor --df 0.01": "no frequency of the grid",
            "spectrum --mass 1e6 --small-mass 10 --radius 10 --years 0.002": "stationary phase",
            "polarizations --v 0.3 --theta 1 --mode 2,0": "zero without the memory",
            "interpolate --spin-min 0.8 --spin-max 0.9 --radius 4 --model factorized --l-max 2 --tolerance 1e-3"
            f" --output {self.folder}/file": "diverged",
            "modes --spin 0.99 --radius 1.6 --mode 2,0 --memory --model factorized": "diverged",
            f"inspiral {KERR} --years 1e-6 --l-max 2 --reference-frequency 0.007": "costs phase",
            "inspiral --mass 1e6 --small-mass 10 --spin 0.7 --years-to-isco 1 --years 0.01 --model taylor": "diverged",
            f"inspiral {KERR} --l-max 5": "costs phase",
            f"waveform {KERR} --model taylor --mode 4,0": "zero without the memory",
        }.items():
            self.assertRegex(launch(command).stderr, f"warning: .*{words}", command)

    def test_a_good_one_gets_none(self):
        for command in ("flux --radius 6", "modes --radius 6", "flux --spin 0.5 --radius 4.3 --model factorized",
                        "flux --model teukolsky --spin 0.9 --radius 2.4", f"inspiral {KERR}",
                        "inspiral --mass 1e6 --small-mass 10 --radius 30 --years 1 --model taylor --order 0",
                        f"spectrum {KERR} --theta 1 --l-max 2 --df 1e-4"):
            done = launch(command)
            self.assertEqual((done.returncode, "warning" in done.stderr), (0, False), command)


if __name__ == "__main__":
    unittest.main()
