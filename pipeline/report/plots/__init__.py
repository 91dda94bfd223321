"""A design's results → plots, each an `<svg>` element. One that would mean nothing for the design is None."""
