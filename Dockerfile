FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/fichero \
    && /opt/fichero/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --system --uid 10001 --home-dir /data --shell /usr/sbin/nologin fichero \
    && install -d -o fichero -m 700 /data /backups
COPY --from=build /opt/fichero /opt/fichero
ENV PATH=/opt/fichero/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    FICHERO_HOME=/data \
    FICHERO_BACKUP_FOLDER=/backups
USER 10001
WORKDIR /data
VOLUME ["/data", "/backups"]
EXPOSE 8000
# The first start on a large catalogue builds its index before it answers.
HEALTHCHECK --interval=30s --timeout=10s --start-period=15m \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000, timeout=8); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["fichero"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
