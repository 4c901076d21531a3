from emulator.dool import *  # noqa: F403
from oldcast.dool import method as method
