"""The files that a spec names: sweeps, parts lists and SPICE netlists.

Most specs name none, and their patterns are slow to compile, so each reader is imported where its key is met.
"""
