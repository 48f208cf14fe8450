"""Which generations of a run to show. Most of the change happens in the first twenty."""

PAPER_TIMES = (0, 1, 2, 5, 10, 20, 100, 2000)


def snapshot_times(generations: int) -> list[int]:
    """Eight generations, or all if there are fewer: the last, and mostly early ones."""
    wished = dict.fromkeys([generations, *PAPER_TIMES[:-1], 50, 15, 3, 7, 4, 6])
    return sorted([time for time in wished if time <= generations][:8])


def animation_times(generations: int) -> list[int]:
    """Every one of the first 40 generations, then at most 60 more, ever further apart."""
    later = (round(40 * (generations / 40) ** (step / 59)) for step in range(60))
    return sorted({time for time in (*range(40), *later) if time <= generations})
