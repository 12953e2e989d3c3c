"""Notices in words, and the ways in which they leave: a webhook, e-mail and chat."""
