import type { PlotColumn } from '../../shared/ipc/saved-plot'
import type { Axis, HeatChart, LineChart } from './chart'
import { axisTitle } from './format'

/** Seven digits are all that float32 holds. */
function rounded(value: number): number | null {
  return Number.isFinite(value) ? Number(value.toPrecision(7)) : null
}

function column(heading: string, values: ArrayLike<number>): PlotColumn {
  return { heading, values: Array.from(values, rounded) }
}

function headingOf(axis: Axis): string {
  const key = axis.categories?.map((name, index) => `${index + 1} is ${name}`).join(', ')
  return key ? `${axisTitle(axis)}: ${key}`.slice(0, 1000) : axisTitle(axis)
}

/** A column for each line, or each row of a map. Each belongs to the nearest column of x values on its left. */
export function chartColumns(chart: LineChart | HeatChart): PlotColumn[] {
  if ('rows' in chart) {
    const { x, y, z, xValues, yValues, rows } = chart
    const heading = (row: number): string => `${axisTitle(z)} at ${y.label} ${rounded(yValues[row])}${y.unit}`
    return [column(axisTitle(x), xValues), ...rows.map((values, row) => column(heading(row), values))]
  }
  return chart.series.flatMap(({ name, x, y, points }, index) => {
    const before = chart.series[index - 1]?.x
    const sameX = before?.length === x.length && Array.from(x).every((value, at) => value === before[at])
    const values = column(axisTitle({ label: name || `Line ${index + 1}`, unit: chart.y.unit }), y)
    const ends = Object.entries(points?.interval ?? {}).map(([end, at]) =>
      column(`${values.heading}, ${end}`, at),
    )
    return [...(sameX ? [] : [column(headingOf(chart.x), x)]), values, ...ends]
  })
}
