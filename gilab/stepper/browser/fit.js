// Fit a step to the screen in Present: the type is as large as the step allows, and no line is cut.

const SCALES = [1, 0.93, 0.86, 0.8]; // any smaller, and the back row could not read it

// Make one box smaller, and leave the rest of the step its size.
function fitBox(box, excess) {
  for (let tries = 0; tries < 8 && excess() > 1; tries++) {
    box.style.zoom = ((box.style.zoom || 1) * 0.98) / excess();
  }
}

export function fitReset(stage) {
  stage.style.fontSize = "";
  for (const box of stage.querySelectorAll("[style*=zoom]")) box.style.zoom = "";
}

// `together` holds rows that must be on screen at once. Any other row must fit by itself.
export function fitStep(stage, rows, together) {
  const tall = (boxes) => boxes.at(-1).getBoundingClientRect().bottom - boxes[0].getBoundingClientRect().top;
  for (const scale of SCALES) {
    fitReset(stage);
    stage.style.fontSize = `${scale}em`;
    for (const box of stage.querySelectorAll(".gilab-wide")) {
      fitBox(box, () => (box.scrollWidth - 1) / box.clientWidth);
    }
    if (stage.scrollHeight <= stage.clientHeight + 1) return;
  }
  for (const group of together.length ? [together] : rows.map((row) => [row])) {
    for (let tries = 0; tries < 20 && tall(group) > stage.clientHeight - 4; tries++) {
      for (const box of group.flatMap((row) => [...row.querySelectorAll(".gilab-wide")])) {
        box.style.zoom = (box.style.zoom || 1) * 0.9;
      }
    }
  }
}

// Scroll the stage by as little as shows this row whole, or until it is at the top.
export function fitScroll(stage, row, toTop = false) {
  const [frame, box] = [stage, row].map((element) => element.getBoundingClientRect());
  if (toTop || box.top < frame.top) stage.scrollTop += Math.floor(box.top - frame.top);
  else if (box.bottom > frame.bottom) stage.scrollTop += Math.ceil(box.bottom - frame.bottom);
}

export function fitsBelow(stage, row) {
  return row.getBoundingClientRect().bottom <= stage.getBoundingClientRect().bottom + 1; // scrolling goes by whole pixels
}

export function fitsInside(stage, row) {
  return fitsBelow(stage, row) && row.getBoundingClientRect().top >= stage.getBoundingClientRect().top - 1;
}
