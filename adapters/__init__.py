"""One subpackage per engine, each an implementation of `dbplugin.adapter.Adapter`."""
