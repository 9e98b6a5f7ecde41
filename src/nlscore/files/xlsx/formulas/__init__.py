"""Reading formulas, to learn whether a sort leaves their results as they are."""
