"""What is selected, and the curator's commands on it."""
