import type { z } from 'zod'
import { listOf } from '../../words'

type Path = readonly PropertyKey[]

/** Cuts a user's value short enough for one line of a message. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing')
  return text.length > 60 ? `${text.slice(0, 59)}…` : text
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], root)
}

function nameOf(path: Path): string {
  return path
    .map((key, depth) => (typeof key === 'number' ? `[${key}]` : `${depth > 0 ? '.' : ''}${String(key)}`))
    .join('')
}

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  string: 'text',
  array: 'a list',
  object: 'a JSON object',
}

/** What a schema found wrong with `input`, as a clause: "monitor.volumeDb must be at most 12, not 40". */
export function describeProblem(issue: z.core.$ZodIssue, input: unknown): string {
  const name = nameOf(issue.path)
  const value = valueAt(input, issue.path)
  if (value === undefined) return `${name} is missing`
  switch (issue.code) {
    case 'unrecognized_keys':
      return `${quote(nameOf([...issue.path, issue.keys[0]]))} is not a known setting`
    case 'invalid_type':
      return `${name} must be ${KINDS[issue.expected] ?? issue.expected}, not ${quote(value)}`
    case 'invalid_value':
      return `${name} must be ${listOf(issue.values, 'or')}, not ${quote(value)}`
    case 'too_big':
    case 'too_small': {
      const bound = issue.code === 'too_big' ? `at most ${issue.maximum}` : `at least ${issue.minimum}`
      return Array.isArray(value) || typeof value === 'string'
        ? `the length of ${name} must be ${bound}, not ${value.length}`
        : `${name} must be ${bound}, not ${quote(value)}`
    }
    default:
      return `${name} cannot be ${quote(value)}`
  }
}
