"""An order drawn as a chart, with a row for each primary weight."""
