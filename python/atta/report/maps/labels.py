"""Finds each label a side of its mark, and the least scale at which it has room there."""

import unicodedata
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .content import Label, Map
from .frame import Points

# Pixels for each unit of the frame: a phone's, a printed page's, the usual one, and zoomed in.
SCALES = np.array([0.46, 0.6, 0.75, 0.98, 1.9, 3.8, 7.5, 15, 30, 60])
USUAL = 3
MOST_LABELS = 700
# Of those that are not bold.
MOST_UNZOOMED = 60
SIDES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)])


@dataclass
class PlacedLabel:
    label: Label
    side: tuple[int, int]
    """From its mark, each of −1, 0 and 1, with y down."""
    scale: float

    @property
    def offset(self) -> Points:
        """In pixels, of the text's middle height and its end or middle."""
        gap = (self.label.clearance + 3) * (0.7 if all(self.side) else 1)
        return np.array([self.side[0] * gap, self.side[1] * (gap + font_size(self.label) / 2)])


def font_size(label: Label) -> int:
    return 12 if label.is_bold else 11


def placed_labels(content: Map) -> list[PlacedLabel]:
    labels = content.labels[:MOST_LABELS]
    # Boxes are a middle and half a size at each scale. Bold labels' marks come first, and
    # are covered only by a bold label that has no other room.
    marks = [label for label in labels if label.is_bold]
    boxes = np.full((len(marks) + len(labels), len(SCALES), 4), np.nan)
    for index, mark in enumerate(marks):
        boxes[index, :, :2] = np.outer(SCALES, mark.point)
        boxes[index, :, 2:] = 0.6 * mark.clearance
    placed: list[PlacedLabel] = []
    for label in labels:
        options = [PlacedLabel(label, side, 0) for side in map(tuple, SIDES)]
        own = np.array([_boxes(option) for option in options])
        taken = boxes[: len(marks) + len(placed)]
        first = _first_scales(own, taken, content.frame.size)
        if label.is_bold and first.min() > USUAL:
            first = _first_scales(own, taken[len(marks) :], content.frame.size)
        if not label.is_bold:
            is_late = len(placed) >= len(marks) + MOST_UNZOOMED
            first = np.maximum(first, USUAL + 1 if is_late else USUAL - 1)
        best = int(first.argmin())
        if first[best] == len(SCALES):
            continue
        boxes[len(taken), first[best] :] = own[best, first[best] :]
        options[best].scale = SCALES[first[best]]
        placed.append(options[best])
    return placed


def _boxes(option: PlacedLabel) -> Points:
    text, size = option.label.text, font_size(option.label)
    letters = sum(1.7 if unicodedata.east_asian_width(letter) == "W" else 1 for letter in text)
    half = np.array([letters * size * (0.32 if option.label.is_bold else 0.28) + 1, 0.55 * size])
    middles = np.outer(SCALES, option.label.point) + option.offset + [option.side[0] * half[0], 0]
    return np.hstack([middles, np.tile(half, (len(SCALES), 1))])


def _first_scales(own: Points, taken: Points, size: Points) -> NDArray[np.int64]:
    """For each side, the index of the scale from which on it is free."""
    apart = np.abs(own[:, None, :, :2] - taken[None, :, :, :2])
    blocked = (apart < own[:, None, :, 2:] + taken[None, :, :, 2:]).all(axis=3).any(axis=1)
    blocked |= (own[..., :2] < own[..., 2:]).any(axis=2)
    blocked |= (own[..., :2] + own[..., 2:] > np.outer(SCALES, size)).any(axis=2)
    return np.asarray((blocked * np.arange(1, len(SCALES) + 1)).max(axis=1))
