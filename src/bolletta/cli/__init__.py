"""The `bolletta` command. Modules here import the library inside each command, to keep `--help` quick."""
