// Whatever makes a chart on this page hard to read, in words. Every step of a series is looked at.
() => {
  const faults = [];
  const hidden = [...document.querySelectorAll("figure[hidden]")];
  hidden.forEach((figure) => (figure.hidden = false));
  const screen = { left: 0, right: document.documentElement.clientWidth };
  const isWithin = (box, room) => box.left >= room.left - 1 && box.right <= room.right + 1;
  const overlap = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]) > 2;

  for (const picture of document.querySelectorAll("img, svg text")) {
    faults.push(`words that shrink with their picture: ${picture.outerHTML}`);
  }
  for (const drawing of document.querySelectorAll(".drawing")) {
    const name = drawing.querySelector("svg").getAttribute("aria-label");
    const room = drawing.parentElement.getBoundingClientRect();
    const plot = drawing.querySelector(".plot > svg").getBoundingClientRect();
    if (!isWithin(plot, room) || !isWithin(room, screen)) faults.push(`${name}: cut`);
    const texts = document.createTreeWalker(drawing, NodeFilter.SHOW_TEXT);
    const [range, boxes] = [document.createRange(), []];
    while (texts.nextNode()) {
      const { data: words, parentElement: holder } = texts.currentNode;
      range.selectNode(texts.currentNode);
      const box = range.getBoundingClientRect();
      if (!box.width) continue;
      if (parseFloat(getComputedStyle(holder).fontSize) < 9) faults.push(`${name}: ${words} is small`);
      if (!isWithin(box, room)) faults.push(`${name}: ${words} is cut`);
      // A line of type is taller than its capitals.
      const ink = { left: box.left, right: box.right, top: box.top + box.height / 6, bottom: box.bottom - box.height / 6 };
      if (boxes.some((other) => overlap(ink, other, "left", "right") && overlap(ink, other, "top", "bottom"))) {
        faults.push(`${name}: ${words} overprints`);
      }
      boxes.push(ink);
    }
  }
  hidden.forEach((figure) => (figure.hidden = true));
  return faults;
}
