import sys

from emulator.cli.main import whole_process

sys.exit(whole_process())
