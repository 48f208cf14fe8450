"""A class designs strategies on its phones, and they fight on the projector."""
