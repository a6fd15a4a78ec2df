// Python's own thread. It answers each request once, and may report progress before that.
let glue;

const GLUE = `
import json, os
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

os.environ["MPLBACKEND"] = "agg"

# Finding the fonts logs a message, which would otherwise show under the reader's first figure.
import matplotlib.font_manager

from capelin_lib.book.live.session import Session, import_ahead

def coloured(source):
    return highlight(source, PythonLexer(stripnl=False), HtmlFormatter(nowrap=True))

import_ahead(json.loads(sources))
session = Session()

def call(name, arguments):
    function = coloured if name == "coloured" else getattr(session, name)
    return json.dumps(function(*json.loads(arguments)), default=str)

call
`;

async function download(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address.split("/").at(-1)} gave status ${response.status}`);
  return response.arrayBuffer();
}

async function start({ indexURL, packages, archives, sources, iPad }) {
  // An iPad calls itself a Mac, and Pyodide 0.27.7 then uses a feature that crashes iPadOS 18.
  if (iPad) Object.defineProperty(navigator, "platform", { value: "iPad" });
  const progress = (words, done) => postMessage({ progress: { words, done } });
  progress("Loading Python…", 0.02);
  const { loadPyodide } = await import(`${indexURL}pyodide.mjs`);
  // Pyodide only logs a failure to get its WebAssembly, and would then wait for ever.
  await download(`${indexURL}pyodide.asm.wasm`);
  self.pyodide = await loadPyodide({ indexURL });

  for (const [number, name] of packages.entries()) {
    progress(`Loading ${name}…`, (number + 1) / (packages.length + 2));
    const faults = [];
    await pyodide.loadPackage(name, { messageCallback() {}, errorCallback: (f) => faults.push(f) });
    if (faults.length) throw new Error(`${name} did not arrive`);
  }
  progress("Starting the book's library…", (packages.length + 1) / (packages.length + 2));
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const archive of archives) pyodide.unpackArchive(archive, "zip", { extractDir });
  glue = pyodide.runPython(GLUE, { globals: pyodide.toPy({ sources: JSON.stringify(sources) }) });
}

const save = (name, bytes) => pyodide.FS.writeFile(`/home/pyodide/${name}`, new Uint8Array(bytes));

// Returns when each file was last written, by path, outside Python's own folders.
function fileTimes(folder = "", times = new Map()) {
  for (const name of pyodide.FS.readdir(`${folder}/`)) {
    const path = `${folder}/${name}`;
    if (name.startsWith(".") || name === "__pycache__" || /^\/(dev|lib|proc|usr)$/.test(path)) continue;
    const { mode, mtime } = pyodide.FS.lstat(path);
    if (pyodide.FS.isDir(mode)) fileTimes(path, times);
    else if (pyodide.FS.isFile(mode)) times.set(path, Number(mtime));
  }
  return times;
}

function run() {
  const before = fileTimes();
  const result = JSON.parse(glue("run", "[]"));
  const written = [...fileTimes()].filter(([path, time]) => before.get(path) !== time);
  const files = written.map(([path]) => ({ name: path.split("/").at(-1), bytes: pyodide.FS.readFile(path) }));
  return result && { ...result, files };
}

onmessage = async ({ data: { id, name, values } }) => {
  try {
    const own = { start, save, run }[name];
    const value = own ? await own(...values) : JSON.parse(glue(name, JSON.stringify(values)));
    postMessage({ id, value });
  } catch (error) {
    postMessage({ id, failure: String(error.message ?? error).trim().split("\n").at(-1) });
  }
};
