"""What rules out every plan, and the changes that would cure it."""
