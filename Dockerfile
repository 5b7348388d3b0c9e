FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 POPPROJ_CACHE=/var/cache/popproj
# Matplotlib keeps its list of fonts in the home folder, which the image's user lacks.
ENV MPLCONFIGDIR=/var/cache/matplotlib

WORKDIR /src
COPY requirements.txt .
RUN pip install --requirement requirements.txt
COPY pyproject.toml README.md ./
COPY popproj popproj
COPY assets assets
COPY data data
RUN pip install --no-deps . && useradd --uid 10001 --no-create-home popproj \
    && install --directory --owner popproj $POPPROJ_CACHE $MPLCONFIGDIR

WORKDIR /
USER 10001
EXPOSE 8050
# http.client, unlike urllib, pays no heed to HTTP_PROXY, and no proxy could reach this port.
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8050, timeout=4); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["popproj", "serve", "--host", "0.0.0.0", "--port", "8050"]
