"""The `sweep` study: how results change over a grid of inputs."""
