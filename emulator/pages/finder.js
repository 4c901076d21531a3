
const REACH_PX = 24; // of a tap

// A named mark on a map is chosen from a list or by a tap near it, and its words are shown.
function setUpFinder(finder) {
  const list = finder.querySelector("select");
  const within = document.getElementById(finder.dataset.within);
  const options = new Map([...list.options].map((option) => [option.dataset.mark, option]));
  const marks = [...within.querySelectorAll("title")]
    .filter((title) => options.has(title.textContent))
    .map((title) => ({ shape: title.parentNode, option: options.get(title.textContent) }));

  const isShown = ({ shape }) => !shape.closest("[hidden]");
  const chosen = () => marks.filter(({ option }) => option.selected);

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
    within.querySelectorAll(".found").forEach((ring) => ring.remove());
    chosen().filter(isShown).forEach(({ shape }) => ringAround(shape));
  }
  function turnToChosen() {
    const own = chosen();
    if (own.length && !own.some(isShown)) turnTo(own[0].shape.closest("figure"));
    show();
  }
  function distance({ shape }, { clientX, clientY }) {
    const box = shape.getBoundingClientRect();
    return Math.hypot(box.x + box.width / 2 - clientX, box.y + box.height / 2 - clientY);
  }
  function chooseNearest(tap) {
    const [nearest] = marks.filter(isShown).sort((a, b) => distance(a, tap) - distance(b, tap));
    if (!nearest || !tap.target.closest("svg") || distance(nearest, tap) > REACH_PX) return;
    tap.preventDefault(); // a tap anywhere else enlarges the map
    nearest.option.selected = true;
    show();
  }
  finder.hidden = false;
  list.addEventListener("change", turnToChosen);
  within.addEventListener("step", show);
  within.addEventListener("click", chooseNearest, { capture: true });
  window.addEventListener("pageshow", () => setTimeout(show));
}

document.querySelectorAll(".finder").forEach(setUpFinder);
