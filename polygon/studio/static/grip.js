// Moving the input, by its handle on the figure or by the slider. One request is in flight at a time.

import { byId, dragging, draw, latest, make, pointed } from './page.js';

export class Grip {
  // `settings` are those that the figure was drawn with, and `settle` takes the text once the input is let go.
  constructor(player, grip, settings, settle) {
    Object.assign(this, { player, grip, settings, settle, place: grip.place });
    [this.askMove, this.askSettle] = [latest(), latest()];
    this.moving = player.svg.appendChild(draw('g', { class: 'moving' }));
    this.handle = player.svg.appendChild(
      draw('circle', { class: 'grip', r: 3.4 }, draw('title', {}, `Drag to move ${grip.name}`)),
    );
    dragging(this.handle, { move: (event) => this.follow(pointed(player.svg, event)), end: () => this.release() });
    const slider = byId('input');
    Object.assign(slider, { min: grip.low, max: grip.high, step: grip.step });
    slider.oninput = () => this.move(Number(slider.value));
    // Each press of an arrow key is a change, so the slider waits for the next.
    slider.onchange = () => {
      clearTimeout(this.resting);
      this.resting = setTimeout(() => this.release(), 350);
    };
    byId('input-name').textContent = `${grip.pivot ? 'Angle' : 'Position'} of ${grip.name}`;
    this.put();
  }

  put() {
    const { at, pivot, way, place, unit, turns, low } = this.grip;
    const [by, turn] = [this.place - place, ((place - this.place) * Math.PI) / 180];
    const [x, y] = pivot ? [at[0] - pivot[0], at[1] - pivot[1]] : way;
    if (pivot || !by) {
      this.handle.setAttribute('cx', pivot ? pivot[0] + x * Math.cos(turn) - y * Math.sin(turn) : at[0]);
      this.handle.setAttribute('cy', pivot ? pivot[1] + x * Math.sin(turn) + y * Math.cos(turn) : at[1]);
    }
    const shown = turns && this.place !== low + 360 ? low + ((((this.place - low) % 360) + 360) % 360) : this.place;
    byId('input').value = shown;
    byId('input').ariaValueText = byId('input-place').textContent =
      `${Number((pivot && !turns ? ((shown % 360) + 360) % 360 : shown).toPrecision(5))}${pivot ? '' : ' '}${unit}`;
  }

  follow([x, y]) {
    const { at, pivot, way, place, step, turns, low, high } = this.grip;
    let wanted;
    if (pivot) {
      const turn = Math.atan2(pivot[1] - y, x - pivot[0]) - Math.atan2(pivot[1] - at[1], at[0] - pivot[0]);
      wanted = place + (turn * 180) / Math.PI;
      wanted += 360 * Math.round(((turns ? this.place : (low + high) / 2) - wanted) / 360);
    } else {
      wanted = place + ((x - at[0]) * way[0] + (y - at[1]) * way[1]) / (way[0] ** 2 + way[1] ** 2);
    }
    wanted = Math.round(wanted / step) * step;
    this.move(turns ? wanted : Math.max(low, Math.min(high, wanted)));
  }

  move(place) {
    if (this.closed || place === this.place) return;
    this.place = place;
    this.inHand = true;
    this.moves = (this.moves ?? 0) + 1;
    this.askSettle.forget();
    clearTimeout(this.resting);
    this.put();
    this.flying ??= this.fly().finally(() => (this.flying = undefined));
  }

  async fly() {
    this.player.last();
    for (let sent; sent !== this.place; ) {
      sent = this.place;
      const reply = await this.askMove('move', { ...this.settings, place: sent });
      if (!reply) return;
      // The steps tell of the old position. If they were only hidden, the player would show one at its next move.
      for (const section of this.player.sections) section.remove();
      this.words ??= this.player.root.querySelector('.words').appendChild(make('section'));
      if (reply.error) {
        this.words.replaceChildren(make('p', { class: 'error' }, reply.error));
      } else {
        this.player.svg.classList.add('in-motion');
        this.moving.innerHTML = reply.marks;
        this.words.innerHTML = reply.words;
        this.good = sent;
        // A ram's guide may swing as it moves.
        if (reply.at) for (const [axis, name] of ['cx', 'cy'].entries()) this.handle.setAttribute(name, reply.at[axis]);
      }
    }
  }

  // At a position that has no polygons, the input goes back to the last that had.
  async release() {
    const { moves } = this;
    await this.flying;
    if (this.closed || !this.words || moves !== this.moves) return;
    const reply = await this.askSettle('settle', { ...this.settings, place: this.good ?? this.grip.place });
    if (!reply) return;
    this.inHand = false;
    this.settle(reply.text ?? this.settings.text);
  }

  // Its figure is out of date, and so is any reply that is still to come.
  close() {
    [this.closed, this.inHand] = [true, false];
    this.askMove.forget();
    this.askSettle.forget();
  }
}
