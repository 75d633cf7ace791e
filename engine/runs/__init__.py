"""Work that outlives a page: background jobs, each browser's desk, saved runs and their comparison."""
