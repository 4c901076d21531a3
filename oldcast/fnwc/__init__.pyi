from emulator.fnwc import *  # noqa: F403
from oldcast.fnwc import method as method
