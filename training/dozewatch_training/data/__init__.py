"""Recordings and labelled windows: reading them, splitting them by person, and varying them."""
