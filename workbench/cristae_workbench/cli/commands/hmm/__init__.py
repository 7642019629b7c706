"""`cristae hmm`: the list of its commands."""

from typer import Typer

from cristae_workbench.cli.commands.hmm.decoding import decode, posterior, score
from cristae_workbench.cli.commands.hmm.inspection import check, sample
from cristae_workbench.cli.commands.hmm.training import lengths, train

hmm = Typer(help="Decode, train and sample your own hidden Markov models.", rich_markup_mode=None)
for command in (check, decode, posterior, score, train, lengths, sample):
    hmm.command()(command)
