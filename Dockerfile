FROM python:3.11-slim-bookworm AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends gcc libc6-dev \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY pyproject.toml setup.py README.md LICENSE ./
COPY cases cases
COPY models models
COPY rules rules
COPY sbd sbd
RUN python -m venv /opt/sbd && /opt/sbd/bin/pip install --no-cache-dir .


FROM python:3.11-slim-bookworm
# LightGBM links against OpenMP.
RUN apt-get update \
    && apt-get install -y --no-install-recommends libgomp1 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home sbd
COPY --from=build /opt/sbd /opt/sbd
ENV PATH=/opt/sbd/bin:$PATH SBD_HOST=0.0.0.0 SBD_PORT=8000
USER 10001
WORKDIR /home/sbd
# The package installs even if its kernel fails to compile. An image must not.
RUN sbd --version | grep native && python -c "import lightgbm"
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=20s \
    CMD ["python", "-m", "sbd.service.healthcheck"]
ENTRYPOINT ["sbd"]
CMD ["serve"]
