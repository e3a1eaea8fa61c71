import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { renderPage } from '../../scripts/lib/help-pages.js'
import { ROOT } from '../../scripts/lib/programs.js'
import { explain, GLOSSARY, splitAtTerms } from '../../src/renderer/controls/glossary'

test('every link and picture in Help leads somewhere', () => {
  const names = [...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`), 'resources/README.md']
  const pages = new Map(
    names
      .filter((name) => name.endsWith('.md'))
      .map((name) => [name, renderPage(readFileSync(join(ROOT, name), 'utf8'), name)]),
  )
  const broken = [...pages].flatMap(([name, { html, images }]) => [
    ...images.filter((image) => !existsSync(join(ROOT, dirname(name), image))),
    ...[...html.matchAll(/href="#([^#]+)#([^"]*)"/g)]
      .filter(([, page, anchor]) => !pages.get(page)?.html.includes(anchor && `data-anchor="${anchor}"`))
      .map(([link]) => `${name}: ${link}`),
  ])
  expect(broken).toEqual([])
  expect(pages.get('docs/guide.md').html).toContain('<a href="#docs/fit.md#">Fit</a>')
})

test('every relative link of the README and the manual resolves, and every picture is shown', () => {
  const read = (path: string) => readFileSync(path, 'utf8')
  const inFolder = (folder: string) => readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name))
  const pages = [join(ROOT, 'README.md'), ...inFolder('docs').filter((path) => path.endsWith('.md'))]
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      page,
      path: file ? join(dirname(page), file) : page,
      anchor,
    })),
  )
  const resolves = ({ path, anchor }: { path: string; anchor: string }) =>
    existsSync(path) && (!anchor || renderPage(read(path), path).html.includes(`data-anchor="${anchor}"`))
  expect(links.filter((link) => !resolves(link))).toEqual([])
  expect(inFolder('docs/images').filter((image) => !links.some(({ path }) => path === image))).toEqual([])

  const fromKeys = [...read(join(ROOT, 'src/renderer/help/KeyList.vue')).matchAll(/href="#([^#]+)#([^"]*)"/g)]
  expect(fromKeys.map(([, page, anchor]) => resolves({ path: join(ROOT, page), anchor }))).toEqual([
    true,
    true,
  ])
})

test('only https leads out of Help, and HTML stays text', () => {
  const markdown = '[a](https://example.org) [b](http://example.org) [c](file:///x) [d](../LICENSE) <b>e</b>'
  expect(renderPage(markdown, 'docs/guide.md').html).toBe(
    '<p><a href="https://example.org" target="_blank" rel="noreferrer">a</a> b c d &#60;b&#62;e&#60;/b&#62;</p>\n',
  )
})

test('terms are found as whole words, once each, and the text is kept', () => {
  const text = 'Raw PEAQ moves the diffuse-field cascades; a child cascade'
  const pieces = splitAtTerms(text)
  expect(pieces.map((piece) => piece.text).join('')).toBe(text)
  expect(pieces.flatMap(({ term }) => term?.name ?? [])).toEqual(['Raw PEAQ', 'Diffuse field', 'Cascade'])
  expect(explain('Volume')).toEqual({})
  for (const { name, meaning } of GLOSSARY) expect(explain(name)['aria-description']).toBe(meaning)
})
