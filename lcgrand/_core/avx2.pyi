from lcgrand._core.baseline import *  # noqa: F403
