"""Many structures, one budget: what to repair first?"""
