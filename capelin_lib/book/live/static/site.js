// The site's own files. Each is kept once it has come, since a new deployment may remove it.
export class Replaced extends Error {}
export class Unreachable extends Error {}

const kept = new Map();

export async function siteFile(path) {
  if (!kept.has(path)) {
    let response;
    try {
      response = await fetch(new URL(path, import.meta.url));
      if (response.ok) kept.set(path, await response.arrayBuffer());
    } catch (error) {
      throw new Unreachable(error.message);
    }
    if (response.status === 404 || response.status === 410) throw new Replaced();
    if (!response.ok) throw new Unreachable(`status ${response.status}`);
  }
  return kept.get(path);
}

export async function publishedNotebook(page) {
  return JSON.parse(new TextDecoder().decode(await siteFile(`../../../_sources/${page}.ipynb`)));
}
