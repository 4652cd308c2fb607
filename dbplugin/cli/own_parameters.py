"""`--parameter FILE.py:NAME`: the user's own parameter, from their file."""

import runpy
import sys
from dataclasses import replace
from pathlib import Path

from dbplugin.errors import InputError
from dbplugin.hierarchy.parameter import Parameter


def parameter_from(reference: str) -> Parameter:
    file, _, name = reference.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f'--parameter takes FILE.py:NAME, such as mine.py:busy, not "{reference}"')
    if not Path(file).is_file():
        raise InputError(f'--parameter: there is no file "{file}"')
    # As when Python runs the file itself, it may import the modules beside it.
    sys.path.append(str(Path(file).resolve().parent))
    try:
        defined = runpy.run_path(file)
    except Exception as error:
        raise InputError(f'--parameter: "{file}" failed with {type(error).__name__}: {error}') from error
    parameter = defined.get(name)
    if not isinstance(parameter, Parameter):
        others = ", ".join(other for other, value in defined.items() if isinstance(value, Parameter))
        advice = f"choose from {others}" if others else f"write {name} = dbplugin.Parameter(...) in it"
        raise InputError(f'--parameter: "{file}" has no Parameter called {name}; {advice}')
    # Under the default name, the next one without a name would replace it.
    return replace(parameter, name=name) if parameter.name == Parameter.name else parameter
