"""A figure as formulas in its handles.

A `scene` holds `panel`s of marks. `view` writes it for the browser, `still` draws it with matplotlib, and a
`diagram` shows whichever the front end can.
"""
