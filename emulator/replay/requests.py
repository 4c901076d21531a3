"""`oldcast replay`."""

from pathlib import Path

from attrs import frozen

from emulator.kit.kinds import Location
from emulator.kit.parameters import positional
from emulator.kit.request import Request
from emulator.replay.replaying import Replay, replay_folder


@frozen(kw_only=True)
class ReplayRequest(Request[Replay]):
    """Run a run folder's command again, and compare. Exits 1 on a difference."""

    folder: Path = positional(
        Location(), "A run's folder or an operation's, from --out or from `save`."
    )

    def compute(self) -> Replay:
        return replay_folder(self.folder)
