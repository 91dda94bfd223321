"""`Design` → files on disk: output folders, locks, packets and comparisons."""
