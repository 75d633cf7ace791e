"""What every layer shares: errors, options, results and array types."""
