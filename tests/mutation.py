"""Make a faulty copy of a certificate, or of any JSON value."""

import json


def changed(file, *path, to):
    """Return a copy in which the value at the end of a path of keys and indices is `to`."""
    file = place = json.loads(json.dumps(file))
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = to
    return file
