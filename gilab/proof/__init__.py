"""The paper's proof, checked by machine for complex matrices of every size.

To see why it can be trusted, read `words` (the checker), `language` (how a line becomes words),
`setting` (everything that is assumed) and `checking`.
"""
