"""Sphinx settings."""

from importlib.metadata import version as installed_version

project = "sage_dres"
copyright = "the sage_dres developers"
release = installed_version(project)

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"  # as in Sage's docstrings
highlight_language = "python"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
html_theme = "furo"
html_title = project
