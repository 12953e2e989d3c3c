"""The commands that assess files and store nothing."""
