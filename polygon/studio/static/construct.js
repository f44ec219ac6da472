// The construction of the problem in hand, redrawn as that changes.

import { Downloads } from './downloads.js';
import { Editor } from './editor.js';
import { Grip } from './grip.js';
import { byId, latest, option, upright } from './page.js';
import { Player } from './player.js';
import { Ruler } from './ruler.js';

const TYPING = 250;

export class Construct {
  constructor(work) {
    this.work = work;
    this.editor = new Editor(work);
    this.downloads = new Downloads(work, () => ({ ...this.settings(), until: this.step() }));
    this.ask = latest();
    byId('method').append(option('', 'as in the file'), ...work.start.methods.map((name) => option(name)));
    byId('notation').append(...work.start.notations.map((name) => option(name)));
    byId('notation').value = work.recall('notation') ?? work.start.notations[0];
    byId('notation').addEventListener('change', () => work.keep('notation', byId('notation').value));
    for (const id of ['method', 'point', 'notation', 'hold', 'compass'])
      byId(id).addEventListener('change', () => this.redraw());
    byId('ruler').addEventListener('click', () => this.measure(byId('ruler').ariaPressed !== 'true'));
    work.addEventListener('choose', () => {
      byId('method').value = byId('point').value = '';
      this.clear();
    });
    work.addEventListener('change', () => {
      // Any change but the grip's own would be undone if that went on to settle.
      if (work.text !== this.gripped) this.grip?.close();
      this.ask.forget();
      byId('figure').ariaBusy = true;
      clearTimeout(this.waiting);
      this.waiting = setTimeout(() => this.redraw(), document.activeElement === byId('text') ? TYPING : 0);
    });
    this.redraw();
  }

  settings() {
    const [method, point, notation] = ['method', 'point', 'notation'].map((id) => byId(id).value);
    return {
      text: this.work.text,
      method,
      point,
      notation,
      upright,
      hold: byId('hold').checked,
      compass: byId('compass').checked,
    };
  }

  step() {
    const steps = this.player?.sections
      .slice(0, this.player.index + 1)
      .filter((section) => section.id.startsWith('step-'));
    return steps?.length || 1;
  }

  measure(on) {
    byId('ruler').ariaPressed = on;
    this.ruler?.switch(on);
  }

  clear() {
    this.player?.close();
    this.grip?.close();
    this.player = this.ruler = this.grip = undefined;
    byId('figure').replaceChildren();
  }

  // With an error, the last good figure stays, dimmed.
  async redraw() {
    const [figure, settings] = [byId('figure'), this.settings()];
    figure.ariaBusy = true;
    const reply = await this.ask('draw', settings);
    if (!reply) return;
    // The input was taken hold of again while this was on its way, and will settle in its turn.
    if (!reply.error && this.grip?.inHand) return;
    figure.ariaBusy = false;
    this.editor.show(reply);
    figure.classList.toggle('stale', Boolean(reply.error));
    figure.inert = byId('input').disabled = Boolean(reply.error);
    byId('point-label').hidden = !settings.point && !reply.pointed && !reply.error?.includes('Point box');
    if (reply.error) return;
    this.downloads.products = reply.products;
    byId('title').textContent = reply.title;
    document.title = `${reply.title} – Polygon studio`;
    const at = this.player && this.player.index < this.player.sections.length - 1 ? this.player.index : Infinity;
    this.clear();
    figure.innerHTML = reply.player;
    this.player = new Player(figure.firstElementChild, { at });
    this.ruler = new Ruler(this.player.svg, reply, byId('reading'));
    this.measure(byId('ruler').ariaPressed === 'true');
    byId('input-bar').hidden = !reply.grip;
    this.gripped = settings.text;
    this.grip = reply.grip && new Grip(this.player, reply.grip, settings, (text) => this.settle(text));
  }

  settle(text) {
    this.gripped = text;
    this.work.set(text);
  }
}
