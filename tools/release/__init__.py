"""Builds what a release offers. tools/package runs it."""
