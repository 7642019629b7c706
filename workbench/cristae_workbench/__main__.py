"""`python -m cristae_workbench` is the `cristae` command."""

from cristae_workbench.cli import main

main()
