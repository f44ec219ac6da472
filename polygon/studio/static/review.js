// A teacher's way through the pages of a class that need review.

import { Desk } from './desk.js';
import { ask, byId, latest, option, say } from './page.js';

export class Review {
  constructor() {
    Object.assign(this, { form: byId('decide').elements, ask: latest(), askListing: latest(), rows: [] });
    this.desk = new Desk('review-view', () => this.open(this.desk.placed()));
    byId('queue').addEventListener('change', () => this.open());
    byId('everyone').addEventListener('change', () => this.list(byId('queue').value));
    // Enter in the score's box means that score.
    this.form.score.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter') return;
      event.preventDefault();
      this.form.scored.click();
    });
    byId('decide').addEventListener('submit', (event) => {
      event.preventDefault();
      this.decide(event.submitter.name);
    });
  }

  get row() {
    return this.rows.find(({ id }) => id === byId('queue').value);
  }

  async show() {
    if (this.rows.length) return;
    this.desk.tell('Opening the class…');
    const reply = await this.askListing('class/listing', {});
    if (reply) this.take(reply);
  }

  take(reply, id) {
    if (reply.error) return this.desk.tell(reply.error, 'error');
    this.rows = reply.rows;
    byId('out-of').textContent = reply.outOf;
    byId('students').replaceChildren(...reply.students.map((name) => option(name)));
    this.list(id);
  }

  list(wanted) {
    const waiting = this.rows.filter(({ why }) => why);
    const shown = byId('everyone').checked ? this.rows : waiting;
    byId('queue').replaceChildren(
      ...shown.map(({ id, student, file, headline }) => option(id, `${student}: ${headline} (${file})`)),
    );
    byId('queue').value = [...shown.filter(({ id }) => id === wanted), ...waiting, ...shown][0]?.id;
    byId('waiting').textContent = waiting.length ? `${waiting.length} to review` : 'Nothing is left to review';
    this.open();
  }

  async open(placed) {
    const { row } = this;
    this.ask.forget();
    byId('decide').hidden = !row;
    say(byId('why'), undefined);
    if (!placed) this.desk.clear();
    if (!row) return this.desk.tell('The gradebook is up to date.');
    if (!placed)
      [this.form.student.value, this.form.comment.value, this.form.score.value] = [row.student, row.comment, ''];
    this.placed = placed;
    this.desk.tell('Reading…');
    const reply = await this.ask('class/page', { id: row.id, ...placed });
    if (!reply) return;
    this.desk.show(reply);
    if (reply.sure) say(byId('why'), !placed && row.why);
  }

  async decide(how) {
    const { row, form, desk } = this;
    const named = form.student.value !== row.student;
    const cells = { id: row.id, comment: form.comment.value, ...(named ? { student: form.student.value } : {}) };
    const complain = (words) => say(byId('decided'), words);
    if (how === 'ignore') {
      cells.verdict = 'ignore';
    } else if (how === 'scored') {
      if (!form.score.value.trim()) return complain('Type a score first.');
      Object.assign(cells, { verdict: '', score: form.score.value });
    } else if (!named) {
      if (desk.moved || !desk.reply?.sure)
        return complain('There is no verdict yet. Place the points and check them, or give a score.');
      Object.assign(cells, this.placed ? { verdict: '', score: '', ...this.placed } : { verdict: desk.reply.verdict });
    }
    complain('Saving…');
    byId('decide').inert = true;
    const reply = await ask('class/correct', cells);
    byId('decide').inert = false;
    if (reply.error) return complain(reply.error);
    const saved = reply.rows.find(({ id }) => id === row.id);
    complain(saved ? `Saved. ${saved.student}: ${saved.headline}. The gradebook is updated.` : 'Saved.');
    this.take(reply, saved?.why ? row.id : undefined);
  }
}
