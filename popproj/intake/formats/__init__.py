"""Bytes to cells or a cube: delimited text, workbooks, PC-Axis and JSON-stat."""
