"""The selection pages: one beam, one grade of column and one configuration to a page.

`pages.py` makes them all. Each kind of joint has a maker of its own: `floor.py`, `eaves.py` and `splices.py`.
They share the plates of `plates.py` and the head of `maker.py`. `layout.py` sets a page for paper.
"""
