"""Decides what runs next. Costs and bounds here are integers, in the unit of the weights."""
