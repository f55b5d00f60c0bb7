"""Add these lines at the end of a JupyterHub's own configuration, to give each learner the lessons."""

c = get_config()  # noqa: F821

# This runs as the learner, in the root of their server, and then starts whatever the hub would have started.
copy = 'gilab --copy-only "${JUPYTERHUB_ROOT_DIR:-.}/gilab-lessons"; exec "$@"'
server = c.Spawner.get("cmd") or ["jupyterhub-singleuser"]
c.Spawner.cmd = ["sh", "-c", copy, "sh", *([server] if isinstance(server, str) else server)]
c.Spawner.default_url = "/lab/tree/gilab-lessons/00_start_here.ipynb"
