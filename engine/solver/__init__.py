"""Compiled programs and their solving by HiGHS. Nothing here knows any model."""

from pyomo.common import dependencies

# Once SciPy is imported, Pyomo imports scipy.stats too, which adds 0.7 s to every start. SciPy loads its
# parts on demand anyway. This must run before SciPy's first import; a test watches that it still works.
if hasattr(dependencies.scipy_available, "_callback"):
    dependencies.scipy_available._callback = None
