"""Here, and not at the top level, since the notebooks need only pytest and nbval."""

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")
