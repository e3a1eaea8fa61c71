<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Ear } from '../../../shared/hrtf/hrtf-set'
import { BEAM_RANGE_HZ, FIRST_ARRAY_PAGE } from '../../../shared/ipc/array-view'
import { highestOrder } from '../../../shared/render/renderers/array/ring'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import SliderRow from '../../controls/SliderRow.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { beamChart, directivityChart, hrtfChart, modesChart } from './charts'
import ListenPanel from './ListenPanel.vue'
import PlotPanel from './PlotPanel.vue'
import PolarPlot from './PolarPlot.vue'
import RecordingPanel from './RecordingPanel.vue'
import RingPanel from './RingPanel.vue'

const AZIMUTH = { label: 'Plotted azimuth', unit: '°', min: -180, max: 180, step: 1 }
const BEAM = { label: 'Beam frequency', unit: 'Hz', step: 10, logarithmic: true, ...BEAM_RANGE_HZ }
const EAR_OPTIONS = [
  { value: 'left', label: 'L' },
  { value: 'right', label: 'R' },
] as const

const views = useViews()
const ear = ref<Ear>('right')
const settings = computed(() => views.array.settings)
const plots = computed(() => views.array.plots)
const hrtf = computed(() => plots.value && hrtfChart(plots.value, ear.value))
const modes = computed(() => plots.value && modesChart(plots.value))
const directivity = computed(() => plots.value && directivityChart(plots.value))
const beam = computed(() => plots.value && beamChart(plots.value))
const highest = computed(() => highestOrder(settings.value.ring.microphones))

function setOrder(order: number, gesture?: string): void {
  void send('setArray', { ring: { ...settings.value.ring, order: Math.round(order) }, gesture })
}
</script>

<template>
  <div class="array">
    <div class="side">
      <RecordingPanel />
      <RingPanel />
    </div>
    <div v-if="plots && hrtf && modes && directivity" class="centre">
      <PlotPanel class="hrtf" :chart="hrtf" :trusted-hz="plots.trustedHz">
        <span class="ellipsis">{{ hrtf.caption }}</span>
        <template #controls>
          <div class="controls">
            <SegmentedControl v-model="ear" :options="EAR_OPTIONS" label="Ear" />
            <SliderRow
              caption="Azimuth"
              :value="settings.plotAzimuthDeg"
              :spec="AZIMUTH"
              @change="send('setArray', { plotAzimuthDeg: $event })"
              @reset="send('setArray', { plotAzimuthDeg: FIRST_ARRAY_PAGE.plotAzimuthDeg })"
            />
            <SliderRow
              caption="Order"
              :value="settings.ring.order"
              :spec="{ label: 'Plotted and heard order', unit: '', min: 0, max: highest, step: 1 }"
              @change="setOrder"
              @reset="setOrder(highest, $event)"
            />
          </div>
        </template>
      </PlotPanel>
      <PlotPanel
        :chart="modes"
        :keyed="{ ...modes, series: modes.series.slice(-2) }"
        :trusted-hz="plots.trustedHz"
      />
      <PlotPanel :chart="directivity" :trusted-hz="plots.trustedHz" />
    </div>
    <div v-else class="empty">
      <p :class="views.array.plotProblem ? 'note error' : 'dim'">
        {{ views.array.plotProblem ?? 'Calculating…' }}
      </p>
    </div>
    <div class="circles">
      <ListenPanel />
      <section class="panel" aria-label="Beam pattern">
        <div class="panel-head"><h2 class="heading">Beam pattern</h2></div>
        <PolarPlot v-if="beam" :chart="beam" />
        <SliderRow
          class="beam-frequency"
          caption="Frequency"
          :value="settings.beamHz"
          :spec="BEAM"
          @change="send('setArray', { beamHz: $event })"
          @reset="send('setArray', { beamHz: FIRST_ARRAY_PAGE.beamHz })"
        />
      </section>
    </div>
  </div>
</template>

<style scoped>
.array,
.centre,
.circles {
  display: grid;
  gap: 1px;
}
.array {
  grid-template: minmax(0, 1fr) / var(--columns);
}
.side,
.empty {
  background: var(--panel);
}
.side {
  overflow-y: auto;
}
.centre {
  grid-template: repeat(2, minmax(0, 1fr)) / repeat(2, minmax(0, 1fr));
}
.circles {
  grid-template: repeat(2, minmax(0, 1fr)) / minmax(0, 1fr);
}
.hrtf {
  grid-column: 1 / -1;
}
.controls {
  display: grid;
  grid-template-columns: auto 1fr 1fr;
  align-items: center;
  gap: 20px;
  order: 1;
  padding: 0 40px 2px 48px;
  --control-height: 22px;
}
.controls > .form-row {
  grid-template-columns: auto minmax(0, 1fr) 52px;
}
.empty {
  display: grid;
  place-items: center;
  padding: 24px;
}
.beam-frequency {
  margin: auto 12px 6px;
}
</style>
