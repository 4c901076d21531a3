from emulator.sam import *  # noqa: F403
from oldcast.sam import method as method
