"""The `surface` study: damage across each member of a fleet, and options for maintaining it."""
