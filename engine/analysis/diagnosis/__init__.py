"""Why a case has no plan."""
