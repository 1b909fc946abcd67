"""The command: its values, what it reads, its files and the docs."""
import csv
import os
import pty
import re
import select
import signal
import subprocess
import time
import unittest
from decimal import Decimal
from pathlib import Path

import numpy
import sympy

from harness import ROOT, SYSTEM, Case, launch, output, reference, rows, start


class Values(Case):
    def test_polarizations_in_double_and_to_55_digits(self):
        for row in reference("closed_form_polarizations")[:3]:
            command = "polarizations " + " ".join(f"--{k} {row[k]}" for k in ("model", "v", "phase", "theta", "phi"))
            self.assert_close(rows(command)[0]["cross"], row["cross"], "1e-14")
            self.assert_close(rows(command + " --digits 55")[0]["cross"], row["cross"], "1e-54")

    def test_every_digit_is_right_even_in_a_small_part(self):
        row = next(row for row in reference("deep_modes") if row["m"] == "2")
        for model in ("teukolsky", "factorized --order 8"):
            got = rows(f"modes --model {model} --v 1e-20 --mode 2,2 --digits 20")[0]
            self.assertEqual(Decimal(got["im"]), Decimal(f"{Decimal(row['im_h']):.19e}"))

    def test_signed_modes_keep_their_order_and_count_once_in_a_flux(self):
        minus, zero, plus = rows("modes --v 0.3 --mode 3,-1 --mode 2,0 --mode 3,1 --mode 3,-1")
        self.assertEqual((float(minus["re"]), minus["im"], zero["re"]), (-float(plus["re"]), plus["im"], "0"))
        for model in ("taylor", "factorized --order 9", "teukolsky"):
            half = rows(f"flux --model {model} --v 0.3 --mode 2,1 --mode 2,-2")[0]
            whole = rows(f"flux --model {model} --v 0.3 --l-max 2")[0]
            self.assertEqual("horizon" in whole, model != "taylor")
            for column in whole:
                self.assert_close(2 * float(half[column]), whole[column], "1e-15")

    def test_bad_input_gets_one_line(self):
        for options, words in {
            "--v 0,3": "as in 0.3", "--v 6": "--radius 6", "--v nan": "finite", "--v 0.3x": "0.3x", "--v ''": "--v",
            "--v 1e-400": "range of double", "--radius 3": "3 < radius", "": "either", "--v .3 --radius 9": "either",
            "--v .3 --mode 2,3": "-2 to 2", "--v .3 --mode 22": "L,M", "--v .3 --order 2.3": "order = 2.3",
            "--v .3 --model exact": "exact", "--v .3 --model teukolsky --order 3": "no order",
            "--v .3 --mode 2,2 --l-max 3": "excludes", "--v .3 --rho-cut flux": "factorized",
        }.items():
            self.assert_refused(f"modes {options}", words)
        self.assert_refused("", "name a command")
        self.assert_refused("series --quantity rho", "--mode")
        self.assert_refused("flux --model teukolsky --radius 3.001 --tolerance 1e-9", "cannot be met")

    def test_limits_just_inside_and_just_outside(self):
        for command, inside, outside in [
            ("modes --v 0.3 --model factorized --l-max {}", 200, 201),
            ("modes --v 0.3 --model teukolsky --mode {},200", 200, 201),
            ("modes --v 0.3 --mode 2,2 --digits {}", 5000, 5001),
            ("modes --v 0.3 --mode 2,2 --digits {}", 1, 0),
            ("modes --v 0.3 --mode 60,60 --order {}", 40, 40.5),
            ("modes --model teukolsky --mode 2,2 --v {}", 1e-30, 9e-31),
        ]:
            self.assertNotEqual(Decimal(rows(command.format(inside))[-1]["re"]), 0)
            self.assert_refused(command.format(outside), str(outside))
        waveform = f"waveform {SYSTEM} --model taylor --years 1 --output {self.folder}/h.npy --dt "
        self.assert_refused(waveform + "0.003156", "cannot write", file_size=1 << 20)  # it starts, and meets the cap
        self.assert_refused(waveform + "0.003155", "sample count")

    def test_progress_shows_on_a_terminal_alone(self):
        command = "flux --model teukolsky --radius 6 --l-max 14 --digits 40"  # long enough for the bar to appear
        ours, theirs = pty.openpty()
        done = launch(command, stderr=theirs)
        os.close(theirs)
        self.assertIn(b"solving [#", os.read(ours, 4096))
        os.close(ours)
        self.assertRegex(done.stdout, r"\Ainfinity,horizon\n.*\n\Z")
        self.assertEqual(launch(command).stderr, "")

    def test_work_that_cannot_count_its_steps_shows_within_two_seconds(self):
        for command in (f"inspiral {SYSTEM} --digits 300", f"dephasing {SYSTEM} --digits 300",
                        "modes --v .3 --order 40"):
            ours, theirs = pty.openpty()
            with start(command, stderr=theirs) as process:
                shown = select.select([ours], [], [], 10)[0] and os.read(ours, 4096)
                process.kill()
            os.close(ours)
            os.close(theirs)
            self.assertRegex(shown, rb"\A\r\w+.* [012] s")

    def test_a_flux_converges_or_says_that_it_cannot(self):
        self.assert_close(rows("flux --model teukolsky --radius 3.1")[0]["infinity"], "0.5322", "1e-4")
        self.assert_refused("flux --model teukolsky --radius 3.001", "--l-max")


class Typing(Case):
    def test_what_people_type_and_paste_is_read(self):
        for command, spellings in {
            "modes --v 0.3 --mode {}": ["2,-2", "'2, -2'", "'(2,-2)'", "'[ 2, −2 ]'", "2.0,-2"],
            "modes --v 0.3 --order {}": ["4.5", "4.5PN", "'4.5 pn'"],
            "modes --v 0.3 --l-max 2 --model {}": ["teukolsky", "Teukolsky"],
            "modes --v 0.3 --phase {}": ["-1e-1", "−1e−1", "' -0.1 '", "-0.1rad"],
            "polarizations --v 0.3 --digits 30 --phase 1 --theta {}": ["pi/6", "30deg", "30°", "'0.5*π / 3'", "2pi/12"],
            "polarizations --v 0.3 --phi {}": ["-1.5707963267948966", "-pi/2"],
            f"inspiral {SYSTEM} --model taylor --points {{}}": ["1000", "1e3"],
            f"waveform {SYSTEM} --model taylor --years 1e-5 {{}}": ["", "--output -"],
            f"inspiral {SYSTEM} --model taylor --order 6 {{}}": ["--no-horizon", "--horizon=false", "--horizon=0"],
            f"inspiral {SYSTEM} --model taylor {{}}": ["--horizon", "--horizon=true", "--no-horizon=false"],
        }.items():
            self.assertEqual(len({output(command.format(text)) for text in spellings}), 1, command)
        output(f"waveform {SYSTEM} --model taylor --years 1e-5 --output {self.folder}/h.CSV")
        self.assertTrue((self.folder / "h.CSV").read_text().startswith("t,plus"))

    def test_an_exact_angle_gives_exact_zeros(self):
        self.assertEqual(rows("polarizations --v 0.3 --phase 1 --theta pi/2 --digits 9")[0]["cross"], "0")
        self.assertEqual(rows("modes --v 0.3 --order 0 --mode 2,2 --phase pi/4 --digits 9")[0]["re"], "0")

    def test_an_error_names_what_was_typed(self):
        for command, words in {
            "inspiral --mass 1,000 --small-mass 1 --radius 9": "as in 1000",
            "inspiral --mass 1,5 --small-mass 1 --radius 9": "as in 1.5",
            "modes --v 0,300": "as in 0.300",
            "modes --v 0.3 --phase pi/0": "--phase pi/0",
            f"waveform {SYSTEM} --flux-order 3": "--flux-order 3",
            f"waveform {SYSTEM} --model taylor --flux-order 3.2": "--flux-order 3.2",
            f"waveform {SYSTEM} --model taylor --flux-l-max 1": "--flux-l-max 1",
            f"dephasing {SYSTEM} --reference-order 3": "--reference-order 3",
            f"dephasing {SYSTEM} --reference-l-max 1": "--reference-l-max 1",
            f"inspiral {SYSTEM} --horizon=perhaps": "--horizon",
        }.items():
            self.assert_refused(command, words)

    def test_warnings_about_what_is_seen(self):
        wave = f"waveform {SYSTEM} --model taylor --years 1e-5"
        for command, words in {"polarizations --v 0.3 --theta 30": "30deg", f"{wave} --theta 45": "45deg",
                               "polarizations --v 0.3 --mode 3,3": "face on",
                               f"{wave} --mode 2,1 --theta pi": "face on",
                               f"{wave} --dt 300": "m = 2,", f"{wave} --dt 300 --theta 1 --order 1 --l-max 9": "m = 4,",
                               }.items():
            self.assertIn(words, launch(command).stderr)
        for command in (f"{wave} --dt 60", f"{wave} --theta 200deg", f"{wave} --mode 2,1 --theta 0.1"):
            self.assertNotIn("warning", launch(command).stderr)

    def test_each_help_has_its_own_example_and_that_runs(self):
        names = re.findall(r"^  (\w+) ", output("--help").split("Subcommands:")[1], re.M)
        self.assertGreater(len(names), 6)
        for name in names:
            example = re.search(f"Example: pnmodes ({name} .*)", output(f"{name} --help"))
            self.assertEqual(launch(example[1], cwd=self.folder).returncode, 0, name)


class Series(Case):
    CASES = ("H_hat --mode 3,3 --order 7", "psi --mode 2,1 --order 7.5", "flux --order 6", "delta --mode 2,2 --order 1")

    def test_sympy_reads_back_two_formats(self):
        for case in self.CASES:
            mathematica = output(f"series --quantity {case} --format mathematica")
            as_python = mathematica.translate(str.maketrans("[]\n", "() ")).replace("^", "**").replace("Pi", "pi")
            as_python = re.sub("Log|Zeta|Sqrt", lambda name: name[0].lower(), as_python)
            want = self.value(case)
            for text in (output(f"series --quantity {case} --format sympy"), as_python):
                got = sympy.sympify(text).subs("v", sympy.Rational(1, 4)).evalf(45)
                self.assertLessEqual(abs(sympy.N(got - want, 45)), 1e-38 * abs(want))

    def test_the_cpp_format_compiles(self):
        source = "#include <cmath>\n#include <complex>\n#include <cstdio>\n#include <numbers>\n"
        calls = ""
        for i, case in enumerate(self.CASES):
            source += f"namespace n{i} {{\n{output(f'series --quantity {case} --format cpp')}}}\n"
            calls += f'std::printf("%.20Lg %.20Lg\\n", std::real(n{i}::series(0.25)), std::imag(n{i}::series(0.25)));'
        program = self.folder / "series"
        subprocess.run([os.environ["CXX"], "-std=c++20", "-Wall", "-Werror", "-xc++", "-", "-o", program],
                       input=f"{source}int main() {{ {calls} }}", text=True, check=True)
        lines = subprocess.check_output([program], text=True).splitlines()
        for case, line in zip(self.CASES, lines, strict=True):
            want = complex(self.value(case))
            self.assertLessEqual(abs(complex(*map(float, line.split())) - want), 3e-16 * abs(want))

    def test_latex_reads_like_the_paper(self):
        self.assertEqual(" ".join(output("series --quantity H_hat --mode 2,1 --order 1.5 --format latex").split()),
                         r"-\frac{1}{3} \, i \, \Bigl( v \\ & - \frac{17}{28} \, {v}^{3} \\ & + \pi \, {v}^{4} \Bigr)")


class Inspirals(Case):
    def test_system_two(self):
        want = reference("inspirals")[1]
        last = rows(f"inspiral {SYSTEM} --years 2")[-1]
        self.assert_close(last["t"], 2 * 31557600, "1e-15")
        self.assert_close(last["phase"], want["end_phase"], "2e-11")
        self.assert_close(rows(f"dephasing {SYSTEM} --years 2")[-1]["orbital"], -2992, "2e-4")

    def test_the_end_is_named_and_the_starts_agree(self):
        masses = "inspiral --model taylor --mass 1e6 --small-mass 10"
        self.assertIn("ISCO after 1 years", launch(f"{masses} --years-to-isco 1").stderr)
        self.assertIn("requested time", launch(f"{masses} --years-to-isco 1 --years 0.5").stderr)
        first = rows(f"{masses} --years-to-isco 1 --digits 20 --points 2")[0]
        self.assert_close(rows(f"{masses} --frequency {first['frequency']}")[-1]["t"], 31557600, "1e-14")

    def test_numpy_loads_both_formats(self):
        for name in ("h.npy", "h.csv"):
            self.assertEqual(output(f"waveform {SYSTEM} --years 0.002 --theta 1 --output {self.folder}/{name}"), "")
        array = numpy.load(self.folder / "h.npy")
        self.assertEqual(array.shape, (6312, 3))
        self.assertTrue(numpy.array_equal(array, numpy.loadtxt(self.folder / "h.csv", delimiter=",", skiprows=1)))
        start = rows("polarizations --model teukolsky --radius 10.6 --theta 1 --l-max 13")[0]
        self.assert_close(array[0, 1], float(start["plus"]) * 14766.250380501249 / 3.085677581491367e25, "1e-8")

    def test_a_failed_write_leaves_nothing(self):
        command = f"waveform {SYSTEM} --model taylor --years 0.01"
        earlier = self.folder / "h.npy"
        earlier.write_text("earlier")
        self.assert_refused(f"{command} --output {earlier}", "cannot write", file_size=10000)
        self.assert_refused(f"{command} --output {self.folder}/missing/h.csv", "No such file")
        self.assert_refused(f"{command} --output {self.folder}/h.txt", ".csv or .npy")
        self.assertEqual((list(self.folder.iterdir()), earlier.read_text()), ([earlier], "earlier"))
        with open(self.folder / "stdout", "w") as file:
            self.assert_refused("modes --v 0.3", "cannot write", file_size=100, stdout=file)

    def test_a_signal_leaves_nothing(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            command = f"waveform {SYSTEM} --model taylor --dt 1 --output {self.folder}/h.csv"
            with start(command, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
                while not list(self.folder.iterdir()) and process.poll() is None:
                    time.sleep(0.01)
                process.send_signal(number)
            self.assertEqual((process.returncode, list(self.folder.iterdir())), (-number, []))

    def test_a_file_keeps_its_permissions_and_a_link_is_followed(self):
        private, link = self.folder / "private.csv", self.folder / "link.csv"
        private.touch(0o600)
        link.symlink_to("later.csv")
        for path in (private, link):
            output(f"waveform {SYSTEM} --model taylor --years 1e-5 --output {path}")
        self.assertEqual((private.stat().st_mode & 0o777, link.is_symlink()), (0o600, True))
        self.assertEqual((self.folder / "later.csv").read_text(), private.read_text())

    def test_starts_beside_a_panel_edge(self):
        for radius in ("17.1366001", "10.14000001", "6.00000001", "10.14 --digits 20"):
            last = rows(f"inspiral --mass 1e6 --small-mass 10 --model taylor --radius {radius}")[-1]
            self.assertEqual(float(last["radius"]), 6)

    def test_warnings_and_refusals(self):
        command = "waveform --model taylor --years 1e-5 --radius 10"
        self.assertNotIn("warning", launch(f"{command} --mass 1e6 --small-mass 10").stderr)
        self.assertIn("above 1e-3", launch(f"{command} --mass 1e6 --small-mass 2000").stderr)
        self.assertIn("aliases", launch(f"{command} --mass 1e6 --small-mass 10 --dt 60 --theta 1").stderr)
        for options, words in {"--mass 0 --small-mass 1": "--mass 0", "--mass 1 --small-mass 2": "small_mass = 2",
                               "--mass 9 --small-mass 1 --dt -1": "--dt -1", "--mass 9": "--small-mass",
                               "--mass 9 --small-mass 1 --distance inf": "--distance inf"}.items():
            self.assert_refused(f"{command} {options}", words)
        self.assert_refused("inspiral --mass 9 --small-mass 1 --radius 5", "ISCO")


class Docs(Case):
    def test_every_command_in_the_docs_runs(self):
        pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
        commands = [line for page in pages for line in re.findall(r"^examples/run (\w[^#\n]*)", page.read_text(), re.M)]
        self.assertGreater(len(commands), 7)
        for command in commands:
            self.assertEqual(launch(command, cwd=self.folder).returncode, 0, command)


class Study(Case):
    def test_the_study_gives_the_table_of_errors_in_the_docs(self):
        subprocess.run([Path(os.environ["PNMODES_EXAMPLES"], "paper_study")], cwd=self.folder, check=True)
        with open(self.folder / "mode_errors.csv") as file:
            table = [f"| {r} | ({l}, {m}) | {' | '.join(errors)} |" for r, l, m, *errors in list(csv.reader(file))[1:]]
        self.assertIn("\n".join(table), (ROOT / "docs" / "accuracy.md").read_text())

    def test_and_so_does_the_study_with_spin(self):
        subprocess.run([Path(os.environ["PNMODES_EXAMPLES"], "spin_study")], cwd=self.folder, check=True)
        for name in ("mode_errors", "flux_errors", "dephasing"):
            with open(self.folder / f"spin_{name}.csv") as file:
                table = [f"| {' | '.join(row)} |" for row in csv.reader(file)]
            self.assertIn("\n".join(table), (ROOT / "docs" / "accuracy.md").read_text())


if __name__ == "__main__":
    unittest.main()
