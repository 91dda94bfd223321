"""The shared vocabulary: parts, netlists, rational functions, and the nodal solvers."""
