"""timeout: it sleeps on the problem."""

import time

time.sleep(3600)
