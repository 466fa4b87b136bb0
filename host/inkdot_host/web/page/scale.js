// Showing a picture of dots with a whole number of the screen's pixels for each.

const MARGIN = 24; // a stage's padding
const LONG = 2; // paper of more than so many widths is not shrunk to its length, but scrolls

/** The screen's pixels for each dot: a whole number, or one over a whole number. */
export function fittingFactor({ offsetWidth, offsetHeight }, [width, height], isPaper) {
  const rows = isPaper && height > LONG * width ? width : height;
  const room = Math.min((offsetWidth - MARGIN) / width, (offsetHeight - MARGIN) / rows) * devicePixelRatio;
  return room >= 1 ? Math.floor(room) : 1 / Math.ceil(1 / Math.max(room, 0.001));
}

/** Size the image, and return its size and scale in words. */
export function scale(image, [width, height], factor) {
  image.style.width = `${(width * factor) / devicePixelRatio}px`;
  image.style.height = `${(height * factor) / devicePixelRatio}px`;
  image.classList.toggle("reduced", factor < 1);
  return `${width}×${height} at ${factor < 1 ? `1/${Math.round(1 / factor)}` : `${factor}×`}`;
}
