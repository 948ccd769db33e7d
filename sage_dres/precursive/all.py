"""The public names of this subpackage."""

__all__: list[str] = []
