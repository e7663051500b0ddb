# The generator knows no image types; this has it return the chart as a string.
content_type_overrides:
  image/svg+xml: text/plain
