// Every number comes from Python. This only looks one setting up, and moves the lines to it.
for (const explorer of document.querySelectorAll(".explorer:not([data-ready])")) {
  explorer.dataset.ready = "yes";
  const { x, log, lines, text } = JSON.parse(explorer.dataset.states);
  const sliders = [...explorer.querySelectorAll("input")];
  const draw = () => {
    let state = 0;
    for (const slider of sliders) {
      const words = JSON.parse(slider.dataset.words);
      state = state * words.length + slider.valueAsNumber;
      slider.parentNode.querySelector("b").textContent = words[slider.value];
      slider.setAttribute("aria-valuetext", words[slider.value]);
    }
    explorer.querySelectorAll(".chosen").forEach((line, number) => {
      const points = lines[state][number].map((y, i) => `${x[i]},${-(log ? Math.log10(y) : y)}`);
      line.setAttribute("points", points.join(" "));
    });
    explorer.querySelector("output").textContent = text[state];
  };
  explorer.addEventListener("input", draw);
  explorer.querySelector("button").addEventListener("click", () => {
    for (const slider of sliders) slider.value = slider.defaultValue;
    draw();
  });
  draw();
}
