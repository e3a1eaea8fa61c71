function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype
}

function isSamples(value: unknown): value is Float32Array | Float64Array {
  return value instanceof Float32Array || value instanceof Float64Array
}

function sameSamples(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  if (first.length !== second.length) return false
  for (let i = 0; i < first.length; i++) if (!Object.is(first[i], second[i])) return false
  return true
}

/**
 * The content of `next`, in which every part that equals its part of `previous` is that very object.
 * Vue compares by identity, so only what has changed is rendered again. Neither argument is changed.
 */
export function reuse<Value>(previous: unknown, next: Value): Value {
  if (previous === next) return next
  if (isSamples(previous) && isSamples(next))
    return previous.constructor === next.constructor && sameSamples(previous, next)
      ? (previous as Value)
      : next
  if (Array.isArray(previous) && Array.isArray(next)) {
    const items = next.map((item: unknown, at) => reuse(previous[at], item))
    const same = items.length === previous.length && items.every((item, at) => Object.is(item, previous[at]))
    return (same ? previous : items) as Value
  }
  if (!isPlain(previous) || !isPlain(next)) return next
  const keys = Object.keys(previous)
  const entries = Object.entries(next).map(([key, part]) => [key, reuse(previous[key], part)] as const)
  const same =
    entries.length === keys.length &&
    entries.every(([key, part], at) => key === keys[at] && Object.is(part, previous[key]))
  return (same ? previous : Object.fromEntries(entries)) as Value
}
