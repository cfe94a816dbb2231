"""The ways out of a mistake. Each adds a record of who and why, and issued runs still replay."""
