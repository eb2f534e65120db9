# From the project's folder: docker build -f deploy/Dockerfile -t chitbook .
#   docker run --name chitbook -p 127.0.0.1:3000:3000 -v chitbook:/data chitbook    # prints the link that creates the first admin
#   docker exec chitbook chitbook verify
FROM node:22-bookworm AS build
WORKDIR /build
COPY . .
RUN npm pack --pack-destination /tmp
WORKDIR /app
RUN echo '{}' > package.json && npm install /tmp/chitbook-*.tgz

FROM node:22-bookworm-slim
COPY --from=build /app /app
RUN install -d -o node -g node -m 700 /data
USER node
WORKDIR /data
ENV HOST=0.0.0.0 DATA_DIR=/data PATH=/app/node_modules/.bin:$PATH
VOLUME /data
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:3000/readyz').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["chitbook"]
CMD ["serve"]
