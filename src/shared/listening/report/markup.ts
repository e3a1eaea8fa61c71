/** HTML that is safe to write as it stands. */
export interface Markup {
  readonly source: string
}

type Content = string | number | Markup | readonly Content[]

function sourceOf(content: Content): string {
  if (typeof content === 'number') return String(Math.round(content * 10) / 10)
  if (typeof content === 'string') return content.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
  return 'source' in content ? content.source : content.map(sourceOf).join('')
}

/** A template whose strings are all escaped, and whose numbers are rounded to a tenth. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return { source: parts.reduce((source, part, index) => source + sourceOf(contents[index - 1]) + part) }
}
