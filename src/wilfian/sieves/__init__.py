"""Counts by occurrences of classical patterns, as signed sums of classes (docs/sieves.md)."""

from wilfian.sieves.sieve import Sieve, Summand

__all__ = ["Sieve", "Summand"]
