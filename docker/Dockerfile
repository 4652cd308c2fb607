# The dbplugin command line. Build from the repository's root: docker build -f docker/Dockerfile -t dbplugin .
FROM python:3.12-slim

COPY . /src
RUN pip install --no-cache-dir "/src[all]" \
    && useradd --create-home dbplugin \
    && install --directory --mode 1777 /data /cache

# Writable by any --user, so that kernels are compiled once and kept in a volume.
ENV NUMBA_CACHE_DIR=/cache
USER dbplugin
WORKDIR /data
ENTRYPOINT ["dbplugin"]
CMD ["--help"]
