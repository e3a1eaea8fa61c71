/** The build renders these: see scripts/lib/help-pages.js. Each is loaded when it is opened. */
const PAGES = import.meta.glob<string>(['./docs/*.md', './resources/README.md'], {
  base: '../../../',
  import: 'default',
})

export const GUIDE = 'docs/guide.md'

/** The other pages are reached by their links. */
export const CONTENTS = [
  { page: GUIDE, title: 'Guide' },
  { page: 'keys', title: 'Keys' },
  { page: 'terms', title: 'Terms' },
  { page: 'docs/fit.md', title: 'Fit' },
  { page: 'docs/measure.md', title: 'Measure' },
  { page: 'docs/listening-tests.md', title: 'Listening tests' },
  { page: 'docs/monitor.md', title: 'Monitor' },
  { page: 'docs/export.md', title: 'Export' },
  { page: 'docs/files.md', title: 'Files' },
  { page: 'docs/lab.md', title: 'Lab' },
  { page: 'docs/methods.md', title: 'Methods' },
  { page: 'docs/validation.md', title: 'Validation' },
  { page: 'docs/command-line.md', title: 'Command line' },
] as const

/** Null if no such page was built. */
export async function htmlOf(page: string): Promise<string | null> {
  return `./${page}` in PAGES ? PAGES[`./${page}`]() : null
}
