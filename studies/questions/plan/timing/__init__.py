"""The search for the least whole cost: where damage counts, or for a strategy's own works."""
