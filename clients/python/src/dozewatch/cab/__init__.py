"""The `dozewatch-cab` command. Nothing here is public API."""
