"""What assemblers write: their titles, their graphs, and files too large to hold as text."""
