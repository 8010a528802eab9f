"""The user's ring to a working ring, and back."""
