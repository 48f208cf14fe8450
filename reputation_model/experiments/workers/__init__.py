"""Running an experiment on threads, processes or a Dask cluster."""
