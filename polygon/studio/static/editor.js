// The problem as a form and as text, with an error shown where it is.

import { ask, byId, make, say } from './page.js';

export class Editor {
  constructor(work) {
    this.work = work;
    this.text = byId('text');
    this.edits = Promise.resolve();
    this.text.addEventListener('input', () => work.set(this.text.value));
    this.text.addEventListener('scroll', () => (byId('gutter').scrollTop = this.text.scrollTop));
    byId('form').addEventListener('submit', (event) => event.preventDefault());
    byId('show-form').addEventListener('click', () => this.choose('form'));
    byId('show-text').addEventListener('click', () => this.choose('text'));
    byId('revert').addEventListener('click', () => this.revert());
    byId('save').addEventListener('click', () => this.save());
    work.addEventListener('change', () => this.refresh());
    this.error = byId('error');
    this.reply = {};
    this.choose(work.recall('editor') ?? 'form');
    this.refresh();
  }

  choose(kind) {
    this.work.keep('editor', kind);
    byId('form').hidden = kind !== 'form';
    byId('editor').hidden = kind !== 'text';
    byId('show-form').ariaPressed = kind === 'form';
    byId('show-text').ariaPressed = kind === 'text';
    this.point();
  }

  refresh() {
    const { work } = this;
    if (this.text.value !== work.text) this.text.value = work.text;
    byId('save').hidden = !(work.start.own?.saves && work.name === work.start.own.name);
    byId('save').disabled = byId('revert').disabled = !work.changed;
    this.number();
  }

  number() {
    const numbers = this.text.value
      .split('\n')
      .map((_, index) => make(index + 1 === this.reply.line ? 'mark' : 'span', {}, `${index + 1}\n`));
    byId('gutter').replaceChildren(...numbers, '\n\n');
    byId('gutter').scrollTop = this.text.scrollTop;
  }

  // What the server made of the text.
  show(reply) {
    this.reply = reply;
    const fields = reply.fields ?? [];
    const shape = JSON.stringify(fields.map((field) => field.path));
    if (shape !== this.shape) this.build(fields);
    this.shape = shape;
    this.inputs.forEach((input, index) => {
      if (input.value === input.defaultValue || input !== document.activeElement) input.value = fields[index].value;
      input.defaultValue = fields[index].value;
    });
    byId('notes').replaceChildren(...(reply.notes ?? []).map((note) => make('li', {}, note)));
    this.number();
    if (reply.line && !reply.fields) this.choose('text');
    this.point();
  }

  build(fields) {
    const groups = new Map();
    this.inputs = fields.map(({ path, heading, label }) => {
      if (!groups.has(heading)) groups.set(heading, make('fieldset', {}, make('legend', {}, heading)));
      const input = make('input', { name: path.join('.'), onchange: () => this.edit(path, input) });
      groups.get(heading).append(make('label', {}, label, input));
      return input;
    });
    byId('form').replaceChildren(...groups.values());
  }

  // An error stands under its field if that is in view, and otherwise under the buttons or the text.
  point() {
    const { error, path } = this.reply;
    const inputs = this.inputs ?? [];
    const named = inputs.find((input) => path && `${input.name}.`.startsWith(`${path.filter(Boolean).join('.')}.`));
    const blamed = error && (named ?? inputs.find((input) => input === this.edited));
    for (const input of inputs) input.ariaInvalid = input === blamed;
    this.text.ariaInvalid = Boolean(error);
    if (byId('form').hidden) byId('editor').after(this.error);
    else if (blamed) blamed.parentElement.after(this.error);
    else byId('form').before(this.error);
    say(this.error, error);
  }

  // Each change is made to the text that the one before it gave, and again if that has changed in the meantime.
  edit(path, input) {
    const [{ value }, { work }, { name }] = [input, this, this.work];
    input.defaultValue = value;
    this.edits = this.edits.then(async () => {
      this.edited = input;
      while (work.name === name) {
        const { text } = work;
        const reply = await ask('edit', { text, path, value });
        if (work.name === name && work.text === text)
          return reply.error ? this.complain(reply.error) : work.set(reply.text);
      }
    });
  }

  complain(error) {
    this.reply = { error };
    this.point();
  }

  async revert() {
    if (!confirm('Give up your changes to this problem?')) return;
    const { work } = this;
    const { name, text } = work;
    const { own } = await ask('start');
    if (own) work.originals[own.name] = own.text;
    if (work.name === name && work.text === text) work.set(work.originals[name]);
  }

  async save() {
    const { work } = this;
    const { name } = work;
    const reply = await ask('save', { text: work.text, was: work.base });
    if (reply.error) return this.complain(reply.error);
    work.originals[name] = reply.text;
    work.keep(`base:${name}`, undefined);
    if (work.name === name) work.set(work.text);
  }
}
