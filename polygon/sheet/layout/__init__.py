"""Where each diagram stands and at what scale: on paper, on a slide, and while its input moves."""
