"""What a visit holds: the session, its uploads, the saved work, and what is derived from them."""
