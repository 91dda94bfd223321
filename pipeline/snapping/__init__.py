"""Ideal stages → parts that can be bought. The entry is `snap.snap`."""
