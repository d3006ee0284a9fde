"""The steps of `seriate` around its solves: kinds, weights, dendrograms and the result."""
