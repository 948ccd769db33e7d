import pytest

from sage_dres.errors import _GuardError


@pytest.fixture(autouse=True)
def firings(monkeypatch):
    """The guard must not fire in any test, even where its error is caught. A test that plants a fault clears this."""
    messages = []
    monkeypatch.setattr(_GuardError, "__init__", lambda _, message: messages.append(message))
    yield messages
    assert not messages
