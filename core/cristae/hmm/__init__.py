"""Users' own hidden Markov models.

`model` is what a user declares. `network` unrolls its boxes and `flat` removes its silent states,
so that every algorithm sees only emitting states, edges and scores by position.
"""
