import sys

from dozewatch.cab.main import main

sys.exit(main())
