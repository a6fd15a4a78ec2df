// What the browser keeps for a reader. The manual's page on live cells defines the format.
//
// Each cell has a key of its own, so two tabs that edit different cells cannot undo each other.
// No key holds the site's address, so a new edition on the same host finds the same edits.
const FORMAT = 1;
const STAY_LIVE = "counting-capelin/stay-live";

function parse(text) {
  try {
    const { format, source, published, earlier = [] } = JSON.parse(text);
    if (format === FORMAT && [source, published, ...earlier].every((part) => typeof part === "string")) {
      return { source, published, earlier };
    }
  } catch {
    // It is handed back as it stands, below.
  }
  return { source: text, unreadable: true };
}

// Every method throws if the browser refuses.
export class Store {
  constructor(page) {
    this.prefix = `counting-capelin/edit/${page}/`;
  }

  read() {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
    return new Map(keys.sort().map((key) => [key.slice(this.prefix.length), parse(localStorage.getItem(key))]));
  }

  write(name, edit) {
    const key = this.prefix + name;
    const old = localStorage.getItem(key);
    // It may be a later edition's, so it is set aside and not overwritten.
    if (old !== null && parse(old).unreadable) localStorage.setItem(`${key}~${Date.now()}`, old);
    if (edit) localStorage.setItem(key, JSON.stringify({ format: FORMAT, ...edit }));
    else localStorage.removeItem(key);
  }

  discard(name) {
    localStorage.removeItem(this.prefix + name);
  }

  get staysLive() {
    return localStorage.getItem(STAY_LIVE) !== null;
  }

  set staysLive(chosen) {
    if (chosen) localStorage.setItem(STAY_LIVE, "yes");
    else localStorage.removeItem(STAY_LIVE);
  }
}
