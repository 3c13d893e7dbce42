"""The names that `from wilfian import ...` gives."""

from wilfian.av import Av
from wilfian.checking import Verdict
from wilfian.engine.formula import Formula
from wilfian.engine.ranking import Sampler
from wilfian.insertion import InsertionAutomaton
from wilfian.output.page import Page, make_page, write_page
from wilfian.permutations import Basis, MeshPattern, Perm, Symmetry
from wilfian.questions.bases import FoundBasis, NotClosed, find_basis
from wilfian.questions.comparing import Comparison, compare
from wilfian.questions.growth import Growth
from wilfian.questions.guessing import Guess, guess, guess_terms
from wilfian.questions.heatmaps import Heatmap
from wilfian.questions.loading import load
from wilfian.questions.plots import Plot, plot
from wilfian.questions.solving import Solution
from wilfian.questions.term_files import read_terms
from wilfian.questions.verifying import verify
from wilfian.schemes import NoSchemeFound, Scheme
from wilfian.sieves import Sieve
from wilfian.specifications import Specification
from wilfian.substitution import Grammar
from wilfian.support.errors import (
    Disagreement,
    InputError,
    Interrupted,
    LimitReached,
    NotApplicable,
    WilfianError,
)
from wilfian.support.limits import Limits, Progress
from wilfian.surveys import Survey, read_survey, survey
from wilfian.trees import GeneratingTree

__all__ = [
    "Av",
    "Basis",
    "Comparison",
    "Disagreement",
    "Formula",
    "FoundBasis",
    "GeneratingTree",
    "Grammar",
    "Growth",
    "Guess",
    "Heatmap",
    "InputError",
    "InsertionAutomaton",
    "Interrupted",
    "LimitReached",
    "Limits",
    "MeshPattern",
    "NoSchemeFound",
    "NotApplicable",
    "NotClosed",
    "Page",
    "Perm",
    "Plot",
    "Progress",
    "Sampler",
    "Scheme",
    "Sieve",
    "Solution",
    "Specification",
    "Survey",
    "Symmetry",
    "Verdict",
    "WilfianError",
    "compare",
    "find_basis",
    "guess",
    "guess_terms",
    "load",
    "make_page",
    "plot",
    "read_survey",
    "read_terms",
    "survey",
    "verify",
    "write_page",
]
