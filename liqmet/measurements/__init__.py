"""Reading a user's file of measurements: bytes to rows, rows to a layout, cells to numbers in SI."""
