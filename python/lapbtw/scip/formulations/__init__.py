"""The thesis's other integer programs, for comparison. Importing one loads PySCIPOpt."""
