"""A pandas dtype that is smaller than float32 and has the bits of float64.

Importing the package registers the dtype ``"compact"``.

>>> import compact_vec as cv, numpy as np, pandas as pd
>>> frame = pd.DataFrame({"price": np.arange(100_000) % 5000 / 100})
>>> small = cv.compact(frame)
>>> int(cv.report(small).loc["price", "width"])
2
>>> cv.expand(small).equals(frame)
True
"""

from ._array import CompactArray
from ._dtype import CompactDtype
from ._frames import compact, expand, report
from ._io.from_arrow import from_arrow
from ._io.to_arrow import to_arrow
from ._native import __version__ as __version__
from ._wrappers import install as _pandas

__all__ = ["CompactArray", "CompactDtype", "compact", "expand", "from_arrow", "report", "to_arrow"]

# Pickles name these, so the private modules stay free to move.
CompactArray.__module__ = CompactDtype.__module__ = __name__

_pandas.install(expand)
