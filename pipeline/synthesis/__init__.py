"""Sections → stages with ideal values. The entry is `synthesise.synthesise`; topologies have one module each."""
