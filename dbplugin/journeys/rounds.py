"""The former name of `stages.py`."""

from dbplugin.journeys.stages import Stages

Rounds = Stages
