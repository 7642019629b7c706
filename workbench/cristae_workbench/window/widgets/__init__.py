"""Small parts that panels, dialogs and the main window share."""
