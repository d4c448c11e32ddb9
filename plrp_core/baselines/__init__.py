"""The paper's own methods, and proofs of optimality. They share no code with `search`."""
