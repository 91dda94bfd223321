"""JSON Schemas of the spec, the lock file and design.json."""
