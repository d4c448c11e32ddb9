import sys

from plrp_core.cli import main

sys.exit(main())
