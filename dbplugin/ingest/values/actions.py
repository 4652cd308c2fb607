"""The words with which a log says that a link comes or goes, in lower case."""

UP = frozenset(
    ["up", "+", "add", "added", "on", "start", "started", "begin", "connect", "connected", "open", "opened", "create", "created", "insert", "inserted", "join", "joined", "link", "link_up", "1", "+1", "true"]
)
DOWN = frozenset(
    ["down", "-", "−", "delete", "deleted", "del", "remove", "removed", "off", "end", "ended", "stop", "stopped", "disconnect", "disconnected", "close", "closed", "drop", "leave", "left", "unlink", "link_down", "0", "-1", "false"]
)
