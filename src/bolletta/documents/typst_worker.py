"""A process that typesets one bill after another. It imports nothing of bolletta, and so starts at once.

Each line of input is a timestamp and a bill as JSON. Each answer is a line, `pdf SIZE` or `error SIZE`, and that
many bytes.
"""

import os
import re
import signal
import sys
from pathlib import Path

import typst


def serve(template: Path) -> None:
    fonts = typst.Fonts(include_system_fonts=False, font_paths=[template.parent])
    # The text reaches Typst as data, never as markup. A file, unlike a new input, leaves its cache valid.
    data = template.with_name(f"bill-{os.getpid()}.json")
    compiler = typst.Compiler(template, root=template.parent, font_paths=fonts, sys_inputs={"bill": f"/{data.name}"})
    for line in sys.stdin.buffer:
        timestamp, _, bill = line.partition(b" ")
        data.write_bytes(bill)
        try:
            pdf = compiler.compile(format="pdf", timestamp=int(timestamp), pdf_tags=False)
            assert isinstance(pdf, bytes)
            kind, content = b"pdf", pdf
        except typst.TypstError as error:
            place = re.search(r"[^/\\\s]+\.typ:\d+", error.diagnostic)
            kind, content = b"error", (f"{place[0]}: {error.message}" if place else error.message).encode()
        sys.stdout.buffer.write(b"%b %d\n%b" % (kind, len(content), content))
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    # It ends when its input does, also if its parent is interrupted or killed.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    serve(Path(sys.argv[1]))
