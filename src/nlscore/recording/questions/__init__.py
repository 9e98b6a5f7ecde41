"""What a recording asks. It is all fixed or seeded, so none of it is the user's."""
