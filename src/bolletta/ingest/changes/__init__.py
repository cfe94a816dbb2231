"""What a load has changed in the lake, worked out once it is stored."""
