"""Stored tables by name, on any engine."""

from dbplugin import results, stored


def read_table(adapter, record, name, key=None):
    return stored.read_table(adapter, record, results.TABLES[name], key)
