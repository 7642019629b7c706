"""What the menus, keys and buttons do. Each file declares the actions of one subject."""
