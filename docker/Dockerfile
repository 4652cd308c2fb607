# The dbplugin command line. Build from the repository's root: docker build -f docker/Dockerfile -t dbplugin .
FROM python:3.12-slim

COPY . /src
RUN pip install --no-cache-dir "/src[all]" \
    && useradd --create-home dbplugin \
    && install --directory --mode 1777 /data /cache

# Any --user can make a folder here, so that kernels are compiled once and kept in a volume.
ENV CACHES=/cache
USER dbplugin
WORKDIR /data
ENTRYPOINT ["sh", "/src/docker/entrypoint.sh", "dbplugin"]
CMD ["--help"]
