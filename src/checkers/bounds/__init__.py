"""That no prices earn more than a claimed upper bound."""
