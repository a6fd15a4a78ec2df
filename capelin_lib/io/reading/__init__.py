"""The steps of `read_table`: from bytes to cells, and from cells to labelled numbers."""
