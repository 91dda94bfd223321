"""Spec → the target's zeros, poles and gain, and their sections. The entry is `target.compute_target`."""
