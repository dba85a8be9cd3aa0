"""The folder that `lcgrand run` puts on PYTHONPATH."""
