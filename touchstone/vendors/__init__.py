"""Read what vendors say in comments, all of which is prose to the specification."""
