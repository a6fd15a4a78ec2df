// The reader's work as a notebook file, and back. Only code is ever taken from a file.
const FORMAT = 1;

const text = (source) => (Array.isArray(source) ? source.join("") : String(source ?? ""));

function outputsOf({ outputs, error }) {
  const shown = outputs.filter((output) => !output.metadata?.scrapbook);
  if (error) {
    const lines = error.split("\n");
    shown.push({ output_type: "error", ename: "Error", evalue: lines.at(-1), traceback: lines });
  }
  const book = new URL("..", location.href);
  return JSON.parse(JSON.stringify(shown).replaceAll('href=\\"../', `href=\\"${book}`));
}

function codeCell(cell, published, title) {
  const { name, hidden } = cell.about;
  const outputs = cell.run ? outputsOf(cell.run.result) : (published?.outputs ?? []);
  return {
    cell_type: "code",
    id: name,
    metadata: { ...published?.metadata, name, capelin: { published: cell.edit?.published ?? cell.about.source } },
    source: hidden ? `${title}\n${cell.source}` : cell.source,
    execution_count: null,
    // A result of other code would be handed in as the result of this code.
    outputs: cell.state === "outdated" ? [] : outputs,
  };
}

function looseCell([name, { source }], number) {
  return {
    cell_type: "markdown",
    id: `loose-${number}`,
    metadata: { name, capelin: { loose: source } },
    source: `**Your code “${name}”, which has no cell on this page**\n\n${source.replace(/^/gm, "    ")}`,
  };
}

// Says whether the published notebook is that of this page, and not of a later deployment.
export function fits(published, cells) {
  const named = published.cells.filter((cell) => cell.metadata.capelin?.published !== undefined);
  return (
    named.length === cells.length &&
    named.every(({ metadata }, n) => metadata.name === cells[n].name && metadata.capelin.published === cells[n].about.source)
  );
}

// Without the `published` notebook, the file has the code and its results, but no prose.
export function write(published, { page, hiddenTitle }, cells, loose) {
  const byName = new Map(cells.map((cell) => [cell.name, cell]));
  const body = published
    ? published.cells.map((old) => {
        const cell = byName.get(old.metadata.name);
        return cell ? codeCell(cell, old, hiddenTitle) : old;
      })
    : cells.map((cell) => codeCell(cell, undefined, hiddenTitle));
  const kernelspec = { name: "python3", display_name: "Python 3", language: "python" };
  const metadata = published?.metadata ?? { kernelspec, capelin: { format: FORMAT, page } };
  const notebook = { cells: [...body, ...[...loose].map(looseCell)], metadata, nbformat: 4, nbformat_minor: 5 };
  return JSON.stringify(notebook, null, 1);
}

function parse(content, pages) {
  let notebook;
  try {
    notebook = JSON.parse(content);
  } catch {
    throw new Error("it is not a notebook, or it is damaged");
  }
  if (!Array.isArray(notebook?.cells)) throw new Error("it is not a notebook");
  const ours = notebook.metadata?.capelin;
  if (!ours) throw new Error("it does not say which page of this book it came from");
  if (ours.format !== FORMAT) throw new Error("it came from a later edition of the book");
  if (!pages.includes(ours.page)) throw new Error(`it belongs to the page ${ours.page}.html`);
  return notebook;
}

// Returns the file's edits by name. Code that the reader added elsewhere gets a name of its own.
export function read(content, { page, formerPages, hiddenTitle }) {
  const edits = new Map();
  const seen = new Set();
  let added = 0;
  for (const cell of parse(content, [page, ...formerPages]).cells) {
    const { name, capelin: ours } = cell?.metadata ?? {};
    if (typeof ours?.loose === "string") edits.set(String(name), { source: ours.loose, published: "" });
    if (cell?.cell_type !== "code" || ours?.opening) continue;
    const source = text(cell.source).replaceAll("\r\n", "\n").replace(`${hiddenTitle}\n`, "");
    // A cell that was copied in Jupyter has the name of its original.
    if (typeof ours?.published === "string" && !seen.has(name)) {
      seen.add(name);
      if (source !== ours.published) edits.set(String(name), { source, published: ours.published });
    } else if (source.trim()) {
      added += 1;
      edits.set(`added ${added}`, { source, published: "" });
    }
  }
  return edits;
}
