"""Full-strength, full-ductility extended end plates with four tension bolts.

The source is an untitled manuscript on unstiffened extended end-plate joints, "the paper" here;
docs/seismic.md describes it.
"""
