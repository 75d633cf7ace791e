"""A case and the schema that declares it. Nothing here knows of files."""
