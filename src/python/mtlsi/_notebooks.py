"""A call in a notebook, where whatever is printed stays on the page."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from mtlsi._errors import MtlsiWarning

_on_the_page: set[str] = set()


def is_running() -> bool:
    """Return whether this Python is the kernel of Jupyter, Quarto, Colab or an editor's notebook."""
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    return get_shell is not None and hasattr(get_shell(), "kernel")


@contextmanager
def recording(raised: Sequence[MtlsiWarning]) -> Iterator[None]:
    """Record which of the warnings reach the page. Many notebooks filter all, and then the findings must bring them."""
    if not is_running():
        yield
        return
    with warnings.catch_warnings(record=True) as passed:
        yield
    _on_the_page.difference_update(map(str, raised))
    for one in passed:
        warnings.showwarning(one.message, one.category, one.filename, one.lineno)
        _on_the_page.add(str(one.message))


def warning_lines(raised: Sequence[MtlsiWarning]) -> list[str]:
    """Return what follows the findings: each warning, or only its code if the page has it already."""
    lines = [f"warning: {warning}" for warning in raised if str(warning) not in _on_the_page]
    codes = [warning.code for warning in raised if str(warning) in _on_the_page]
    return [*lines, f"Warnings were shown with the call: {', '.join(codes)}"] if codes else lines
