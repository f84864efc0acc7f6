"""One module for each group of comparisons."""
