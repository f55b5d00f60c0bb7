"""Add these lines to a JupyterHub's own configuration, to give each learner the lessons."""

c = get_config()  # noqa: F821

# This runs as the learner, in their home folder, and never overwrites their work.
c.Spawner.cmd = ["sh", "-c", 'gilab --copy-only gilab-lessons; exec jupyterhub-singleuser "$@"', "sh"]
c.Spawner.default_url = "/lab/tree/gilab-lessons/00_start_here.ipynb"
