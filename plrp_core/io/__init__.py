"""Reading scenarios and plans from files, and writing them."""
