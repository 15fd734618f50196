"""The three CLSA models and their screens: examples, network and training."""
