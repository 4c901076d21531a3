
const REACH_PX = 24; // of a tap

// A named mark on a map is chosen from a list or by a tap near it, and its words are shown.
function setUpFinder(finder) {
  const list = finder.querySelector("select");
  const within = finder.closest(".series") ?? document.getElementById(finder.dataset.within);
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
    list.dispatchEvent(new Event("shown"));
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

// BESK's finders can be searched, and lead to the station's piece of tape.
function setUpStationFinder(box) {
  const [list, search, toTape] = ["select", "input", ".to-tape"].map((kind) => box.querySelector(kind));
  const pieces = [...document.querySelectorAll(".piece")];
  const chosenPiece = () => pieces.find(({ dataset }) => dataset.station === list.selectedOptions[0].dataset.mark);
  function choose(among, option) {
    (option ?? among.options[0]).selected = true;
    among.dispatchEvent(new Event("change"));
  }
  search.addEventListener("input", () => {
    const wanted = search.value.trim().toLowerCase();
    const stations = wanted ? [...list.options].slice(1) : [];
    const name = (option) => option.text.toLowerCase();
    const found =
      stations.find((option) => option.dataset.mark.toLowerCase() === wanted) ??
      stations.find((option) => name(option).startsWith(wanted)) ??
      stations.find((option) => name(option).includes(wanted));
    choose(list, found);
    if (wanted && !found) box.querySelector("[role=status]").textContent = `No station matches “${search.value}”.`;
  });
  list.addEventListener("shown", () => {
    const piece = chosenPiece();
    toTape.hidden = !piece;
    if (box.closest("#watch")) pieces.forEach((each) => each.classList.toggle("chosen", each === piece));
  });
  toTape.addEventListener("click", () => {
    const [piece, atTheTape] = [chosenPiece(), document.querySelector("#watch select")];
    choose(atTheTape, atTheTape.options[list.selectedIndex]);
    turnTo(piece.closest("figure"));
    piece.focus();
  });
  box.hidden = false;
}

document.querySelectorAll(".finder").forEach(setUpFinder);
document.querySelectorAll(".stations").forEach(setUpStationFinder);
