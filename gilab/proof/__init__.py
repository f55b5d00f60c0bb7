"""The paper's proof, checked by machine for complex matrices of every size.

To see why it can be trusted, read `words` (the checker), `setting` (everything that is assumed) and
`checking` (how a line becomes words).
"""
