// A browser shrinks all the type on a page that has anything too wide, and then cuts off the rest.
() => {
  const closed = document.querySelectorAll("details:not([open])");
  closed.forEach((details) => (details.open = true));
  const sheet = document.documentElement;
  const isTooWide = (part) => {
    if (!part.clientWidth) return false;
    const isCut = getComputedStyle(part).overflowX !== "visible" && part.scrollWidth > part.clientWidth + 1;
    return isCut || part.getBoundingClientRect().left + part.scrollWidth > sheet.clientWidth + 1;
  };
  const parts = [sheet, ...document.querySelectorAll("main :not(.drawing *)")].filter(isTooWide);
  const found = parts
    .filter((part) => !parts.some((other) => other !== part && part.contains(other)))
    .map((part) => `${part.localName}, ${part.scrollWidth} px: ${part.textContent.trim().slice(0, 40)}`);
  closed.forEach((details) => (details.open = false));
  return found;
}
