/** A writer that counts columns first may store a variable's axes in another order. The dimensions' names then tell. */
import type { SofaFile, SofaVariable } from './variable'

/** The dimensions that may stand at each place. E and N keep their own order, for which SOFA has both. */
function placesOf(name: string): readonly string[] {
  if (name.startsWith('Data.')) return ['MI', 'R', 'EN']
  return name === 'EmitterPosition' ? ['E', 'C', 'MI'] : ['MI', 'C']
}

/** The same file, with each variable's axes in SOFA's order. One whose axes are not all named is left as it is. */
export function withStandardAxes(file: SofaFile): SofaFile {
  const known = new Map<string, SofaVariable>()
  return {
    ...file,
    variable(name) {
      const stored = file.variable(name)
      if (stored && !known.has(name)) known.set(name, inStandardOrder(stored))
      return known.get(name)
    },
  }
}

function inStandardOrder(stored: SofaVariable): SofaVariable {
  if (stored.shape.length < 2 || stored.size === 0) return stored
  const names = stored.shape.map((_, axis) => stored.dimension(axis))
  const places = names.map((name) =>
    placesOf(stored.name).findIndex((letters) => name.length === 1 && letters.includes(name)),
  )
  const axes = [...names.keys()].sort((a, b) => places[a] - places[b])
  if (places.includes(-1) || new Set(names).size < names.length || axes.every((axis, at) => axis === at))
    return { ...stored, dimension: (axis) => names[axis] }

  const shape = axes.map((axis) => stored.shape[axis])
  const strides = axes.map((axis) => stored.shape.slice(axis + 1).reduce((a, b) => a * b, 1))
  const rowLength = stored.size / shape[0]
  let all: Float64Array | undefined
  const readInto: SofaVariable['readInto'] = ([first, end], into) => {
    const values = (all ??= stored.values())
    let at = 0
    const copy = (axis: number, from: number): void => {
      for (let step = 0; step < shape[axis]; step++, from += strides[axis])
        if (axis + 1 < shape.length) copy(axis + 1, from)
        else into[at++] = values[from]
    }
    for (let row = first; row < end; row++) copy(1, row * strides[0])
  }
  return {
    ...stored,
    shape,
    isChunked: false,
    dimension: (axis) => names[axes[axis]],
    readInto,
    values(rows = [0, shape[0]]) {
      const values = new Float64Array((rows[1] - rows[0]) * rowLength)
      readInto(rows, values)
      return values
    },
  }
}
