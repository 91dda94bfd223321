"""Spec → Design: the stages run in turn, and again with other choices when the circuit falls short."""
