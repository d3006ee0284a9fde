"""SCIP's models and plugins. Importing them loads PySCIPOpt, so it is done late."""
