"""What is left to review, and what is amiss."""
