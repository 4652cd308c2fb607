"""The words with which a log says that a link comes or goes, in lower case."""

_UP = """
    up + add on 1 +1 true added start started begin connect connected open opened
    create created insert inserted join joined link link_up formation activate activated
"""
_DOWN = """
    down - − delete off 0 -1 false deleted del remove removed end ended stop stopped
    disconnect disconnected close closed drop leave left unlink link_down dissolution
    deactivate deactivated destroy destroyed
"""
UP, DOWN = frozenset(_UP.split()), frozenset(_DOWN.split())
