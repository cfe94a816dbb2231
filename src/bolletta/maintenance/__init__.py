"""Looking after a home: its state, its soundness, its size and its copies."""
