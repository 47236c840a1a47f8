"""Generates both ends of the wire from gl.xml and the call table."""
