"""Tells people of news: notices and the daily digest."""
