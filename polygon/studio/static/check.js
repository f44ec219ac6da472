// Checking one student's own drawing, or typed answers.

import { Desk } from './desk.js';
import { byId, latest, option } from './page.js';
import { inBase64 } from './upload.js';

export class Check {
  constructor(work) {
    Object.assign(this, { work, form: byId('check-form').elements, ask: latest() });
    this.desk = new Desk('check-view', () => {
      this.placed = this.desk.placed();
      this.check();
    });
    byId('assigned-label').hidden = byId('student-label').hidden = !work.start.assignment;
    work.addEventListener('change', () => byId('check-view').hidden || this.show());
    const photo = byId('photo');
    const chosen = () => photo.files[0] && this.take(photo.files[0]).then(() => (photo.value = ''));
    photo.addEventListener('change', chosen);
    // One may have been chosen while the page was still starting.
    chosen();
    byId('check-view').addEventListener('dragover', (event) => event.preventDefault());
    byId('check-view').addEventListener('drop', (event) => {
      event.preventDefault();
      if (event.dataTransfer.files[0]) this.take(event.dataTransfer.files[0]);
    });
    byId('check-form').addEventListener('submit', (event) => event.preventDefault());
    byId('check-form').addEventListener('change', ({ target }) => {
      if (target === this.form.part) this.placed = undefined;
      this.check();
    });
    byId('typed-form').addEventListener('submit', (event) => {
      event.preventDefault();
      this.take(new File([byId('typed').value], 'answers.txt'));
    });
  }

  // A verdict on another problem is out of date.
  show() {
    if (!this.file || this.text === this.work.text) return;
    this.desk.clear();
    this.check();
  }

  async take(file) {
    const most = this.work.start.upload;
    this.taken = file;
    this.ask.forget();
    this.desk.clear();
    this.file = this.placed = undefined;
    this.form.part.replaceChildren();
    if (file.size > most)
      return this.desk.tell(`${file.name} is over ${most / 1e6} MB. Send a smaller picture.`, 'error');
    const data = await inBase64(file).catch(() => undefined);
    if (file !== this.taken) return;
    if (data === undefined)
      return this.desk.tell(`${file.name} cannot be read. If it is a folder, choose a file in it.`, 'error');
    this.file = { name: file.name, data };
    await this.check();
  }

  async check() {
    if (!this.file) return;
    const { hints, assigned, part, student, velocity, acceleration } = this.form;
    const typed = Object.fromEntries([part, student, velocity, acceleration].map(({ name, value }) => [name, value]));
    const how = { ...typed, hints: hints.checked, assigned: assigned.checked, notation: byId('notation').value };
    this.text = this.work.text;
    this.desk.tell('Reading…');
    const reply = await this.ask('check', { text: this.text, ...this.file, ...how, ...this.placed });
    if (!reply) return;
    this.desk.show(reply);
    part.replaceChildren(...(reply.parts ?? []).map((name) => option(name, name || 'the rest')));
    part.value = reply.part;
    byId('part-label').hidden = part.length < 2;
  }
}
