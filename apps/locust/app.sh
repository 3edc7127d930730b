# shellcheck shell=bash
# Locust, a load-testing tool: Flask, with a React and Material UI front end.

install_app() {
  python_app locust==2.48.0
}

start_app() {
  cp "$APP_FOLDER/locustfile.py" .
  exec "$APP_HOME/venv/bin/locust" --web-host 127.0.0.1 --web-port "$APP_PORT" --host "$APP_URL" \
    --class-picker --users 3 --spawn-rate 10 --only-summary
}
