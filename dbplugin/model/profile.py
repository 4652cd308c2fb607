"""For each step, the best window that ends there, held as runs."""

from typing import Literal, NamedTuple

import numpy as np

from dbplugin.model.contacts import Flags, Integers, Steps

Goal = Literal["min", "max"]


class Optimum(NamedTuple):
    value: int | None
    failing: tuple[int, int] | None
    """The earliest window that shows why the value is not better."""


class Profile(NamedTuple):
    """Run i lasts from first[i] until the next. Its length at step t is value[i] + slope[i]·(t − first[i]).

    The slope is 1 while the best window keeps its start, and 0 otherwise. A length of 0 says that
    no window passes.
    """

    first: Steps
    value: Integers
    slope: Integers
    last_step: int

    @classmethod
    def of(cls, first: Steps, value: Integers, growing: Flags, last_step: int) -> "Profile":
        """Drop the empty runs, and join those that only continue the one before."""
        real = first < np.append(first[1:], last_step + 1)
        first, value, slope = first[real], value[real], (growing & (value > 0))[real].astype(np.int64)
        new = np.ones(len(first), np.bool_)
        new[1:] = (slope[1:] != slope[:-1]) | (value[1:] != value[:-1] + slope[:-1] * np.diff(first))
        return cls(first[new], value[new], slope[new], last_step)

    @classmethod
    def of_lengths(cls, first_step: int, lengths: Integers) -> "Profile":
        """From one length for each step."""
        rising = np.diff(lengths) == 1
        steps = first_step + np.arange(len(lengths))
        return cls.of(steps, lengths, np.append(rising, False) | np.append(False, rising), int(steps[-1]))

    @classmethod
    def constant(cls, first_step: int, last_step: int, value: int, slope: int = 0) -> "Profile":
        return cls(np.array([first_step]), np.array([value]), np.array([slope]), last_step)

    @property
    def last(self) -> Steps:
        return np.append(self.first[1:] - 1, self.last_step)

    def lengths(self) -> Integers:
        """One for each step."""
        repeats = self.last - self.first + 1
        steps = np.arange(self.first[0], self.last_step + 1)
        at_zero: Integers = np.repeat(self.value - self.slope * self.first, repeats)
        return at_zero + np.repeat(self.slope, repeats) * steps

    def length_at(self, step: int) -> int:
        run = np.searchsorted(self.first, step, side="right") - 1
        return int(self.value[run] + self.slope[run] * (step - self.first[run]))

    def start_at(self, step: int) -> int | None:
        """The first step of the best window that ends at `step`. It never falls as `step` rises."""
        length = self.length_at(step)
        return step - length + 1 if length else None

    def then(self, later: "Profile", step: int) -> "Profile":
        """This profile before `step`, and `later` from there on."""
        kept = np.searchsorted(self.first, step)
        run = np.searchsorted(later.first, step, side="right") - 1
        first = np.concatenate([self.first[:kept], [step], later.first[run + 1 :]])
        value = np.concatenate([self.value[:kept], [later.length_at(step)], later.value[run + 1 :]])
        return self.of(
            first, value, np.concatenate([self.slope[:kept], later.slope[run:]]) > 0, later.last_step
        )

    def optimum(self, goal: Goal) -> Optimum:
        """The parameter's value: the length that suits every step."""
        first_step, last = int(self.first[0]), self.last
        step_count = self.last_step - first_step + 1
        if goal == "min":
            # Where nothing passes, the window from the first step has failed, so a longer one is needed.
            peak = np.where(
                self.value == 0, last - first_step + 2, self.value + self.slope * (last - self.first)
            )
            run = peak.argmax()
            end = int(last[run] if self.slope[run] or not self.value[run] else self.first[run])
            value = int(peak[run])
            return Optimum(
                value if value <= step_count else None, (end - value + 2, end) if value > 1 else None
            )
        # A window that reaches back to the first step has not failed.
        lowest_at = np.where(self.slope == 0, np.maximum(self.first, first_step + self.value), self.first)
        limiting = (lowest_at <= last) & (lowest_at - self.value >= first_step)
        if not limiting.any():
            return Optimum(step_count, None)
        run = np.where(limiting, self.value, step_count).argmin()
        return Optimum(int(self.value[run]), (int(lowest_at[run] - self.value[run]), int(lowest_at[run])))
