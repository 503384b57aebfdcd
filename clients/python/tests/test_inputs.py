import os
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pepcert
from cases import DESCENT, UNBOUNDED, Case, scaled
from pepcert import InvalidInput, PepcertWarning, bound


class Methods(Case):
    def test_a_problem_as_text_or_as_a_file_of_any_name(self):
        self.assertWorst(bound(DESCENT, N=3, h=0.5, L=2), 2 / 8)
        for name in ("descent.pep", "no ending", "-N.pep", "-", "μ.txt"):
            Path(name).write_text(DESCENT)
            self.assertWorst(bound(name, h=0.5), 1 / 6)
            self.assertWorst(bound(self.folder / name, h=0.5), 1 / 6)
        self.assertEqual(len(os.listdir()), 5)

    def test_no_file_or_folder_hides_a_built_in_name(self):
        Path("gm").write_text("1.5")
        Path("ogm").mkdir()
        self.assertWorst(bound("gm", N=1.0, time_limit=Fraction(61, 2)), 1 / 6)
        self.assertWorst(bound("./gm"), 1 / 8)
        self.assertWorst(bound("ogm", N=1, time_limit=float("inf")), 1 / 8)
        self.assertEqual(len(pepcert.run("sweep", "ogm", "--vary", "N=1")), 1)

    def test_a_bound_that_is_switched_off_is_not_computed(self):
        self.assertIsNone(bound("fgm", N=2, tight=False).tight)
        self.assertIsNone(bound("fgm", N=2, relaxed=False).relaxed)
        self.assertRaises(InvalidInput, bound, "fgm", N=2, tight=False, relaxed=False)
        self.assertRaises(InvalidInput, pepcert.worst_case, "fgm", N=2, tight=False)
        self.assertRaises(InvalidInput, pepcert.verify, "ogm", N=2, solve="False")
        self.assertRaises(InvalidInput, bound, DESCENT, h=Fraction(10**5000 + 1, 10**5000))

    def test_a_proof_keeps_its_units_and_its_caveat(self):
        self.assertAlmostEqual(pepcert.verify(pepcert.prove([1.5], L=2, R=3, simple=True)).bound, 2 * 9 / 8)
        problem = "u, v = unknown(), unknown()\nassume u == 1.414213562373095*v\nmaximize sqrt(2)*v - u + 1"
        with self.assertWarnsRegex(PepcertWarning, "only with irrational numbers rounded"):
            proof = pepcert.prove(problem)
        with self.assertWarnsRegex(PepcertWarning, "only with irrational numbers rounded"):
            self.assertEqual([proof.only_as_rounded, pepcert.verify(proof).only_as_rounded], [["upper"], ["upper"]])

    def test_strict_rejects_what_holds_only_as_rounded(self):
        exact, rounded = (pepcert.prove([step]).proof for step in ("3/2", "sqrt(2)"))
        self.assertEqual([pepcert.verify(proof, strict=True).valid for proof in (exact, rounded)], [True, False])
        self.assertTrue(pepcert.verify(rounded))

    def test_steps_in_every_form(self):
        # Steps that add up to H have the worst case 1/(4H + 2) where a Huber function is the worst.
        table = [[1, 0], [0.25, 1]]
        Path("steps.csv").write_text("1\n1/4, 1\n")
        for steps in (
            [[1], [Fraction(1, 4), "sqrt(1)"]],
            ((1.0,), (Decimal("0.25"), 1)),
            np.array(table),
            np.array(table, dtype=np.float32),
            np.array([[1, np.nan], [0.25, 1]]),
            np.array([[Fraction(1), 0], [Fraction(1, 4), 1]]),
            [np.array([1]), np.array([0.25, 1])],
            "steps.csv",
        ):
            with self.subTest(steps):
                self.assertWorst(bound(steps), 1 / 11)
        for steps in ([0.5, 1], np.array([0.5, 1]), pd.Series([0.5, 1]), [np.float64(0.5), np.int8(1)]):
            with self.subTest(steps):
                self.assertWorst(bound(steps), 1 / 8)

    def test_a_built_in_method_with_its_setting(self):
        self.assertWorst(bound("gm", N=np.int64(3), step=Fraction(1, 3), L=2, R=3), 18 / 6)
        result = bound("gm", N=2, mu=0.5, measure="distance")
        self.assertWorst(result, 0.5**4)
        self.assertEqual((result.iterate, result.mu, result.relaxed), ("x_2", 0.5, None))
        relaxed = bound([1], relaxed=True)
        self.assertIsNone(relaxed.tight)
        self.assertClose(relaxed.relaxed.value, 1 / 6)
        with self.assertWarnsRegex(PepcertWarning, "cumulative"):
            self.assertWorst(bound([[0.5], [0.5, 1]], cumulative=True), 1 / 8)

    def test_a_path_object_is_never_a_built_in_name(self):
        self.assertRaises(InvalidInput, bound, Path("gm"), N=1)

    def test_paths_follow_the_current_folder(self):
        for h in (1, 2):
            os.mkdir("inner")
            os.chdir("inner")
            Path("problem.pep").write_text(scaled([], h))
            self.assertWorst(bound("problem.pep"), h)
            self.assertWorst(bound(scaled([], 7)), 7)

    def test_what_is_no_method_is_refused(self):
        frame = pd.DataFrame({"k": [1, 2], "h": [1.5, 1.5]})
        for steps in (
            None, 1.5, {1.5}, {"h": 1}, b"gm", frame, [], [True], [1j], [1, np.nan], [1, None, 1], [np.inf],
            np.ones((2, 2)) / 2, np.ones((2, 2, 2)), [[1], [1, 1, 1]], "missing.pep", "adam", "",
        ):
            with self.subTest(steps):
                self.assertRaises(InvalidInput, bound, steps)


class Parameters(Case):
    def test_numbers_arrive_exactly(self):
        chance = random.Random(1)
        problem = scaled(["c = 1"], "1 + 0*c")
        values = [10**30 + 1, Decimal("1E-30"), 1e-7, 1e22, -0.1, np.float32(0.1), np.uint8(7)]
        values += [Fraction(chance.randint(-10**25, 10**25), chance.randint(1, 10**25)) for _ in range(10)]
        values += [chance.uniform(-1, 1) * 10 ** chance.randint(-30, 30) for _ in range(10)]
        for value in values:
            meant = Fraction(str(value.item() if isinstance(value, np.generic) else value))
            self.assertEqual(Fraction(bound(problem, c=value).json["exactParameters"]["c"]), meant)

    def test_a_fraction_stays_exact_in_a_proof(self):
        for proof in (
            pepcert.prove(DESCENT, N=1, h=Fraction(1, 3), simple=True),
            pepcert.prove([Fraction(1, 3)], simple=True),
        ):
            self.assertEqual(Fraction(pepcert.verify(proof).exact["upper"]), Fraction(3, 10))

    def test_lists_rows_and_truths(self):
        problem = scaled(["w = [1]", "W = [[1]]", "twice = false"], "(sum(w) + W[2][1])*(twice ? 2 : 1)")
        result = bound(problem, w=(Fraction(1, 2), "1 - 1/2", 2), W=np.array([[1, 2], [4, 8]]), twice=np.True_)
        self.assertWorst(result, 14)
        self.assertEqual(result.parameters["w"], [0.5, 0.5, 2])
        self.assertRaises(InvalidInput, bound, problem, w=["1, 2"], W=[[1], [2]])

    def test_names_of_flags_are_free_for_a_problem(self):
        self.assertWorst(bound(scaled(["mu = 1", "method = 1"], "mu*method"), mu=2, method=3), 6)

    def test_no_keyword_is_ignored(self):
        for method, keywords in (
            (DESCENT, {"mu": 0.1}),
            (DESCENT, {"h": None}),
            (DESCENT, {"h": float("nan")}),
            (DESCENT, {"h": 1, "set": {"h": 2}}),
            (DESCENT, {"set": "h=2"}),
            ([1], {"h": 1}),
            ([1], {"set": {"h": 1}}),
            ([1], {"step": 1}),
            ([1], {"cumulative": "no"}),
            ([1], {"mu": [0.1]}),
            ("gm", {"N": 2.5}),
        ):
            with self.subTest(keywords):
                self.assertRaises(InvalidInput, bound, method, **keywords)

    def test_a_name_with_two_meanings_goes_in_set(self):
        problem = scaled(["time_limit = 1"], "time_limit")
        self.assertRaises(InvalidInput, bound, problem, time_limit=50)
        self.assertWorst(bound(problem, set={"time_limit": 3}, time_limit=50), 3)
        problem = scaled(["ℓ = 1", "l = 1"], "ℓ + 0*l")
        self.assertRaises(InvalidInput, bound, problem, ℓ=2)
        with self.assertWarns(PepcertWarning):
            self.assertWorst(bound(problem, set={"ℓ": 2}), 2)


class Faults(Case):
    def test_an_error_gives_its_line(self):
        for wrong, right, line, column in (("f = = ", "f = ", 4, 5), ("grad(g,", "grad(f,", 9, 28)):
            for call in (bound, pepcert.prove, pepcert.rate, pepcert.worst_case):
                with self.subTest(call=call, line=line), self.assertRaises(ValueError) as caught:
                    call(DESCENT.replace(right, wrong))
                error = caught.exception
                self.assertEqual((error.code, error.line, error.column), ("invalid", line, column))
                self.assertIn(f"line {line}", str(error))

    def test_a_limit_and_a_stop_have_their_own_classes(self):
        self.assertRaises(pepcert.LimitExceeded, bound, "gm", N=9999)
        slow = "c = 0\nfor i = 1:5000\nfor j = 1:5000\nc = c + 1\nend\nend\n" + UNBOUNDED
        self.assertRaises(pepcert.Stopped, bound, slow, time_limit=0)

    def test_an_answer_that_is_not_optimal_warns_at_the_call(self):
        with self.assertWarnsRegex(PepcertWarning, "unbounded") as caught:
            tight = bound(UNBOUNDED).tight
        self.assertEqual((tight.status, tight.upper, caught.filename), ("unbounded", None, __file__))

    def test_a_hidden_assumption_warns(self):
        problem = "C = indicator()\nx = point()\ng = subgrad(C, x)\nassume norm(x)^2 <= 1\nmaximize norm(x)^2"
        with self.assertWarnsRegex(PepcertWarning, "line 3"):
            self.assertEqual([own.line for own in bound(problem).assumptions], [3])

    def test_what_the_reader_infers_warns(self):
        Path("log.csv").write_text("k,h,loss\n1,0.5,3\n2,0.5,2\n")
        with self.assertWarnsRegex(PepcertWarning, "loss"):
            self.assertWorst(bound("log.csv"), 1 / 6)
