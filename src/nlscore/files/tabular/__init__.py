"""What all tables share: finding the header, the footer and the columns."""
