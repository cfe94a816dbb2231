"""What the DAGs share. It sits beside them so that they need no other folder."""
