"""The web app and the JSON API, on the same store and engine as the commands."""
