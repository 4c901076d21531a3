from emulator.besk import *  # noqa: F403
from oldcast.besk import method as method
