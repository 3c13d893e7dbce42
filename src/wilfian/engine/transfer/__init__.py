"""Residual states, which count every finitely based class (docs/transfer.md)."""

from typing import TYPE_CHECKING

from wilfian.engine.transfer.counter import TransferCounter, transfer_images
from wilfian.engine.transfer.state_growth import StateGrowth
from wilfian.support.lazy import lazy_modules

__all__ = ["StateGrowth", "TransferCounter", "transfer_images"]

if not TYPE_CHECKING:
    __getattr__ = lazy_modules(__name__, "wilfian.transfer")
