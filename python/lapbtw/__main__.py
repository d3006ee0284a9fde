"""``python -m lapbtw`` is the ``lapbtw`` command."""

from lapbtw.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
