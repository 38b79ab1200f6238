"""The types of the values that the formulas pass about. Each is one value, or an array of them for many joints.

A `working.Term` stands in for a Quantity or a Condition, and behaves as one. The type checker is not told of it.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]  # sizes, forces or ratios, always in NumPy's form
Quantity: TypeAlias = float | Floats  # the same, or a plain number
Mask: TypeAlias = NDArray[np.bool_]  # yes or no for each joint
Condition: TypeAlias = bool | np.bool_ | Mask  # the same, or one answer for all
Index: TypeAlias = NDArray[np.intp]  # places in another array, or counts
Codes: TypeAlias = NDArray[np.signedinteger]  # members of an enumeration, such as Component
Flags: TypeAlias = NDArray[np.int64]  # for each joint, a bit for each detailing rule
Figure: TypeAlias = Quantity | Condition | Codes  # whatever a column of results may hold
Grades: TypeAlias = str | NDArray[np.str_]  # of steel
