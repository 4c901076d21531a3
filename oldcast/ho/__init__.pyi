from emulator.ho import *  # noqa: F403
from oldcast.ho import method as method
