"""The process that `job.begin` starts for a fetch. Its arguments are the cache's folder and the request's key."""

import os
import sys
from pathlib import Path

from popproj.baselines.register_areas.disk_cache import Cache
from popproj.baselines.register_areas.job import Request, fetch

if __name__ == "__main__":
    url = os.environ["POPPROJ_API_URL"]
    fetch(url, Cache(Path(sys.argv[1]), url), Request.of(sys.argv[2]))
