"""A pytest plugin: property-based tests try the same few examples at every run."""

from contextlib import suppress

with suppress(ModuleNotFoundError):  # the notebooks need only pytest and nbval
    from hypothesis import settings

    settings.register_profile(
        "seeded", derandomize=True, deadline=None, database=None, max_examples=60
    )
    settings.load_profile("seeded")
