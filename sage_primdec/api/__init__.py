"""The public functions: check the arguments, convert, pick a strategy, and wrap the result."""
