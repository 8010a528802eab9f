"""Minimal primes and radicals."""
