"""Files and Python objects, and how they become graphs, lengths, rules and orders."""
