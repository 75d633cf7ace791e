"""Where towns, regions and countries are, and the land under a map, from data that travels with the program.

`data/CREDITS.md` says where the data is from.
"""
