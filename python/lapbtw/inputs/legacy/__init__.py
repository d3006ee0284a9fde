"""How release 05abfc8 read files, for the version 1 certificates that it wrote.

These readings are frozen. None is ever added, since a certificate can choose among them, and none
may change, since certificates were stored for them. A test pins the graphs that they give.
"""
