"""The process that `job.begin` starts for a fetch. Its arguments are the cache's folder and the place's code."""

import os
import sys
from pathlib import Path

from popproj.baselines.places import find_place
from popproj.baselines.register_areas.disk_cache import Cache
from popproj.baselines.register_areas.job import fetch

if __name__ == "__main__":
    url = os.environ["POPPROJ_API_URL"]
    fetch(url, Cache(Path(sys.argv[1]), url), find_place(sys.argv[2]))
