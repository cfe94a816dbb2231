"""The Portale Offerte's published offers: importing them, and its estimate of a year's spend."""
