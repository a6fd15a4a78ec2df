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
  #keys = new Map();

  constructor({ page, formerPages }) {
    this.prefixes = [page, ...formerPages].map((name) => `counting-capelin/edit/${name}/`);
  }

  // An edit from a page that has moved into this one stays under its old key. Moving it could fail
  // in a full store, and would take it from a tab that still has the old page open.
  read() {
    const all = Object.keys(localStorage).sort();
    this.#keys.clear();
    for (const prefix of this.prefixes) {
      for (const key of all.filter((key) => key.startsWith(prefix))) {
        let name = key.slice(prefix.length);
        while (this.#keys.has(name)) name += "+";
        this.#keys.set(name, key);
      }
    }
    return new Map([...this.#keys].map(([name, key]) => [name, parse(localStorage.getItem(key))]));
  }

  #key(name) {
    return this.#keys.get(name) ?? this.prefixes[0] + name;
  }

  write(name, edit) {
    const key = this.#key(name);
    const old = localStorage.getItem(key);
    // It may be a later edition's, so it is set aside and not overwritten.
    if (old !== null && parse(old).unreadable) localStorage.setItem(`${key}~${Date.now()}`, old);
    if (edit) localStorage.setItem(key, JSON.stringify({ format: FORMAT, ...edit }));
    else localStorage.removeItem(key);
  }

  discard(name) {
    localStorage.removeItem(this.#key(name));
    this.#keys.delete(name);
  }

  get staysLive() {
    return localStorage.getItem(STAY_LIVE) !== null;
  }

  set staysLive(chosen) {
    if (chosen) localStorage.setItem(STAY_LIVE, "yes");
    else localStorage.removeItem(STAY_LIVE);
  }
}
