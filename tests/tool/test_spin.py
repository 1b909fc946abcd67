"""The command with spin, memory, spectra and interpolants."""
import io
import os
import re
import subprocess
import unittest
import zlib

import mpmath
import numpy

from harness import SYSTEM, Case, launch, output, reference, rows


class Spin(Case):
    KERR = "--mass 1e6 --small-mass 100 --spin 0.55 --radius 5 --theta 1"

    def table(self, command):
        return numpy.loadtxt(io.StringIO(output(command)), delimiter=",", skiprows=1, ndmin=2)

    def test_both_bases_match_the_reference(self):
        row = reference("kerr_modes")[1]
        orbit = f"--model teukolsky --spin {row['spin']} --radius {row['r']} --mode {row['l']},{row['m']}"
        self.assert_close(rows(f"modes {orbit} --digits 25")[0]["re"], row["re_h"], "1e-23")
        row = reference("kerr_amplitudes")[2]
        orbit = f"--model teukolsky --spin {row['spin']} --radius {row['r']} --mode {row['l']},{row['m']}"
        omega = int(row["m"]) / (float(row["r"]) ** 1.5 + float(row["spin"]))
        want = -2 * float(row["re_Z"]) / omega ** 2
        self.assert_close(rows(f"modes {orbit} --basis spheroidal")[0]["re"], want, "1e-13")
        self.assert_close(rows(f"flux {orbit} --basis spheroidal")[0]["horizon"], row["horizon_flux"], "1e-13")

    def test_printed_expressions_have_the_values_of_the_decimals(self):
        cases = ("rho --mode 2,1 --order 8", "delta --mode 2,-2 --order 8.5", "horizon_flux --order 3")
        source = "#include <cmath>\n#include <complex>\n#include <cstdio>\n#include <numbers>\n"
        calls, wanted = "", []
        for i, case in enumerate(cases):
            want = self.value(f"{case} --spin -0.75")
            text = output(f"series --quantity {case} --spin symbolic --format sympy")
            self.assertIn("polygamma", text)
            mathematica = output(f"series --quantity {case} --spin symbolic --format mathematica")
            mathematica = re.sub(r"PolyGamma\[(?=1 )", "PolyGamma[0, ", mathematica)
            mathematica = mathematica.translate(str.maketrans("[]\n", "() ")).replace("^", "**")
            for each in (text, re.sub("Log|Zeta|Sqrt|Pi|PolyGamma|Re|Im", lambda name: name[0].lower(), mathematica)):
                with mpmath.workdps(50):
                    names = {name: getattr(mpmath, name) for name in "log zeta sqrt pi polygamma re im".split()}
                    names.update(a=mpmath.mpf(-0.75), v=mpmath.mpf(0.25), I=mpmath.j, EulerGamma=mpmath.euler,
                                 Add=lambda *terms: sum(terms), Integer=mpmath.mpf, Rational=mpmath.fraction)
                    got = eval(re.sub(r"(\d+)/(\d+)", r"Rational(\1, \2)", each.strip()), names)
                    self.assertLessEqual(abs(got / mpmath.mpf(str(want)) - 1), 1e-37)
            source += f"namespace n{i} {{\n{output(f'series --quantity {case} --spin symbolic --format cpp')}}}\n"
            calls += f'std::printf("%.20Lg\\n", n{i}::series(0.25, -0.75));'
            wanted.append(want)
        subprocess.run([os.environ["CXX"], "-std=c++20", "-Wall", "-Werror", "-xc++", "-", "-o", self.folder / "a"],
                       input=f"{source}int main() {{ {calls} }}", text=True, check=True)
        for got, want in zip(subprocess.check_output([self.folder / "a"], text=True).split(), wanted, strict=True):
            self.assert_close(got, want, "1e-15")
        latex = output("series --quantity horizon_flux --order 1.5 --spin symbolic --format latex")
        self.assertIn(r"\frac{64}{5} \, a \, (\mathrm{Im}\, \Psi_{0,2})", latex)

    def test_memory_is_off_unless_asked_for(self):
        want = next(row for row in reference("memory") if row["l"] == "2")
        orbit = f"modes --model teukolsky --radius {want['r']} --mode 2,0"
        self.assertEqual(rows(orbit)[0]["re"], "0")
        self.assert_close(rows(f"{orbit} --memory")[0]["re"], want["h"], "1e-13")
        self.assertEqual([row["m"] for row in rows("modes --v 0.3 --l-max 3 --memory")], list("012123"))
        self.assert_close(rows("series --quantity memory --mode 2,0")[0]["coefficient"], "0.92458376788366", "1e-13")
        alone = self.table(f"waveform {self.KERR} --model factorized --samples 9 --memory --mode 2,0")
        self.assertTrue(numpy.all(numpy.diff(alone[:, 1]) > 0) and not alone[:, 2].any())

    def test_a_spectrum_is_the_transform_of_the_waveform(self):
        options = f"{self.KERR} --model factorized --l-max 3 --dt 8 --taper 30000 --phase 1 --reference-time 1e4"
        for samples in (16384, 65536):  # the first cuts the inspiral short, and the second pads it
            wave = self.table(f"waveform {options} --samples {samples}")
            spectrum = self.table(f"spectrum {options} --samples {samples}")
            self.assertEqual((len(wave), wave[0, 1]), (samples, 0))
            numpy.testing.assert_allclose(spectrum[:, 0], numpy.fft.rfftfreq(samples, 8))
            want, got = 8 * numpy.fft.rfft(wave[:, 2]), spectrum[:, 3] + 1j * spectrum[:, 4]
            self.assertLess(numpy.linalg.norm(got - want) / numpy.linalg.norm(want), 0.25 if samples < 2e4 else 0.1)
        self.assertFalse(wave[-9:, 1:].any())

    def test_single_modes_add_up_to_the_polarizations(self):
        options = f"{self.KERR} --theta 0 --model taylor --mode 2,2 --end-frequency 0.0056".replace("--theta 1", "")
        modes, wave = self.table(f"waveform {options} --single-modes"), self.table(f"waveform {options}")
        numpy.testing.assert_allclose(modes[:, 1:] * (5 / 4 / numpy.pi) ** 0.5, wave[:, 1:] * [1, -1], atol=1e-29)
        self.assertIn("requested frequency", launch(f"waveform {options}").stderr)

    def test_the_file_of_an_interpolant_is_written_and_used(self):
        path = self.folder / "kerr.pnmodes"
        output(f"interpolate --spin-min 0.5 --spin-max 0.6 --radius 5 --l-max 2 --tolerance 1e-4 --output {path}")
        data = path.read_bytes()
        self.assertEqual(int.from_bytes(data[-4:], "little"), zlib.crc32(data[:-4]))
        got = self.table(f"waveform {self.KERR} --samples 99 --interpolant {path}")
        numpy.testing.assert_allclose(got, self.table(f"waveform {self.KERR} --samples 99 --l-max 2"), atol=1e-27)
        self.assert_refused(f"waveform {self.KERR} --interpolant {path} --memory", "memory")
        self.assert_refused(f"waveform {self.KERR} --interpolant {path} --mode 30,30", "(30, 30) is not among")
        self.assert_refused(f"inspiral {self.KERR.removesuffix('--theta 1')} --interpolant {path} --l-max 2",
                            "cannot choose the flux")
        some = f"waveform {self.KERR} --samples 9 --interpolant {path}"
        self.assertEqual(self.table(f"{some} --l-max 2").tolist(), self.table(f"{some} --mode 2,1 --mode 2,2").tolist())
        self.assert_refused(f"waveform {SYSTEM} --interpolant {path}", "0.5 <= spin <= 0.6")
        path.write_bytes(data[:999])
        for name, words in {path: "cut short", self.folder: "folder", "missing": "No such file"}.items():
            self.assert_refused(f"spectrum {self.KERR} --interpolant {name}", words)

    def test_refusals_give_the_range_of_the_spin(self):
        wave = f"{self.KERR} --model taylor"
        for command, words in {
            "modes --v 0.3 --spin 1": "-1 < spin < 1", "modes --v 0.3 --spin nan": "--spin nan",
            "modes --spin -0.9 --radius 3.9": "3.91", "modes --spin 0.9 --v 0.71": "light ring of spin 0.9",
            "inspiral --mass 9 --small-mass 1 --spin -0.9 --radius 8": "8.717",
            "modes --v .3 --spin symbolic": "series",
            "modes --v 0.3 --basis spheroidal": "teukolsky", "modes --radius 5 --memory": "ISCO",
            "series --quantity flux --spin 0.5 --format latex": "symbolic",
            "series --quantity memory --mode 3,0": "even",
            "series --quantity flux --spin symbolic --format cpp --order 14.5": "order <= 14",
            "series --quantity rho --mode 2,2 --spin 0.5 --order 30.5": "order <= 30",
            f"waveform {wave} --taper 1e9": "--taper", f"waveform {wave} --samples 0": "--samples",
            f"waveform {wave} --end-frequency 1e-4": "--end-frequency", f"waveform {wave} --single-modes": "--mode",
            f"waveform {wave} --reference-frequency 1": "--reference-frequency", f"spectrum {wave} --df 1e-20": "--df",
            f"spectrum {wave} --single-modes --mode 2,2": "2,-2",
        }.items():
            self.assert_refused(command, words)


if __name__ == "__main__":
    unittest.main()
