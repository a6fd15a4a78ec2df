"""How long a reader waits for a first result, on a first page and on one that stays live.

Build the book with a local Pyodide, and run: python tests/benchmarks/live_wait.py _build/html
"""

import sys
import threading
import time
from functools import partial
from http.server import ThreadingHTTPServer

from capelin_lib.book.browser import chromium
from capelin_lib.book.serve import Handler

READING_SECONDS = 20
CELLS = {
    "start/capelin": "try-no-spawning",
    "scam_2j3k/model": "steps",
    "scam_2j3k/findings": "try-no-spawning",
    "vpa/model": "cohort",
    "capsex/model": "recruits",
}
ANSWERED = """name => new Promise(done => {
  const cell = document.getElementById(`code-${name}`);
  new MutationObserver(done).observe(cell.querySelector(".cell_output"), { childList: true });
  cell.querySelector(".live-tools button").click();
}).then(() => null)"""


class Quiet(Handler):
    def log_message(self, *arguments):
        pass


def wait(page, address, cell, stays_live):
    page.goto(address)
    if stays_live:
        page.wait_for_timeout(1000 * READING_SECONDS)
    start = time.perf_counter()
    if not stays_live:
        page.get_by_role("button", name="Edit and run this page").click()
    page.locator(".live-bar").wait_for()
    page.evaluate(ANSWERED, cell)
    return time.perf_counter() - start


def main(site):
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with chromium() as browser:
        for name, cell in CELLS.items():
            page = browser.new_page()
            address = f"http://127.0.0.1:{server.server_port}/chapters/{name}.html"
            first = wait(page, address, cell, stays_live=False)
            page.get_by_label("Stay live").check()
            later = wait(page, address, cell, stays_live=True)
            print(f"{name}: {first:.1f} s, then {later:.2f} s: {first / later:.0f} times less")
            page.close()


if __name__ == "__main__":
    main(sys.argv[1])
