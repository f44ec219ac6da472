// Constructing the polygons on the screen. The server checks each move, and describes the board that results.

import { apart, ask, byId, draw, latest, line, make, pointed, upright } from './page.js';
import { Ruler } from './ruler.js';

const REACH = 14;
// What each tool picks in turn: its key in the move, the kinds of thing that will do, and the prompt.
const guide = (way) => ['line', ['reference', 'line'], `Pick the link, guide or line to draw ${way} to.`];
const THROUGH = ['point', ['point'], 'Pick the point to draw it through.'];
const TOOLS = {
  perpendicular: ['⊥ Perpendicular', guide('perpendicular'), THROUGH],
  parallel: ['∥ Parallel', guide('parallel'), THROUGH],
  length: [
    'Scaled length',
    ['line', ['line'], 'Pick the line to lay a length along.'],
    ['sense', ['sense'], 'Type the size, then pick its end.'],
  ],
  cross: ['Crossing', ['line', ['line'], 'Pick one line.'], ['other', ['line'], 'Pick the line that crosses it.']],
  join: [
    'Join',
    ['point', ['point'], 'Pick the point to start from.'],
    ['other', ['point'], 'Pick the point to draw towards.'],
  ],
  angle: [
    'Angle',
    ['line', ['line'], 'Pick the line to measure from, near the end that is to be the corner.'],
    ['sense', ['sense'], 'Type the angle, then pick its side.'],
  ],
  ruler: ['Ruler'],
};

const along = ({ at, way }, by) => [at[0] + by * way[0], at[1] + by * way[1]];

function distance(at, [start, end]) {
  const run = [end[0] - start[0], end[1] - start[1]];
  const share = ((at[0] - start[0]) * run[0] + (at[1] - start[1]) * run[1]) / (run[0] ** 2 + run[1] ** 2 || 1);
  return apart(at, along({ at: start, way: run }, Math.max(0, Math.min(1, share))));
}

function arrow([tail, tip], colour) {
  const length = apart(tail, tip);
  const back = { at: tip, way: [(tail[0] - tip[0]) / (length || 1), (tail[1] - tip[1]) / (length || 1)] };
  const size = Math.min(3.6, length / 2);
  const corners = [-0.22, 0.22].map((side) =>
    along({ at: along(back, size), way: [-back.way[1], back.way[0]] }, side * size),
  );
  return draw(
    'g',
    { class: 'vector', color: colour },
    line(tail, along(back, 0.8 * size)),
    draw('polygon', { points: [tip, ...corners].join(' ') }),
  );
}

// A label's markup, as SVG's own text.
function lettering(html, [x, y], [right, down]) {
  const anchor = Math.abs(right) < 0.4 ? 'middle' : right > 0 ? 'start' : 'end';
  const text = draw('text', { x: x + 2.4 * right, y: y + 1.2 + 3.6 * down, 'text-anchor': anchor });
  const add = (node) => {
    const shift = { SUB: 'sub', SUP: 'super' }[node.nodeName];
    if (shift) text.append(draw('tspan', { 'baseline-shift': shift, 'font-size': '70%' }, node.textContent));
    else if (node.childNodes.length) node.childNodes.forEach(add);
    else text.append(node.textContent);
  };
  add(make('span', { html }));
  return text;
}

export class Practise {
  constructor(work) {
    Object.assign(this, { work, ask: latest(), tool: 'perpendicular', move: {} });
    const buttons = Object.entries(TOOLS).map(([tool, [words]]) =>
      make('button', { type: 'button', 'data-tool': tool, onclick: () => this.take(tool) }, words),
    );
    byId('tools').append(...buttons);
    byId('value').addEventListener('input', () => this.offer());
    byId('hint').addEventListener('click', () => this.hint());
    byId('show-me').addEventListener('click', () => this.attempt({ tool: 'show' }));
    byId('undo').addEventListener('click', () => this.begin(this.moves.slice(0, -1)));
    byId('restart').addEventListener('click', () => this.begin([]));
    byId('practise-view').addEventListener('keydown', (event) => event.key === 'Escape' && this.take(this.tool));
    work.addEventListener('change', () => {
      this.clear();
      if (!byId('practise-view').hidden) this.show();
    });
  }

  // The board, and any reply that is still to come, are of a problem that is no longer in hand.
  clear() {
    this.ask.forget();
    [this.moves, this.state] = [[], undefined];
    for (const id of ['practice', 'task', 'prompt', 'given', 'known', 'hints', 'said']) byId(id).replaceChildren();
  }

  show() {
    const kept = this.work.recall(`practice:${this.work.name}`);
    this.begin(kept?.text === this.work.text ? kept.moves : []);
  }

  asked() {
    return { text: this.work.text, notation: byId('notation').value, upright, moves: this.moves };
  }

  say(html, kind = '') {
    Object.assign(byId('said'), { innerHTML: html, className: `prose ${kind}` });
  }

  fail(error) {
    this.say('', 'error');
    byId('said').textContent = error;
  }

  async begin(moves) {
    this.moves = moves;
    this.state = undefined;
    const reply = await this.ask('practise', this.asked());
    if (!reply) return;
    byId('practice').replaceChildren();
    if (reply.error) return this.fail(reply.error);
    this.sheet = reply.sheet;
    this.svg = draw('svg', {
      viewBox: `0 0 ${this.sheet.size.join(' ')}`,
      'stroke-linecap': 'round',
      'stroke-linejoin': 'round',
    });
    this.svg.append(draw('g', { html: this.sheet.marks, 'aria-hidden': true }));
    [this.drawn, this.targets] = ['drawn', 'targets'].map((name) => this.svg.appendChild(draw('g', { class: name })));
    this.svg.addEventListener('click', (event) => this.nearest(event)?.pick());
    this.svg.addEventListener('pointermove', (event) => {
      const near = this.nearest(event);
      for (const target of this.offered) target.element.classList.toggle('near', target === near);
    });
    this.ruler = new Ruler(this.svg, {}, byId('practice-reading'));
    byId('practice').append(this.svg);
    byId('given').innerHTML = this.sheet.data;
    this.say('');
    this.update(reply);
  }

  update(state) {
    this.state = state;
    this.work.keep(`practice:${this.work.name}`, { text: this.work.text, moves: this.moves });
    const shown = this.moves.filter(({ tool }) => tool === 'show').length;
    byId('task').innerHTML =
      state.task ||
      `Finished${shown ? `, with ${shown} of ${this.moves.length} moves shown to you` : ', all by yourself'}.`;
    Object.assign(byId('progress'), { max: state.total, value: state.done });
    byId('hint').disabled = byId('show-me').disabled = !state.task;
    byId('undo').disabled = byId('restart').disabled = !this.moves.length;
    byId('hints').replaceChildren();
    byId('known').replaceChildren(
      ...[...state.answers, ...state.vectors.map(({ words }) => words)].map((html) => make('li', { html })),
    );
    this.ruler.measures = {
      diagrams: this.sheet.diagrams,
      points: [...this.sheet.points, ...state.points.map(({ at }) => at)],
    };
    this.drawn.replaceChildren(
      ...state.lines.map((one) => line(...this.ends(one), { class: one.spent ? 'pencil spent' : 'pencil' })),
      ...state.vectors.map(({ ends, colour }) => arrow(ends, colour)),
      ...state.points.flatMap(({ at, label, side }) => [
        draw('circle', { cx: at[0], cy: at[1], r: 0.7 }),
        lettering(label, at, side),
      ]),
    );
    this.take(this.tool);
  }

  // A line runs right across its polygon's room until it has been used, and is then trimmed.
  ends(one) {
    return one.stretch.map((by) => along(one, by));
  }

  hint() {
    const next = this.state?.hints[byId('hints').children.length];
    if (next) byId('hints').append(make('p', { html: next }));
  }

  take(tool) {
    Object.assign(this, { tool, move: {}, picked: [] });
    for (const button of byId('tools').children) button.ariaPressed = button.dataset.tool === tool;
    byId('value').value = '';
    this.ruler?.switch(tool === 'ruler');
    this.offer();
  }

  // The things of a kind that can be picked: each one's ends, its name, and what it adds to the move.
  things(kind, key) {
    const { points, lines } = this.state;
    const named = (html) => make('span', { html }).textContent;
    if (kind === 'reference')
      return this.sheet.references.map(({ ends, name }, reference) => [ends, name, { reference }]);
    if (kind === 'point')
      return points.map(({ at, label, diagram }, index) => [
        [at, at],
        `${named(label) || 'a corner'} in the ${diagram} polygon`,
        { [key]: index },
      ]);
    if (kind === 'line')
      return lines.map((one, index) => [this.ends(one), `${one.diagram} line ${one.name}`, { [key]: index }, one]);
    const [ray, size] = [lines[this.move.line], Math.abs(Number.parseFloat(byId('value').value.replace(',', '.')))];
    if (!(size > 0 && size < 1e12)) return [];
    return [size, -size].map((value) => {
      const turn = Math.atan2(ray.way[1], ray.way[0]) - (value * Math.PI) / 180;
      if (this.tool === 'angle')
        return [
          [ray.at, along({ at: ray.at, way: [Math.cos(turn), Math.sin(turn)] }, 35)],
          value > 0 ? 'anticlockwise' : 'clockwise',
          { value },
        ];
      // An end that would be off the board is offered at its edge.
      const end = along(ray, Math.max(ray.room[0], Math.min(ray.room[1], value / ray.perMm)));
      const bearing = (Math.atan2(ray.at[1] - end[1], end[0] - ray.at[0]) * 180) / Math.PI;
      return [[end, end], `the end at ${(Math.round(bearing) + 360) % 360}°`, { value }];
    });
  }

  offer() {
    this.offered = [];
    if (!this.state) return;
    const [key, kinds, prompt] = (this.state.task && TOOLS[this.tool][this.picked.length + 1]) || ['', [], ''];
    byId('prompt').textContent = prompt;
    byId('value-label').hidden = key !== 'sense';
    if (key === 'sense')
      byId('value-unit').textContent = this.tool === 'angle' ? 'degrees' : this.state.lines[this.move.line].unit;
    const shape = ([start, end], attributes) =>
      start === end
        ? draw('circle', { cx: start[0], cy: start[1], r: 2.2, ...attributes })
        : line(start, end, attributes);
    this.offered = kinds
      .flatMap((kind) => this.things(kind, key))
      .filter(([, , part]) => !(key === 'other' && part.other === (this.move.line ?? this.move.point)))
      .map(([ends, name, part, ray]) => {
        const pick = () => this.pick(ends, part);
        const onkeydown = (event) => ['Enter', ' '].includes(event.key) && (event.preventDefault() ?? pick());
        const element = shape(ends, {
          class: key === 'sense' ? 'target sense' : 'target',
          tabindex: 0,
          role: 'button',
          'aria-label': name,
          onkeydown,
        });
        return { ends, pick, element, ray };
      });
    const focused = this.targets.contains(document.activeElement);
    this.targets.replaceChildren(
      ...this.picked.map((ends) => shape(ends, { class: 'picked' })),
      ...this.offered.map(({ element }) => element),
    );
    if (key === 'sense') byId('value').focus();
    else if (focused) this.offered[0]?.element.focus({ preventScroll: true });
  }

  // Of two lines that lie together, the one that is still of use wins, and then the one that starts nearer.
  nearest(event) {
    const [at, zoom] = [pointed(this.svg, event), this.svg.getScreenCTM().a];
    const bias = ({ ray }) => (ray ? 4 * ray.spent + apart(at, ray.at) / 1000 : 0);
    const gaps = this.offered.map((target) => zoom * distance(at, target.ends) + bias(target));
    const own = this.offered.find(
      ({ element }) => element === event.target && event.detail === 0 && event.type === 'click',
    );
    return own ?? (Math.min(...gaps) < REACH ? this.offered[gaps.lastIndexOf(Math.min(...gaps))] : undefined);
  }

  pick(ends, part) {
    Object.assign(this.move, part);
    this.picked.push(ends);
    if (this.picked.length < TOOLS[this.tool].length - 1) this.offer();
    else this.attempt({ tool: this.tool, ...this.move });
  }

  async attempt(move) {
    if (this.busy || !this.state) return;
    const { moves } = this;
    this.busy = byId('practice').ariaBusy = true;
    this.offered = [];
    const reply = await ask('practise', { ...this.asked(), move });
    this.busy = byId('practice').ariaBusy = false;
    if (moves !== this.moves) return;
    if (reply.error || reply.refused) {
      if (reply.error) this.fail(reply.error);
      else this.say(reply.refused, 'wrong');
      return this.take(this.tool);
    }
    moves.push(move);
    this.say(move.tool === 'show' ? this.state.hints[1] : reply.said, move.tool === 'show' ? '' : 'correct');
    this.update(reply);
  }
}
