"""The last steps of a project: its samples, its submission and its report."""
