// The dialog that saves any format.

import { ask, byId, make, option } from './page.js';

export class Downloads {
  // `asked` gives the settings of the figure, with the step that it shows.
  constructor(work, asked) {
    Object.assign(this, { work, asked, form: byId('saving-form').elements, products: {} });
    this.form.theme.append(...work.start.themes.map((name) => option(name)));
    this.form.what.addEventListener('change', () => this.offer());
    byId('download').addEventListener('click', () => {
      byId('saving-state').textContent = '';
      this.offer();
      byId('saving').showModal();
    });
    byId('saving-form').addEventListener('submit', (event) => event.submitter !== this.form.close && this.save(event));
    this.offer();
  }

  offer() {
    const what = this.form.what.value;
    const formats = {
      ...(this.work.start.formats[what] ?? { '.toml': 'Text' }),
      ...(what === 'sheet' && this.products),
    };
    const before = this.form.ending.value;
    this.form.ending.replaceChildren(
      ...Object.entries(formats).map(([ending, name]) => option(ending, `${name} (${ending})`)),
    );
    if (before in formats) this.form.ending.value = before;
  }

  async save(event) {
    event.preventDefault();
    const [what, ending, theme] = ['what', 'ending', 'theme'].map((name) => this.form[name].value);
    const suffix =
      what === 'sheet' && ending in this.products ? '-result' : ['sheet', 'problem'].includes(what) ? '' : `-${what}`;
    const stem = `${this.work.name.replace(/\.toml\b/i, '')}${suffix}`;
    byId('saving-state').textContent = 'Drawing…';
    this.form.go.disabled = true;
    const reply =
      what === 'problem'
        ? { blob: new Blob([this.work.text]), ending }
        : await ask('download', { ...this.asked(), what, ending, theme, bw: this.form.bw.checked });
    this.form.go.disabled = false;
    const name = `${stem}${reply.ending}`;
    byId('saving-state').textContent = reply.error ?? `Downloaded ${name}`;
    if (reply.error) return;
    const href = URL.createObjectURL(reply.blob);
    make('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}
