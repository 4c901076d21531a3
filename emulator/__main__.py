import sys

from emulator.commands.main import whole_process

sys.exit(whole_process())
