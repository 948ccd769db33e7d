"""Sphinx settings."""

from importlib.metadata import version as installed_version

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers import PythonLexer
from pygments.token import Generic

project = "sage_dres"
copyright = "the sage_dres developers"
release = installed_version(project)

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"  # as in Sage's docstrings
mathjax3_config = {"tex": {"macros": {"ZZ": r"\mathbb{Z}", "QQ": r"\mathbb{Q}"}}}
highlight_language = "sage"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
html_theme = "furo"
html_title = project


class SageSession(RegexLexer):
    tokens = {  # noqa: RUF012
        "root": [
            (r"(sage: |\.\.\.\.: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def setup(app):
    app.add_lexer("sage", SageSession)
