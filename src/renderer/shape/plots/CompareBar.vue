<script setup lang="ts">
import { computed } from 'vue'
import type { Difference } from '../../../shared/hrtf/compare'
import type { FocusView } from '../../../shared/ipc/views'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import { formatNumber, formatSigned, formatDirections } from '../../plots/format'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { useTransport } from '../../transport/transport'

const props = defineProps<{ compared: NonNullable<FocusView['compared']> }>()
const views = useViews()
const transport = useTransport()
const isHeard = computed(() => transport.heard === 'other')

function cellsOf({ spectralDb, itdSeconds, ildDb }: Difference, format: typeof formatNumber): string[] {
  return [`${formatNumber(spectralDb, 1)} dB`, `${format(itdSeconds * 1e6, 0)} µs`, `${format(ildDb, 1)} dB`]
}

const rows = computed(() => {
  const { here } = props.compared
  const overall = views.maps?.compared?.difference
  return [
    {
      name: 'Here',
      cells: here && cellsOf(here.difference, formatSigned),
      otherwise: 'The other set has no measurement nearby',
    },
    {
      name: overall ? `RMS of ${formatDirections(overall.directions)}` : 'Whole set',
      cells: overall && cellsOf(overall, formatNumber),
      otherwise: overall === null ? 'The sets share no direction' : 'Calculating…',
    },
  ]
})
</script>

<template>
  <section class="compare" aria-label="Comparison">
    <div class="other">
      <p class="ellipsis" :title="compared.name"><span class="dim">Other:</span> {{ compared.name }}</p>
      <p class="dim small ellipsis">Dotted · level matched by {{ formatSigned(compared.gainDb, 1) }} dB</p>
    </div>
    <table class="small">
      <thead>
        <tr class="dim">
          <th scope="col">Personal less other</th>
          <th scope="col">Spectral distance</th>
          <th scope="col">ITD</th>
          <th scope="col">ILD</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ name, cells, otherwise }, row) in rows" :key="row">
          <th scope="row" class="dim">{{ name }}</th>
          <td v-for="(cell, index) in cells ?? []" :key="index">{{ cell }}</td>
          <td v-if="!cells" colspan="3" class="dim">{{ otherwise }}</td>
        </tr>
      </tbody>
    </table>
    <button
      class="button"
      :class="{ primary: isHeard }"
      title="Hear the programme through the other set, with no stack and matched in loudness. It is never bounced, exported or tested."
      :aria-pressed="isHeard"
      :disabled="views.transport.other === null"
      @click="transport.hear(isHeard ? 'personal' : 'other')"
    >
      <AppIcon name="headphones" />Hear
    </button>
    <IconButton icon="close" label="Stop comparing" @click="send('stopComparing')" />
  </section>
</template>

<style scoped>
.compare {
  display: flex;
  flex: none;
  align-items: center;
  gap: 12px;
  padding: 2px 8px 2px 12px;
  border-top: 1px solid var(--border);
}
.other {
  flex: 1;
  min-width: 0;
}
table {
  border-collapse: collapse;
  font-variant-numeric: tabular-nums;
  line-height: 14px;
  text-align: right;
  white-space: nowrap;
}
th,
td {
  min-width: 64px;
  padding: 0 0 0 14px;
  font-weight: inherit;
}
</style>
