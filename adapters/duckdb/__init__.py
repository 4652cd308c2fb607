def accepts(target: object) -> bool:
    return False
