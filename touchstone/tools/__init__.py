"""What can be done with files and networks, beyond reading and writing them."""
