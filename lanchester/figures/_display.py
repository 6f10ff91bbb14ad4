"""How a notebook shows a figure: as a sharp picture, and as text for nbval to compare."""

import base64
import math
import platform
import struct
import sys
from typing import Any

import matplotlib as mpl
from matplotlib import ft2font
from matplotlib.figure import Figure

from lanchester._describe.figure import describe

_DPI = 200  # sharp on a dense screen; the PDF has its own, vector, copy
_PIXELS = 8e6  # a larger figure is drawn less finely
# Pixels are compared only between pictures from the same Matplotlib and FreeType.
_SOFTWARE = (
    f"Matplotlib {mpl.__version__} with FreeType {ft2font.__freetype_version__} "
    f"on {sys.platform} {platform.machine()}"
)


def show_figures_inline() -> None:
    """Override the kernel's backend and its InlineBackend settings. A script is left alone."""
    shell: Any = "IPython" in sys.modules and sys.modules["IPython"].get_ipython()
    if not hasattr(shell, "kernel"):
        return
    from matplotlib_inline.backend_inline import set_matplotlib_close, set_matplotlib_formats

    shell.enable_matplotlib("inline")
    set_matplotlib_close(True)
    set_matplotlib_formats()
    shell.display_formatter.formatters["image/png"].for_type(Figure, _picture)
    # Not a formatter, which the inline backend would wipe whenever it is configured.
    Figure._repr_pretty_ = lambda figure, printer, _: printer.text(describe(figure))  # type: ignore[attr-defined]


def _picture(figure: Figure) -> tuple[str, dict[str, int]] | None:
    """A PNG, and the size at which to show it."""
    from IPython.core.pylabtools import print_figure

    area = math.prod(figure.get_size_inches())
    dpi = min(_DPI, max(figure.dpi, math.sqrt(_PIXELS / max(area, 1))))
    png = print_figure(figure, dpi=dpi, metadata={"Software": _SOFTWARE})
    if png is None:  # an empty figure
        return None
    width, height = (round(size * figure.dpi / dpi) for size in struct.unpack(">ii", png[16:24]))
    return base64.b64encode(png).decode(), {"width": width, "height": height}
