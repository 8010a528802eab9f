"""Hulls, double quotients, criteria and single components."""
