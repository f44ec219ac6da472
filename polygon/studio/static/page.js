// Talking to the server, and making elements. Only markup that the server has escaped is ever set as HTML.

const SVG = 'http://www.w3.org/2000/svg';

// On a phone, diagrams are laid out to stand upright.
export const upright = matchMedia('(max-width: 600px)').matches;

export const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (name === 'html') element.innerHTML = value;
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

export const make = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
export const draw = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(SVG, tag), attributes, children);
export const line = ([x1, y1], [x2, y2], attributes = {}) => draw('line', { x1, y1, x2, y2, ...attributes });
export const option = (value, words = value) => make('option', { value }, words);
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

// Where a pointer is, in an element's own coordinates.
export function pointed(element, event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(element.getScreenCTM().inverse());
  return [x, y];
}

export function dragging(element, { begin, move, end }) {
  element.addEventListener('pointerdown', (down) => {
    if (down.button || begin?.(down) === false) return;
    down.preventDefault();
    down.stopPropagation();
    element.setPointerCapture(down.pointerId);
    const held = new AbortController();
    element.addEventListener('pointermove', move, { signal: held.signal });
    element.addEventListener(
      'lostpointercapture',
      (event) => {
        held.abort();
        end?.(event);
      },
      { signal: held.signal },
    );
  });
}

// The reply, which has `error` if anything went wrong. A file comes as `blob`.
export async function ask(route, body) {
  const sent = body && { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  const trouble = byId('trouble');
  try {
    const reply = await fetch(`api/${route}`, sent);
    const ending = reply.headers.get('X-Ending');
    const found = ending ? { blob: await reply.blob(), ending } : await reply.json();
    trouble.hidden = true;
    return found;
  } catch {
    trouble.textContent =
      'The studio is not answering. Start it again with “polygon serve”. Your work is kept in this browser.';
    trouble.hidden = false;
    return { error: 'The studio is not answering.' };
  }
}

// A way to ask in which only the last of several requests gets its reply; the others get nothing.
// After `forget`, so does the last. Call it when what was asked about has changed, and nothing is asked at once.
export function latest() {
  let count = 0;
  const asking = async (route, body) => {
    const own = ++count;
    const reply = await ask(route, body);
    return own === count ? reply : undefined;
  };
  return Object.assign(asking, { forget: () => count++ });
}

export function say(element, words) {
  element.textContent = words ?? '';
  element.hidden = !words;
}
