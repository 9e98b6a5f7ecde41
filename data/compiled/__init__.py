"""The compiled tables that nlscore bundles. `python data/build.py` makes them."""
