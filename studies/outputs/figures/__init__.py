"""The look of every figure, and the figures that several questions draw."""
