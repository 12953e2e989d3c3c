"""Layouts as data: matches them with tables, drafts them and saves them."""
