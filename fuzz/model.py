"""Older homes of names that have moved."""

from touchstone.testing.generator import decimals
from touchstone.testing.model import POWERS, meaning

from .liberties import models

__all__ = ["POWERS", "decimals", "meaning", "models"]
