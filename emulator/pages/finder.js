
const REACH_PX = 24; // of a tap

// A named mark on a map is chosen from a list or by a tap near it, and its words are shown.
function setUpFinder(finder) {
  const list = finder.querySelector("select");
  const figure = document.getElementById(finder.dataset.chart);
  const options = new Map([...list.options].map((option) => [option.dataset.mark, option]));
  const marks = [...figure.querySelectorAll("title")]
    .filter((title) => options.has(title.textContent))
    .map((title) => ({ shape: title.parentNode, option: options.get(title.textContent) }));

  function ringAround(shape) {
    const box = shape.getBBox();
    const ring = document.createElementNS(shape.namespaceURI, "circle");
    const attributes = { class: "found", cx: box.x + box.width / 2, cy: box.y + box.height / 2, r: 22 };
    for (const [name, value] of Object.entries(attributes)) ring.setAttribute(name, value);
    shape.ownerSVGElement.append(ring);
  }
  function show() {
    const [option] = list.selectedOptions;
    finder.querySelector("[role=status]").textContent = option.dataset.words;
    figure.querySelectorAll(".found").forEach((ring) => ring.remove());
    marks.filter((mark) => mark.option === option).forEach((mark) => ringAround(mark.shape));
  }
  function distance({ shape }, { clientX, clientY }) {
    const box = shape.getBoundingClientRect();
    return Math.hypot(box.x + box.width / 2 - clientX, box.y + box.height / 2 - clientY);
  }
  function chooseNearest(tap) {
    const [nearest] = [...marks].sort((a, b) => distance(a, tap) - distance(b, tap));
    if (!tap.target.closest("svg") || distance(nearest, tap) > REACH_PX) return;
    tap.preventDefault(); // a tap anywhere else enlarges the map
    nearest.option.selected = true;
    show();
  }
  finder.hidden = false;
  list.addEventListener("change", show);
  figure.addEventListener("click", chooseNearest, { capture: true });
  window.addEventListener("pageshow", () => setTimeout(show));
}

document.querySelectorAll(".finder").forEach(setUpFinder);
