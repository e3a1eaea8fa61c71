<script setup lang="ts">
import { computed } from 'vue'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import { describeOdg, formatOdg, type Cell, type Readout } from '../../../shared/quality/readout'
import { capitalize } from '../../../shared/words'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { abbreviateDirection, colourOfOdg, isSameDirection } from './grades'
import { useGridKeys } from './use-grid-keys'

/** Cells that `readout` has not reached are filled, greyed, from `previous`. */
const props = defineProps<{ readout: Readout; previous: Readout | null; outdated: boolean }>()

const views = useViews()
const { stop, move } = useGridKeys(() => [props.readout.loudspeakers.length, 1 + props.readout.clips.length])

function isChosen(clip: string, direction: Direction): boolean {
  const chosen = views.details?.cell
  return chosen?.clip === clip && isSameDirection(chosen.direction, direction)
}

/** The plots turn to the cell's direction, so that its filters are in sight above the details. */
function choose(clip: string, direction: Direction): void {
  if (isChosen(clip, direction)) return void send('showDetails', { cell: null })
  void send('setFocus', direction)
  void send('showDetails', { cell: { clip, direction } })
}

function cellOf(readout: Readout | null, clip: string, direction: Direction): Cell | undefined {
  return readout?.cells.find((cell) => cell.clip === clip && isSameDirection(cell, direction))
}

const rows = computed(() => {
  const { readout, previous, outdated } = props
  return readout.loudspeakers.map((loudspeaker) => {
    const direction = { azimuthDeg: loudspeaker.azimuthDeg, elevationDeg: loudspeaker.elevationDeg }
    const cells = readout.clips.map((clip) => {
      const fresh = cellOf(readout, clip, direction)
      return { clip, cell: fresh ?? cellOf(previous, clip, direction), stale: outdated || !fresh }
    })
    const stale = cells.some((each) => each.stale)
    const mean = stale ? previous?.loudspeakers.find((each) => isSameDirection(each, direction)) : loudspeaker
    const odg = mean?.odg ?? null
    return { direction, cells, stale, odg, lowest: readout.complete && odg !== null && odg === readout.odg }
  })
})

/** The worse the grade, the stronger the tint. */
function tint(odg: number | null): string {
  const percent = odg === null ? 0 : Math.min(48, 6 + Math.max(0, -odg) * 14)
  return `color-mix(in srgb, ${colourOfOdg(odg)} ${percent}%, var(--raised))`
}

function explain({ odg, rawOdg, flag }: Cell): string {
  const grade =
    odg === null ? '' : `${formatOdg(odg)} ODG, ${describeOdg(odg)}. Raw PEAQ ${formatOdg(rawOdg)}. `
  return grade + (flag ?? '')
}
</script>

<template>
  <table class="figures" aria-label="Grades by loudspeaker and clip">
    <thead>
      <tr>
        <td class="corner" />
        <th v-for="clip in readout.clips" :key="clip" scope="col" :title="clip">{{ capitalize(clip) }}</th>
        <th scope="col">Mean</th>
      </tr>
    </thead>
    <tbody @keydown="move">
      <tr v-for="(row, index) in rows" :key="index">
        <th scope="row">
          <button
            v-bind="stop(index, 0)"
            :aria-label="`Plot ${abbreviateDirection(row.direction)}`"
            :title="`Plot ${describeDirection(row.direction)}`"
            @click="send('setFocus', row.direction)"
          >
            {{ abbreviateDirection(row.direction) }}
          </button>
        </th>
        <td
          v-for="({ clip, cell, stale }, column) in row.cells"
          :key="clip"
          :class="{ stale }"
          :style="{ background: tint(stale ? null : (cell?.odg ?? null)) }"
          :title="cell && explain(cell)"
        >
          <button
            v-bind="stop(index, 1 + column)"
            class="cell"
            :aria-pressed="isChosen(clip, row.direction)"
            :aria-label="`Details of ${clip} at ${describeDirection(row.direction)}: ${formatOdg(cell?.odg ?? null, 1)}`"
            @click="choose(clip, row.direction)"
            @keydown.esc="send('showDetails', { cell: null })"
          >
            {{ cell ? formatOdg(cell.odg, 1) : '' }}{{ cell?.flag ? '*' : '' }}
          </button>
        </td>
        <td
          class="mean"
          :class="{ stale: row.stale, lowest: row.lowest }"
          :title="row.lowest ? 'The lowest loudspeaker' : undefined"
        >
          {{ formatOdg(row.odg) }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: calc(100% + 4px);
  margin: 0 -2px;
  border-spacing: 2px;
  font-size: 10.5px;
}
th {
  padding: 0;
  color: var(--text-dim);
  font-weight: 400;
}
thead th {
  width: 13.5%;
  min-width: 30px;
  font-size: 9px;
  letter-spacing: -0.01em;
}
tbody th,
button {
  width: auto;
  text-align: left;
}
button:hover {
  color: var(--text);
}
tbody td {
  height: clamp(22px, 3.1vh, 32px);
  padding: 0;
  border-radius: 3px;
  text-align: center;
}
.cell {
  display: block;
  width: 100%;
  height: 100%;
  border-radius: 3px;
  text-align: center;
}
.cell:hover {
  box-shadow: inset 0 0 0 1px var(--text-dim);
}
.cell[aria-pressed='true'] {
  box-shadow: inset 0 0 0 2px var(--text);
}
.mean {
  padding: 0 3px;
  font-weight: 600;
}
.lowest {
  box-shadow: inset 0 0 0 1px var(--text-dim);
}
.stale {
  color: var(--text-dim);
}
</style>
