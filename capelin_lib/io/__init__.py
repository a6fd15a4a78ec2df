"""Reading the papers' tables and other files."""
