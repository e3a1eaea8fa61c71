<script setup lang="ts">
import TermText from '../controls/TermText.vue'
import { explain } from '../controls/glossary'
import { formatSigned } from '../plots/format'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import LevelBar from '../transport/LevelBar.vue'
import MonitorPanel from './MonitorPanel.vue'

const ROWS = [
  { point: 'programme', label: 'Programme', hint: 'The mix itself, before solo, mute, trims and the volume' },
  {
    point: 'headphones',
    label: 'Headphones',
    hint: 'What goes to the device, after the volume and the limiter',
  },
] as const
const COLUMNS = [
  { key: 'momentaryLufs', label: 'Momentary', unit: 'LUFS' },
  { key: 'shortTermLufs', label: 'Short-term', unit: 'LUFS' },
  { key: 'integratedLufs', label: 'Integrated', unit: 'LUFS' },
  { key: 'truePeakDbtp', label: 'True peak', unit: 'dBTP' },
] as const
/** The most that EBU R 128 permits. */
const PEAK_LIMIT_DBTP = -1

const views = useViews()

function reading(point: (typeof ROWS)[number]['point'], key: (typeof COLUMNS)[number]['key']): number {
  return views.meters.loudness?.[point]?.[key] ?? -Infinity
}

function format(db: number): string {
  return db > -100 ? formatSigned(db, 1) : '−∞'
}
</script>

<template>
  <MonitorPanel title="Loudness" :summary="`${format(reading('programme', 'integratedLufs'))} LUFS`">
    <template #actions>
      <button class="button quiet" aria-label="Reset the loudness" @click="send('resetLoudness')">
        Reset
      </button>
    </template>
    <table class="figures">
      <thead>
        <tr class="dim small">
          <td colspan="2"><TermText text="LUFS, ITU-R BS.1770" /></td>
          <th v-for="{ key, label } in COLUMNS" :key scope="col"><TermText :text="label" /></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ point, label, hint } in ROWS" :key="point">
          <th scope="row" class="dim" :title="hint">{{ label }}</th>
          <td class="bar" aria-hidden="true">
            <LevelBar :label :peak-dbfs="reading(point, 'momentaryLufs')" />
          </td>
          <td
            v-for="{ key, unit } in COLUMNS"
            :key
            class="value"
            :class="[key, { over: key === 'truePeakDbtp' && reading(point, key) > PEAK_LIMIT_DBTP }]"
          >
            {{ format(reading(point, key)) }} <span class="dim small" v-bind="explain(unit)">{{ unit }}</span>
          </td>
        </tr>
      </tbody>
    </table>
  </MonitorPanel>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
  white-space: nowrap;
}
th {
  width: 88px;
  font-weight: inherit;
  text-align: right;
}
th[scope='row'] {
  text-align: left;
}
.bar > * {
  height: 6px;
}
.value {
  height: 24px;
  font-size: 14px;
  text-align: right;
}
.integratedLufs {
  font-weight: 600;
}
.value > span {
  font-weight: 400;
}
.over {
  color: var(--danger);
}
</style>
