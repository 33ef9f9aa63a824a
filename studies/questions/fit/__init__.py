"""The `fit` study: what cores say of surface chloride and diffusivity."""
