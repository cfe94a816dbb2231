"""A mail server on loopback that keeps what it is sent."""

import json
import threading
from email import message_from_bytes, policy
from socketserver import StreamRequestHandler, ThreadingTCPServer


class Mailbox:
    def __enter__(self):
        self.messages = []
        self.is_down = False
        self._server = ThreadingTCPServer(("127.0.0.1", 0), _Handler)
        self._server.mailbox = self
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    @property
    def environment(self):
        extra = {"from_email": "bolletta@example.com", "disable_tls": True, "disable_ssl": True}
        connection = {"conn_type": "smtp", "host": "127.0.0.1", "port": self._server.server_address[1], "extra": extra}
        return {"AIRFLOW_CONN_SMTP_DEFAULT": json.dumps(connection), "BOLLETTA_NOTIFY_EMAIL": "billing@example.com"}

    @property
    def bodies(self):
        """Each message's HTML, by subject."""
        return {message["Subject"]: message.get_body().get_content() for message in self.messages}


class _Handler(StreamRequestHandler):
    def handle(self):
        if self.server.mailbox.is_down:
            self.wfile.write(b"421 closed\r\n")
            return
        self.wfile.write(b"220 ready\r\n")
        for command in self.rfile:
            if command.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.mailbox.messages.append(message_from_bytes(content, policy=policy.default))
            self.wfile.write(b"250 ok\r\n")
