"""The web server around the pages: its start, its cookie, and who may fetch a download."""
