"""What vendors say in comments. To the specification all of it is prose."""
