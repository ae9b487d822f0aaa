"""The engineering, on numpy arrays, in US customary units. It knows nothing of cells.

Numeric arguments are one-dimensional arrays that hold one value, or one for each case. NaN stands for an optional
value that was not given. The caller has checked each argument's own range; checks between arguments are made here.
"""
