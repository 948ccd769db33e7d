"""The methods of definite summation."""


class DefiniteSumMethods:
    """Shared by rational functions and hypergeometric terms."""
