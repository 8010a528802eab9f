"""Whole decompositions, one method to a file."""
