"""The instance formats of the paper and of the field, told apart by their content."""
