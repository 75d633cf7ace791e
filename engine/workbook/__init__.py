"""Reads, checks and writes workbooks, driven by the schema."""
