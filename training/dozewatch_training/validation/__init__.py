"""The model card's figures. The product does the scoring; this trains the folds and asks it."""
