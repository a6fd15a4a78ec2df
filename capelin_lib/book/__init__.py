"""Building the book, and keeping its stored notebooks current. Needs the `book` extra."""
