"""Work that outlives a page: workspaces, background jobs and saved runs."""
