"""The eye tracker: drives composed for it, its network and its training."""
