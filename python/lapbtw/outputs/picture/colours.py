"""The colours of a picture."""

INK, PALE_INK = "#1f4e79", "#c6d9ec"
PAPER = "#f4f7fa"
ACCENT, FILL = "#c55a11", "#fbe5d6"
PIN, GROUP = "#a4161a", "#2e7d32"
APART = "#c1272d"
