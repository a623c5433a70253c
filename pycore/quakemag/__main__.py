import sys

from quakemag.cli import main

sys.exit(main())
