"""Prepare 1-bit pictures, and send them to a board or a printer."""
