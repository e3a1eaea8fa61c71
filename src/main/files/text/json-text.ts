/** JSON as people edit it: with comments, trailing commas, any letter case, and numbers in quotes. */
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser'
import { z } from 'zod'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { parseTypedNumber } from '../../../shared/typed-numbers'

type Shape = z.core.JSONSchema.JSONSchema

export interface JsonText {
  /** Spelt as the schema spells it, but not yet checked against it. */
  readonly value: unknown
  /** The line of the value that an issue is about, or of the nearest one around it. */
  lineOf(issue: z.core.$ZodIssue): number
}

const CAUSES: Readonly<Record<string, string>> = {
  CommaExpected: 'a comma is missing',
  ColonExpected: 'a colon is missing',
  ValueExpected: 'a value is missing',
  PropertyNameExpected: 'a name in double quotes is missing',
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  EndOfFileExpected: 'there is text after the end',
  UnexpectedEndOfString: 'a closing quote is missing',
  UnexpectedEndOfComment: 'a comment is not closed',
  InvalidEscapeCharacter: 'a backslash must be doubled, or written as /',
  InvalidUnicode: 'a backslash must be doubled, or written as /',
}

const shapes = new WeakMap<z.ZodType, Shape>()

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length
}

function causeOf(text: string, { error, offset, length }: ParseError): string {
  const found = text.slice(offset, offset + Math.min(length, 40))
  if (/\d,\d/.test(text.slice(Math.max(0, offset - 2), offset + 1))) return 'decimals take a point'
  if (/^['‘’“”„]/.test(found)) return 'text takes straight double quotes'
  return CAUSES[printParseErrorCode(error)] ?? `${quote(found)} is not understood`
}

function alternatives(shape: unknown): Shape[] {
  if (typeof shape !== 'object' || shape === null) return []
  const { anyOf, oneOf } = shape as Shape
  return (anyOf ?? oneOf)?.flatMap(alternatives) ?? [shape as Shape]
}

function spelling(word: string, known: readonly unknown[]): string {
  if (known.includes(word)) return word
  const lower = word.trim().toLowerCase()
  return (
    known.find((each): each is string => typeof each === 'string' && each.toLowerCase() === lower) ?? word
  )
}

function allows(options: readonly Shape[], ...types: string[]): boolean {
  return options.some(({ type }) => [type].flat().some((each) => types.includes(String(each))))
}

/** Free text is left exactly as it is. */
function wordOf(word: string, options: readonly Shape[]): unknown {
  if (options.some((each) => allows([each], 'string') && !each.enum && each.const === undefined)) return word
  const number = allows(options, 'number', 'integer') ? parseTypedNumber(word) : undefined
  if (number !== undefined) return number
  if (allows(options, 'boolean') && /^(true|false)$/i.test(word)) return word.toLowerCase() === 'true'
  return spelling(
    word,
    options.flatMap((each): unknown[] => each.enum ?? [each.const]),
  )
}

/** `failure` starts the sentence for text that is not JSON, such as "a.json is not a scene". */
export function parseJsonText(
  text: string,
  schema: z.ZodType,
  failure: string,
  { nullIsAbsent = false } = {},
): JsonText {
  const offsets = new Map<string, number>()

  function valueOf(node: Node, options: readonly Shape[], place: string): unknown {
    offsets.set(place, node.offset)
    if (node.type === 'string') return wordOf(String(node.value), options)
    if (node.type === 'array') {
      const items = options.flatMap((each) => [each.items, ...(each.prefixItems ?? [])].flatMap(alternatives))
      return node.children?.map((child, index) => valueOf(child, items, `${place}/${index}`))
    }
    if (node.type !== 'object') return node.value
    const names = options.flatMap(({ properties }) => Object.keys(properties ?? {}))
    const entries = new Map<string, unknown>()
    for (const { children: [name, child] = [] } of node.children ?? []) {
      const key = spelling(String(name.value), names)
      if (offsets.has(`${place}/${key}`) && names.includes(key))
        throw new Refusal(`${failure}: ${quote(key)} is given twice, at line ${lineAt(text, name.offset)}.`)
      const inner = options.flatMap((each) =>
        alternatives(each.properties?.[key] ?? each.additionalProperties),
      )
      const value = valueOf(child, inner, `${place}/${key}`)
      if (value !== null || !nullIsAbsent) entries.set(key, value)
    }
    return Object.fromEntries(entries)
  }

  const shape = shapes.get(schema) ?? z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' })
  shapes.set(schema, shape)
  // Web pages and word processors indent with no-break spaces.
  const plain = text.replace(/"(?:[^"\\\n]|\\.)*"?|\u00a0/g, (found) => (found === '\u00a0' ? ' ' : found))
  try {
    const errors: ParseError[] = []
    const root = parseTree(plain, errors, { allowTrailingComma: true })
    if (!root || errors.length > 0)
      throw new Refusal(
        `${failure}: it is not valid JSON at line ${lineAt(text, errors[0].offset)}, where ${causeOf(text, errors[0])}.`,
      )
    return {
      value: valueOf(root, alternatives(shape), ''),
      lineOf(issue): number {
        const steps = [
          '',
          ...issue.path.map(String),
          ...(issue.code === 'unrecognized_keys' ? [issue.keys[0]] : []),
        ]
        while (!offsets.has(steps.join('/'))) steps.pop()
        return lineAt(text, offsets.get(steps.join('/')) ?? 0)
      },
    }
  } catch (error) {
    throw error instanceof RangeError ? new Refusal(`${failure}: it is nested too deeply.`) : error
  }
}
