"""Prints Markdown tables."""

import statistics
from collections.abc import Sequence


def medians(rows: Sequence[Sequence[float]]) -> list[float]:
    """Of each column."""
    return [statistics.median(row[column] for row in rows) for column in range(len(rows[0]))]


def rate_text(rate: float) -> str:
    return f"{float(f'{rate:.3g}'):,.0f}" if rate else "-"


def ratio_text(rate: float, other: float) -> str:
    return f"{rate / other:.2f}x" if rate and other else "-"


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def print_heading(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    print_row(*cells)
    print_row("---", *["---:"] * (len(cells) - 1))
