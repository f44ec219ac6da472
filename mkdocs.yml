site_name: Polygon
site_description: Theory-of-machines constructions, drawn to scale and step by step

# Links name their files, so the built manual also opens straight from disk.
use_directory_urls: false

theme:
  name: readthedocs
  highlightjs: false  # it would be loaded from a CDN
extra_css: [manual.css]

exclude_docs: figures.mk

# With --strict, each of these warnings fails the build.
validation:
  nav:
    omitted_files: warn
    not_found: warn
    absolute_links: warn
  links:
    not_found: warn
    anchors: warn
    absolute_links: warn
    unrecognized_links: warn

nav:
  - Start here: index.md
  - Gallery: gallery.md
  - Tutorials:
      - tutorials/solve-a-problem.md
      - tutorials/check-your-drawing.md
      - tutorials/lecture-figures.md
  - Guides:
      - studio.md
      - lectures.md
      - homework.md
      - centres.md
      - klein.md
      - curvature.md
      - beyond-dyads.md
      - cycle.md
      - exact.md
      - forces.md
      - engines.md
      - balancing.md
      - cams.md
      - gears.md
      - synthesis.md
  - Reference:
      - glossary.md
      - problem-files.md
      - commands.md
      - drawings.md
      - marking.md
      - python.md
      - kernel.md
  - Design:
      - architecture.md
      - measurements.md
