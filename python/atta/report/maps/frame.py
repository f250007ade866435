"""From coordinates to a map's own units, which are pixels at its usual size."""

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]
"""The last axis is x and y, or longitude and latitude."""

WIDTH = 880
MARGIN = 0.075
# Mercator's projection never reaches a pole.
HIGHEST_LATITUDE = 84


class Frame:
    """Holds all the points. Geographic ones are in Mercator's projection, with north up."""

    def __init__(self, points: Points, is_geographic: bool) -> None:
        self.is_geographic = is_geographic
        self.middle_longitude = _middle_longitude(points[:, 0]) if is_geographic else 0.0
        flat = self._flattened(self._near(points))
        low, high = flat.min(axis=0), flat.max(axis=0)
        span = np.maximum(high - low, 1e-9 * np.abs(high).max())
        span = np.maximum(span, 0.02 if is_geographic else 0) if span.any() else np.ones(2)
        self.size = np.array([WIDTH, np.clip(WIDTH * span[1] / max(span[0], 1e-300), 380, 760)])
        self.size = self.size.round()
        self.scale = float((1 - 2 * MARGIN) / (span / self.size).max())
        self._centre = (low + high) / 2

    def place(self, points: Points) -> Points:
        return self.project(self._near(points))

    def project(self, points: Points) -> Points:
        """Takes longitudes as they are, so that a coast stays in one piece."""
        placed: Points = (self._flattened(points) - self._centre) * [self.scale, -self.scale]
        return placed + self.size / 2

    def _near(self, points: Points) -> Points:
        if not self.is_geographic:
            return points
        turns = np.round((points[..., :1] - self.middle_longitude) / 360)
        return np.concatenate([points[..., :1] - 360 * turns, points[..., 1:]], axis=-1)

    def _flattened(self, points: Points) -> Points:
        if not self.is_geographic:
            return points
        latitudes = np.radians(points[..., 1].clip(-HIGHEST_LATITUDE, HIGHEST_LATITUDE))
        return np.stack([points[..., 0], np.degrees(np.arcsinh(np.tan(latitudes)))], axis=-1)


def _middle_longitude(longitudes: Points) -> float:
    """Opposite the widest gap, so that a network across the date line is not torn."""
    ordered = np.sort(longitudes % 360)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    return float((ordered[gaps.argmax()] + gaps.max() / 2) % 360 - 180)
