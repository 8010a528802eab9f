"""Lifting from prime fields to the rationals."""
