"""A stand-in for the Portale Offerte's open data on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

NOTICE = b"<!DOCTYPE html><html><body><h1>Servizio momentaneamente non disponibile</h1></body></html>"


def parameter_file(**values):
    rows = "".join(f"{name},{value},made up\n" for name, value in values.items())
    return f"nome_parametro,valore,descrizione\n{rows}".encode()


class PortaleServer:
    """`days` maps `YYYY-MM-DD` to a body, a status, "cut" (a lost connection) or "hang". Any other day is 404."""

    def __init__(self):
        self.days, self.paths = {}, []
        self._closing = threading.Event()
        portale = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                portale.paths.append(self.path)
                answer = {path_of(day): answer for day, answer in portale.days.items()}.get(self.path, 404)
                if answer == "hang":
                    portale._closing.wait()
                    return
                body = answer if isinstance(answer, bytes) else b""
                self.send_response(answer if isinstance(answer, int) else 200)
                self.send_header("Content-Length", str(5000 if answer == "cut" else len(body)))
                self.send_header("Location", "/elsewhere")
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.setting = f'portale_url = "http://127.0.0.1:{self._server.server_port}/csv/"\n'

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._server.shutdown()
        self._server.server_close()


def path_of(day):
    year, month, number = day.split("-")
    return f"/csv/parametriML/{year}_{int(month)}/PO_Parametri_Mercato_Libero_E_{year}{month}{number}.csv"
