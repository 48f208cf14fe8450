"""The Mesa model's dynamics on arrays, compiled by Numba, for one run or many at once."""
