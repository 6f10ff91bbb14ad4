"""The rules of a battle as plain values, and the states in which it is still being fought."""

from collections.abc import Iterator
from typing import Any, NamedTuple

NEVER = 2**62  # a deficit that no fleet can reach
NO_SURRENDER = (NEVER, NEVER)


def length(totals: range) -> int:
    """Unlike len, this works past 2**31 where an index has 32 bits, as in a browser."""
    return max(0, totals.stop - totals.start)


class Rules(NamedTuple):
    """Checked rules. Effectiveness is a pair of coprime integers, so that it is exact."""

    alpha: int = 1
    beta: int = 1
    red_break: int = 0
    blue_break: int = 0
    deficits: tuple[int, int] = NO_SURRENDER  # at which red gives up, and at which blue does

    @property
    def equal_ships(self) -> bool:
        return self.alpha == self.beta

    @property
    def equal_sides(self) -> bool:
        """Whether the sides are alike, but perhaps in when they surrender."""
        return self.equal_ships and self.red_break == self.blue_break

    @property
    def symmetric(self) -> bool:
        return self.equal_sides and self.deficits[0] == self.deficits[1]

    @property
    def band(self) -> int:
        """The most undecided leads that can go with one total: the mean of the two deficits."""
        return sum(self.deficits) // 2

    def mirrored(self) -> "Rules":
        """The same rules with the colours exchanged."""
        return Rules(self.beta, self.alpha, self.blue_break, self.red_break, self.deficits[::-1])

    def for_start(self, red: int, blue: int) -> "Rules":
        """These rules, less surrender if a breakpoint always comes first from (red, blue)."""
        k, m = self.deficits
        can_surrender = blue - self.red_break > k or red - self.blue_break > m
        return self if can_surrender else self._replace(deficits=NO_SURRENDER)

    def red_has_lost(self, red: Any, blue: Any) -> Any:
        """For integers or arrays. Breakpoints are tested before surrender."""
        is_behind = blue - red >= self.deficits[0]
        return (red <= self.red_break) | ((blue > self.blue_break) & is_behind)

    def blue_has_lost(self, red: Any, blue: Any) -> Any:
        return self.mirrored().red_has_lost(blue, red)

    def is_over(self, red: Any, blue: Any) -> Any:
        return self.red_has_lost(red, blue) | self.blue_has_lost(red, blue)

    def live_reds(self, total: int, red: int, blue: int) -> tuple[int, int]:
        """The half-open range of r for which (r, total - r) is undecided and within (red, blue)."""
        k, m = self.deficits
        low = max(self.red_break + 1, total - blue, (total - k) // 2 + 1)
        high = min(red + 1, total - self.blue_break, (total + m + 1) // 2)
        return low, high

    def totals(self, red: int, blue: int) -> range:
        """Every r + b at which a state within (red, blue) can be undecided, ascending."""
        if red <= self.red_break or blue <= self.blue_break:
            return range(0)
        behind, ahead = self.deficits[0] - 1, self.deficits[1] - 1  # the furthest that red can be
        first_red, first_blue = self.red_break + 1, self.blue_break + 1
        first = max(first_red, first_blue - behind) + max(first_blue, first_red - ahead)
        return range(first, min(red, blue + ahead) + min(blue, red + behind) + 1)

    def width(self, red: int, blue: int) -> int:
        """The most undecided states within (red, blue) that share one value of r + b."""
        return max(0, min(red - self.red_break, blue - self.blue_break, self.band))

    def diagonals(self, totals: range, red: int, blue: int) -> Iterator[tuple[int, int, int, bool]]:
        """Each total, its range of undecided r, and whether red has lost just below that range."""
        previous_low = self.live_reds(totals.start - 1, red, blue)[0]
        for total in totals:
            low, high = self.live_reds(total, red, blue)
            if low < high:
                yield total, low, high, low == previous_low
            previous_low = low
