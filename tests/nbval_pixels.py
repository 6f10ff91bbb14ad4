"""A pytest plugin that has nbval compare each picture with the stored one, pixel by pixel.

No tolerance spans two versions of Matplotlib and still sees a lost label, so only pictures from
one version are compared. If they cannot be, or if they differ and come from two platforms, the
text form alone decides. With REQUIRE_PIXELS set, as it is in CI, both cases fail.
"""

import base64
import io
import os
from collections import Counter
from typing import NamedTuple

import numpy as np
import pytest
from nbval.plugin import IPyNbCell
from PIL import Image

LEVELS = 2  # of 255, by which ARM and x86-64 round an edge differently


class Picture(NamedTuple):
    image: Image.Image
    shown_at: tuple  # its width and height on the page

    @property
    def drawer(self):
        """As the book's style writes it: "Matplotlib ... with FreeType ... on linux x86_64"."""
        return self.image.info.get("Software", "unknown software")

    @property
    def libraries(self):
        return self.drawer.partition(" on ")[0]


def pictures(outputs):
    found = []
    for out in outputs:
        if png := out.get("data", {}).get("image/png"):
            size = out.get("metadata", {}).get("image/png", {})
            found.append(Picture(opened(png), (size.get("width"), size.get("height"))))
    return found


def opened(png):
    try:
        return Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA")
    except (OSError, ValueError):  # a damaged picture, which no known software drew
        return Image.new("RGBA", (1, 1))


def match(stored, new):
    if (stored.image.size, stored.shown_at) != (new.image.size, new.shown_at):
        return False
    return np.abs(np.asarray(stored.image, np.int16) - np.asarray(new.image)).max() <= LEVELS


def has_changed(stored, new):
    """Whether they differ, and neither a library nor the platform can be the cause."""
    return stored.drawer == new.drawer and not match(stored, new)


def doubt(stored, new):
    """Why the pixels do not confirm an unchanged picture, if they do not."""
    drawers = f"stored by {stored.drawer}, but drawn here by {new.drawer}"
    if stored.libraries != new.libraries:
        return f"The pixels cannot be compared: {drawers}."
    return "" if match(stored, new) else f"The pixels differ between platforms: {drawers}."


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield  # nbval's own comparison, which includes the text form
    if isinstance(item, IPyNbCell) and item.options["check"]:
        before, after = pictures(item.cell.outputs), pictures(item.test_outputs)
        if len(before) != len(after) or any(map(has_changed, before, after)):
            item.raise_cell_error("Cell outputs differ")
        for reason in map(doubt, before, after):
            if reason and os.environ.get("REQUIRE_PIXELS"):
                raise Unconfirmed(reason)
            item.user_properties.append(("picture", reason))
    return result


class Unconfirmed(AssertionError):
    """The text form matches, but the pixels were required to."""


def pytest_terminal_summary(terminalreporter):
    passed = terminalreporter.getreports("passed")
    noted = [pair for report in passed for pair in report.user_properties]
    counts = Counter(reason for name, reason in noted if name == "picture")
    if same := counts.pop("", 0):
        terminalreporter.line(f"Figures whose pixels match: {same}")
    for reason, count in counts.items():
        line = f"Figures compared by their text form alone: {count}. {reason}"
        terminalreporter.line(line, yellow=True)
