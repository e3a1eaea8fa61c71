import { Help, type Option } from 'commander'

const COLUMNS = 80

const ranges = new WeakMap<object, string>()

/** Lets the help give the range that this parser takes. */
export function withRange<Value>(min: number, max: number, parse: (text: string) => Value): typeof parse {
  ranges.set(parse, `${min} to ${max}`)
  return parse
}

/** An option's line in `--help`: its description, then its choices or range, and its default. */
export function describeOption(option: Option, hasRange = true): string {
  const [, text = option.description, stated] = /^(.*) \(default: ([^()]*)\)$/s.exec(option.description) ?? []
  const usual: unknown = stated ?? (option.negate ? undefined : option.defaultValue)
  const values = option.argChoices?.join(', ') ?? (hasRange && option.parseArg && ranges.get(option.parseArg))
  const facts = [values, usual !== undefined && `default: ${String(usual)}`].filter(Boolean)
  return facts.length > 0 ? `${text} (${facts.join('; ')})` : text
}

/** Breaks text into lines that fit a terminal, each indented but the first. */
export function wrapped(text: string, indent = 0): string {
  return new Help().boxWrap(text, COLUMNS - indent).replaceAll('\n', `\n${' '.repeat(indent)}`)
}
