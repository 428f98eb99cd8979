FROM python:3.11-slim-bookworm

RUN apt-get update \
 && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --create-home --uid 1000 triplepoint \
 && install -d -o triplepoint -m 700 /data

WORKDIR /src
COPY requirements.txt .
RUN pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN pip install --no-cache-dir --no-deps .

USER triplepoint
WORKDIR /data
ENV TRIPLEPOINT_DATA=/data PYTHONUNBUFFERED=1 WEB_CONCURRENCY=2
VOLUME /data
EXPOSE 8000
CMD ["gunicorn", "labsite.wsgi", "--bind", "0.0.0.0:8000", "--threads", "4", "--timeout", "120"]
