// Returns the lowest WCAG contrast ratio of each kind of text in our tables, captions and explorers.
() => {
  const pen = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  // Painting the layers in order blends any that are translucent.
  const luminance = (layers) => {
    for (const colour of ["white", ...layers]) {
      pen.fillStyle = colour;
      pen.fillRect(0, 0, 1, 1);
    }
    const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data]
      .map((v) => v / 255)
      .map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  const lowest = {};
  const texts = ".ledger :is(td, th), .verdict, .ledger-note, .ledger-caption, .figure-caption, .explorer :is(p, label, text, button)";
  for (const text of document.querySelectorAll(texts)) {
    const behind = [];
    for (let box = text; box; box = box.parentElement) behind.unshift(getComputedStyle(box).backgroundColor);
    const pair = [luminance(behind), luminance([...behind, getComputedStyle(text).color])];
    const ratio = (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
    const kind = text.getAttribute("class") || text.tagName;
    lowest[kind] = Math.min(lowest[kind] ?? Infinity, ratio);
  }
  return lowest;
}
