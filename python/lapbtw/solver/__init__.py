"""The state of a solve. Costs and bounds here are integers, in the unit of the weights."""
