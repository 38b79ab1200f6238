"""Choosing a connection for a loaded joint.

There are four ways in:

- `checking.py` checks one stated connection.
- `one_joint.py` lists the connections that suit one joint.
- `verdicts.py` works a whole schedule, whose rows `scheduled_joints.py` has gathered into joints.
- `standard_range.py` chooses a small range of plates that answers many joints.

A connection comes from a book, by `ranking.py`; or it is designed from stock, by `search.py`. The search tries each
kind of strengthening in `remedies.py`, the least work first. For each kind, `lightest.py` takes four steps:

1. List the plates that suit each joint: `candidates.py`, from those of `stock_plates.py`.
2. Bound them, to drop those that cannot carry the moment: `Trials.could_carry`, with `compression_limits.py`.
3. Rate the rest in full: `Trials.works`, in `trials.py`.
4. Keep the lightest.

Where nothing works, `obstacles.py` says why.
"""
