// Turns Markdown into the Help window's pages at build time, so the studio carries no parser.
import { posix } from 'node:path'
import { Marked } from 'marked'

/** The pages that Help holds. `renderer/help/pages.ts` imports the same ones. */
const HELP_PAGE = /^(docs\/[^/]+|resources\/README)\.md$/

/**
 * @param {string} text
 * @returns {string}
 */
function escaped(text) {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}

/**
 * As GitHub makes it, since the pages are read there too.
 * @param {string} heading
 * @returns {string}
 */
function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-')
}

/**
 * A link to a page of Help is `#docs/fit.md#anchor`, which goes nowhere unless Help follows it. An https link asks for a
 * new window, which main hands to the system's browser. Any other link, and all HTML, becomes text.
 * @param {string} markdown
 * @param {string} page Its path from the root, such as `docs/guide.md`.
 * @returns {{html: string, images: string[]}} In the HTML, picture N has the address `image:N`.
 */
export function renderPage(markdown, page) {
  /** @type {string[]} */
  const images = []
  const marked = new Marked({
    renderer: {
      html: ({ text }) => escaped(text),
      heading({ tokens, depth, text }) {
        return `<h${depth} data-anchor="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`
      },
      image: ({ href, text }) => `<img src="image:${images.push(href) - 1}" alt="${escaped(text)}">`,
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens)
        if (href.startsWith('https://'))
          return `<a href="${escaped(href)}" target="_blank" rel="noreferrer">${text}</a>`
        const [file, anchor = ''] = href.split('#')
        const target = file ? posix.join(posix.dirname(page), file) : page
        return HELP_PAGE.test(target) ? `<a href="#${escaped(`${target}#${anchor}`)}">${text}</a>` : text
      },
    },
  })
  return { html: marked.parse(markdown, { async: false }), images }
}

/**
 * Makes a Markdown file a module whose default export is its HTML. Its pictures become assets of the bundle.
 * @returns {import('vite').Plugin}
 */
export function helpPages() {
  return {
    name: 'help-pages',
    transform: {
      filter: { id: /\.md$/ },
      handler(markdown, id) {
        const { html, images } = renderPage(markdown, id.split('/').slice(-2).join('/'))
        const imports = images.map((path, at) => `import image${at} from ${JSON.stringify(`./${path}`)}\n`)
        const text = JSON.stringify(html).replace(/(?<=<img src=\\")image:(\d+)/g, '" + image$1 + "')
        return { code: `${imports.join('')}export default ${text}`, map: null }
      },
    },
  }
}
