"""A class designs strategies on its phones, and they compete on the projector."""
