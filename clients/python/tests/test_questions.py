import json
import math
import os
import pickle
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pepcert
from cases import DESCENT, UNBOUNDED, Case, scaled
from pepcert import InvalidInput, PepcertWarning, optimize, prove, sweep, verify


def value_at(formula, N):
    return eval(formula.replace("^", "**"), {"N": Fraction(N)})


class Claims(Case):
    def test_a_claim_is_proved_and_verified(self):
        theorem = prove(DESCENT, claim="1/(4*N*h + 2)", for_all="0 < h <= 1", N=1)
        self.assertEqual((bool(theorem), theorem.for_all, theorem.from_), (True, ["0 < h <= 1"], None))
        verdict = verify(theorem, strict=True)
        self.assertEqual((bool(verdict), verdict.claim, verdict.for_all), (True, "1/(4*N*h + 2)", ["0 < h <= 1"]))

    def test_a_refuted_claim_has_an_instance_and_no_proof(self):
        with self.assertWarns(PepcertWarning):
            result = prove(DESCENT, claim="1/(4*N*h + 3)", for_all=["0 < h <= 1"], from_=2)
        self.assertEqual((bool(result), result.status, result.proof), (False, "refuted", None))
        N, h = (Fraction(result.counterexample.set[name]) for name in "Nh")
        self.assertEqual(N, 2)
        self.assertAlmostEqual(verify(result.instance).lower, float(1 / (4 * N * h + 2)))

    def test_nothing_about_a_claim_is_ignored(self):
        for keywords in ({"for_all": ["h > 0"]}, {"claim": 1, "simple": True}, {"claim": 1, "for_all": [1]}):
            self.assertRaises(InvalidInput, prove, DESCENT, **keywords)
        self.assertRaises(InvalidInput, prove, [1.5], claim=1)
        self.assertRaisesRegex(InvalidInput, 'for_all="h', prove, DESCENT, claim="1/h", for_all="0 <= h <= 1", N=1)


class Proofs(Case):
    def test_a_proof_is_checked_in_every_form(self):
        proof = prove(DESCENT, N=1, h=1.5, simple=True)
        self.assertEqual((bool(proof), proof.status, proof.upper, proof.lower), (True, "proved", 1 / 8, 1 / 8))
        self.assertEqual(os.listdir(), [])
        proof.save("proof.json")
        for form in (proof, "proof.json", Path("proof.json"), proof.proof, json.loads(proof.proof)):
            verdict = verify(form)
            self.assertEqual((bool(verdict), verdict.rigour, verdict.bound), (True, "exact", 1 / 8))
        explanation = pepcert.explain("proof.json")
        self.assertEqual(explanation.bound, "1/8")
        explanation.save("proof.tex")
        self.assertRegex(Path("proof.tex").read_text(), r"frac\{1\}\{8\}|frac18")

    def test_a_notebook_shows_a_theorem_typeset(self):
        proof = prove([1.5], simple=True)
        theorem, whole = proof._repr_markdown_(), pepcert.explain(proof)._repr_markdown_()
        self.assertRegex(theorem, r"(?s)\$.*\\le \\frac\{1\}\{8\}.*\$")
        self.assertTrue(whole.startswith(theorem + "\n"))
        self.assertRegex(pepcert.rate(pepcert.example("halpern"), order=2)._repr_markdown_(), r"frac\{4\}\{\(N")

    def test_a_forged_proof_is_false(self):
        forged = json.loads(prove([1.5]).proof)
        forged["upper"]["bound"] = Fraction(1, 9)
        verdict = verify(forged)
        self.assertEqual((bool(verdict), verdict.valid, verdict.bound), (False, False, None))
        self.assertIn(False, [check.passed for check in verdict.checks])
        self.assertRaises(InvalidInput, pepcert.explain, forged)
        for nonsense in ("{", {}, 3, DESCENT, pepcert.bound([1])):
            self.assertRaises(InvalidInput, verify, nonsense)

    def test_no_proof_is_false_and_cannot_be_saved(self):
        with self.assertWarns(PepcertWarning):
            proof = prove(UNBOUNDED)
        self.assertEqual((bool(proof), proof.proof, proof._repr_markdown_()), (False, None, None))
        self.assertRaises(InvalidInput, proof.save, "proof.json")
        self.assertRaises(InvalidInput, verify, proof)
        self.assertEqual(os.listdir(), [])

    def test_the_certificates_of_the_paper(self):
        verdict = verify("gm", N=2, step=Fraction(1, 2), L=3, solve=False)
        self.assertEqual(verdict.rigour, "numerical")
        self.assertClose(verdict.bound, 3 / 6)
        self.assertTrue(verify("ogm", all=True))

    def test_a_rate(self):
        # Lieder, On the convergence rate of the Halpern-iteration.
        Path("halpern.pep").write_text(pepcert.example("halpern"))
        rate = pepcert.rate("halpern.pep")
        self.assertEqual((bool(rate), rate.order, rate.constant, rate.from_, rate.rho), (True, 2, 4, 1, None))
        self.assertEqual([value_at(rate.formula, N) for N in (1, 9)], [1, Fraction(4, 100)])
        self.assertEqual((verify(rate).formula, pepcert.explain(rate).bound), (rate.formula, rate.formula))
        self.assertEqual(pickle.loads(pickle.dumps(rate)), rate)

    def test_a_rate_in_symbols(self):
        rate = pepcert.rate(pepcert.example("gradient-descent"), for_all="L > 0")
        self.assertEqual((rate.for_all, rate.order, rate.constant), (["L > 0"], 1, None))
        # Drori and Teboulle's L/(4N + 2).
        self.assertEqual(value_at(rate.formula.replace("L", "3"), 1), Fraction(1, 2))

    def test_the_choices_of_a_rate(self):
        descent = pepcert.example("gradient-descent")
        self.assertEqual([pepcert.rate(descent, simple=own).constant for own in (None, True)], [0.25, 0.5])
        # The iterates shrink by rho, so their squares shrink by its square.
        opening = "param N = 2\nparam {0} = 1/2\nx = point()\nassume norm(x)^2 <= 1\n"
        shrinking = opening + "for k = 1:N\nx = {0}*x\nend\nmaximize norm(x)^2"
        self.assertEqual(pepcert.rate(shrinking.format("q"), rho=Fraction(3, 4)).rho, 0.75)
        self.assertEqual(pepcert.rate(shrinking.format("rho"), rho=0.25).rho, 0.0625)
        self.assertEqual(pepcert.rate(shrinking.format("rho"), rho=0.5, set={"rho": 0.25}).rho, 0.5)
        self.assertRaises(InvalidInput, pepcert.rate, descent, rho=1)

    def test_no_rate(self):
        with self.assertWarns(PepcertWarning):
            rate = pepcert.rate(DESCENT, h=3, order="linear", history=0)
        self.assertEqual((bool(rate), rate.status, rate.formula), (False, "none", None))
        for steps in ([1.5], "gm"):
            self.assertRaises(InvalidInput, pepcert.rate, steps)

    def test_saving_keeps_links_and_modes(self):
        proof = prove([1])
        Path("kept.json").touch(0o600)
        os.symlink("kept.json", "link.json")
        proof.save("link.json")
        self.assertEqual((Path("kept.json").read_text(), os.stat("kept.json").st_mode & 0o777), (proof.proof, 0o600))
        self.assertRaises(FileNotFoundError, proof.save, "missing/proof.json")
        for name in ("proof.pdf", "."):
            self.assertRaises(InvalidInput, proof.save, name)
        self.assertEqual(sorted(os.listdir()), ["kept.json", "link.json"])


class WorstCases(Case):
    def test_the_case_of_a_problem_follows_its_method(self):
        case = pepcert.worst_case(DESCENT, N=1, label="a < b")
        self.assertClose(case.value, 1 / 6)
        start = next(sample for sample in case.samples["f"] if sample.x == case.vectors["x[0]"])
        np.testing.assert_allclose(case.vectors["x[1]"], np.subtract(start.x, start.g), atol=1e-7)
        self.assertIn("a < b", "".join(ElementTree.fromstring(case._repr_svg_()).itertext()))
        Path("<b>.pep").write_text(DESCENT)
        shown = pepcert.worst_case("<b>.pep", N=1)._repr_html_()
        self.assertRegex(shown, r'^<img src="data:image/svg[^<>]*><pre>[^<>]*&lt;b&gt;.pep[^<>]*</pre>$')
        case.figure.save("case.svg")
        self.assertEqual(Path("case.svg").read_text(), case.figure._repr_svg_())

    def test_the_case_of_a_table(self):
        case = pepcert.worst_case(np.array([1.5]), plot=False)
        self.assertEqual(([own.kind for own in case.functions], case.figure), (["huber", "quadratic"], None))
        self.assertClose(case.values[-1], 1 / 8)
        self.assertRaises(InvalidInput, pepcert.worst_case, [1.5], plot="case.svg")


class Sweeps(Case):
    def test_a_sweep_goes_into_pandas(self):
        found = sweep(DESCENT, {"N": range(1, 3), "h": [Fraction(1, 3), "1 - 1/2", 1e-2]}, L=2)
        table = pd.DataFrame(found)
        self.assertEqual(list(table.columns)[:6], ["N", "h", "upper", "lower", "status", "evidence"])
        np.testing.assert_allclose(table.h, [1 / 3, 1 / 2, 1e-2] * 2)
        np.testing.assert_allclose(table.upper, 2 / (4 * table.N * table.h + 2), rtol=2e-6)
        self.assertTrue(found.to_pandas().equals(table))
        self.assertEqual(found.points[0].checked.upper, found[0]["checked_upper"])
        self.assertTrue(ElementTree.fromstring(found._repr_svg_()).tag.endswith("svg"))

    def test_a_guess(self):
        for values in (np.arange(1, 7), "1:6"):
            found = sweep("gm", {"N": values}, guess=True, plot=False)
            self.assertEqual((len(found), value_at(found.guess.formula, 100)), (6, Fraction(1, 402)))
        self.assertIsNone(sweep([1], {"mu": [0, 0.5]}, measure="distance").guess)

    def test_rates_with_a_parameter_called_rho(self):
        problem = "param N = 2\nparam rho = 1\nx = point()\nassume norm(x)^2 <= 1\nT = lipschitz(rho)\n" \
            "xs = fixed_point(T)\ny = xs + x\nfor k = 1:N\ny = T(y)\nend\nmaximize norm(y - xs)^2"
        (row,) = sweep(problem, {"rho": [0.5]}, rate=True, order="linear")
        self.assertEqual((row["param_rho"], row["status"], "rho" in row), (0.5, "proved", False))
        self.assertClose(row["result_rho"], 0.25)

    def test_a_point_that_is_refused_keeps_its_row(self):
        with self.assertWarnsRegex(PepcertWarning, "1 of 2"):
            found = sweep(scaled(["c = 1"], "1/c"), {"c": [0, 2]})
        self.assertEqual([point.status for point in found.points], ["error", "optimal"])
        self.assertEqual((found.points[0].error.line, found[0]["upper"], found[1]["error"]), (4, None, None))

    def test_a_faulty_grid_is_refused(self):
        for vary in (None, {}, ["N"], {"N": []}, {"N": 3}, {"M": [1]}, {"h": ["1,2"]}):
            with self.subTest(vary):
                self.assertRaises(InvalidInput, sweep, DESCENT, vary)


class Searches(Case):
    def test_tuning(self):
        # One step's worst case is max(1/(4h + 2), (1 - h)²/2).
        best = optimize(DESCENT, tune="h", N=1, starts=1)
        self.assertEqual((best.status, best.tuned), ("optimal", {"h": 1.5}))
        self.assertClose(best.start, 1 / 6)
        self.assertWorst(pepcert.bound(DESCENT, **best.set), 1 / 8)
        held = optimize(DESCENT, {"h": (None, Fraction(4, 3))}, N=1, starts=1)
        self.assertClose(held.value, 3 / 22)
        for tune in (None, 3, {"h": 2}, ["step"]):
            self.assertRaises(InvalidInput, optimize, DESCENT, tune)

    def test_tuning_a_rate(self):
        # The step 2/(L + μ) contracts the squared distance by ((L − μ)/(L + μ))² (Polyak).
        problem = DESCENT.replace("(L)", "(L, 1/3)").replace("f(x[N]) - f(xs)", "norm(x[N] - xs)^2")
        best = optimize(problem, {"h": (0, 2)}, rate=True, order="linear", history=0, starts=1)
        self.assertAlmostEqual(best.value, 1 / 4, places=3)
        self.assertAlmostEqual(best.tuned["h"], 3 / 2, places=3)

    def test_designing_steps(self):
        # Kim and Fessler's θ_2, with the bound 1/(2θ²).
        theta = (1 + math.sqrt(1 + 8 * ((1 + math.sqrt(5)) / 2) ** 2)) / 2
        best = optimize(N=2)
        self.assertClose(best.value, 1 / (2 * theta**2))
        self.assertWorst(pepcert.bound(best.steps), best.value)
        self.assertAlmostEqual(optimize(np.array([1.2]), family="schedule", N=1, starts=1).steps[0][0], 1.5, places=4)


class Wording(Case):
    def test_reports_name_keywords_and_no_flag(self):
        self.assertIn("Call prove for an exact proof.", pepcert.bound(DESCENT, N=1).text)
        tuned = optimize(DESCENT, {"h": (0, 2)}, N=1, starts=1)
        self.assertIn('set={"', tuned.text)
        with self.assertWarns(PepcertWarning):
            unbounded = pepcert.bound([1], measure="distance", initial="value")
        self.assertIn('Give mu, or initial="distance".', unbounded.text)
        for result in (tuned, unbounded, optimize(N=1), pepcert.bound([1]), prove(DESCENT, N=1)):
            self.assertNotRegex(repr(result), "--[a-z]")

    def test_errors_and_notes_do_too(self):
        self.assertRaisesRegex(InvalidInput, "add tight=True", optimize, N=2, starts=2)
        self.assertRaisesRegex(InvalidInput, "^up_to is .* add plot=True$", pepcert.rate, DESCENT, up_to=3)
        self.assertRaisesRegex(InvalidInput, "add --tight", pepcert.run, "optimize", "-N", 2, "--starts", 2)


class Others(Case):
    def test_the_figure_of_a_rate(self):
        halpern = pepcert.example("halpern")
        self.assertIsNone(pepcert.rate(halpern).figure)
        drawn = pepcert.rate(halpern, plot=True, up_to=3, label="Halpern")
        words = list(ElementTree.fromstring(drawn.figure.svg).itertext())
        self.assertLessEqual({"Halpern", "tight worst case", "proved for every N ≥ 1"}, set(words))
        self.assertTrue(verify(drawn))

    def test_any_command(self):
        self.assertClose(pepcert.run("compare", "gm", "-N", 2, "--step", Fraction(1, 2))[0]["upper"], 1 / 6)
        self.assertRaises(InvalidInput, pepcert.run, "nonsense")

    def test_the_gallery(self):
        self.assertIn("fista", pepcert.examples())
        self.assertWorst(pepcert.bound(pepcert.example("fista"), N=2), 1 / 8)

    def test_a_result_shows_the_report(self):
        self.assertRegex(repr(pepcert.bound(DESCENT, N=1)), r"≤ 0\.166666[67]")
        narrowed = pepcert.bound("ogm", N=1, mu=0.1)
        self.assertIn(narrowed.notes[0], repr(narrowed))
